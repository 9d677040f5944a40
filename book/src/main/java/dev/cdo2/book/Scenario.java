package dev.cdo2.book;

import java.io.Serializable;
import java.util.TreeMap;

/** One state of the market, as moves from today's. Immutable once its table has been read. */
public final class Scenario implements Serializable {
  private static final long serialVersionUID = 1L;

  public final String id;
  Move everyName = Move.NONE;
  double correlation;
  double rateBp;

  /** The names that also move on their own, by position in the market. */
  final TreeMap<Integer, Move> byName = new TreeMap<>();

  /**
   * The further moves of an index's levels and of its correlations, by its position among the
   * market's.
   */
  final TreeMap<Integer, Move> byIndex = new TreeMap<>();

  final TreeMap<Integer, Double> correlationByIndex = new TreeMap<>();

  Scenario(String id) {
    this.id = id;
  }
}
