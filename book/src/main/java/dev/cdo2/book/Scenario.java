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

  Scenario(String id) {
    this.id = id;
  }

  boolean movesEveryName() {
    return !everyName.equals(Move.NONE) || correlation != 0 || rateBp != 0;
  }
}
