package dev.cdo2.book;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.CreditCurve;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Takes a market's quotes from one scenario to the next. Each index is repriced to a move of the
 * whole market or of its levels, and keeps its basis under a move of one name. Each skew is mapped
 * again.
 */
final class ScenarioMarket {
  private final LiveQuotes quotes;
  private final List<LiveIndex> indices;
  private final Shock shock = new Shock();
  private final Shock alone = new Shock();
  private Scenario last = new Scenario("");

  ScenarioMarket(LiveQuotes quotes) {
    this.quotes = quotes;
    indices = quotes.indices;
  }

  /**
   * Names that neither this scenario nor the last has moved are left alone, so that their work is
   * not done again.
   */
  void moveTo(Scenario scenario) {
    if (scenario.rateBp != last.rateBp) {
      IntStream.range(0, quotes.names.length).forEach(name -> move(name, Move.NONE));
      quotes.scenario.moveRates(1e-4 * scenario.rateBp);
    }
    if (scenario.everyName.equals(Move.NONE) && last.everyName.equals(Move.NONE)) {
      last.byName.keySet().forEach(name -> move(name, Move.NONE));
    } else {
      for (int name = 0; name < quotes.names.length; name++) {
        move(name, scenario.everyName);
      }
    }

    moveCorrelations(scenario);
    IntStream.range(0, indices.size()).forEach(i -> moveLevels(i, scenario));
    last = scenario;
    scenario.byName.forEach(
        (name, own) ->
            quotes.scenario.shockAlone(
                name,
                scenario.everyName.and(own).into(shock, curve(name)),
                own.into(alone, curve(name))));
  }

  private void move(int name, Move move) {
    quotes.scenario.move(name, move.into(shock, curve(name)));
  }

  private CreditCurve curve(int name) {
    return quotes.start.credits().get(name).curve();
  }

  /** Indices that have no correlation of their own share the market's, and its moves. */
  private void moveCorrelations(Scenario scenario) {
    Map<LiveCorrelation, Double> moves =
        new HashMap<>(Map.of(quotes.correlation, scenario.correlation));
    quotes.indices.forEach(index -> moves.put(index.correlation, scenario.correlation));
    scenario.correlationByIndex.forEach(
        (i, move) -> moves.merge(indices.get(i).correlation, move, Double::sum));
    moves.forEach(quotes.scenario::move);
  }

  /** A move of every name is one of their indices too. */
  private void moveLevels(int position, Scenario scenario) {
    LiveIndex index = indices.get(position);
    Move everyName = scenario.everyName;
    Move own = scenario.byIndex.getOrDefault(position, Move.NONE);
    for (int level = 0; index.basis().isPresent() && level < index.levels().count(); level++) {
      double years = index.levels().tenor(level);
      Move move =
          everyName
              .between(
                  everyName.byTenor().isEmpty() ? CreditCurve.defaulted() : typicalCurve(index),
                  years)
              .and(own)
              .and(own.byTenor().getOrDefault((int) Math.round(12 * years), Move.NONE));
      quotes.scenario.move(index, level, move.scale(), move.bp());
    }
  }

  /** That of the index's name with the most tenors. */
  private CreditCurve typicalCurve(LiveIndex index) {
    return Marks.weights(index.terms, quotes.start).keySet().stream()
        .map(name -> quotes.start.credits().get(quotes.position(name)).curve())
        .max(Comparator.comparingInt(curve -> curve.times().length))
        .orElseThrow();
  }
}
