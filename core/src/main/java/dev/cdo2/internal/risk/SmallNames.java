package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.valuation.Valuation;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Sorts a trade's small names into kinds that the same pools and indices hold, and gives the
 * features that a {@link JumpFit} needs. Names are positions in the market.
 */
final class SmallNames {
  /** The most of an index that a small name may be. */
  private static final double OF_AN_INDEX = 1.0 / 400;

  private final TradeRisk risk;
  private final Valuation valuation;
  private final ResolvedTrade payoff;

  /** For each index that its skew is mapped from: the share of that which each name has. */
  private final List<Map<String, Double>> indices;

  SmallNames(TradeRisk risk) {
    this.risk = risk;
    valuation = risk.valuation;
    payoff = valuation.payoff();
    indices =
        valuation.links.indices().stream()
            .filter(_ -> valuation.links.isMapped())
            .distinct()
            .map(index -> shares(Marks.weights(index.terms, valuation.quotes().start)))
            .toList();
  }

  private static Map<String, Double> shares(Map<String, Double> weights) {
    double sum = weights.values().stream().mapToDouble(weight -> weight).sum();
    return weights.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, name -> name.getValue() / sum));
  }

  private DoubleStream inIndices(int name) {
    return indices.stream()
        .mapToDouble(index -> index.getOrDefault(valuation.quotes().names[name].name, 0.0));
  }

  /** What names of one kind have in common; empty for one that is not small. */
  List<?> kind(int name) {
    int held = valuation.market().held[name];
    return (held == LiveMarket.NOT_HELD || payoff.isSmall(held))
            && inIndices(name).allMatch(share -> share <= OF_AN_INDEX)
        ? List.of(
            held == LiveMarket.NOT_HELD ? held : payoff.groupOf(held).from,
            inIndices(name).mapToObj(share -> share > 0).toList())
        : List.of();
  }

  /**
   * For a default at some recovery, given the name's jump at its own if that is known, and
   * otherwise 0.
   */
  double[] features(int tranche, int name, double recovery, double ownJump) {
    int held = valuation.market().held[name];
    NameCurve curve = valuation.quotes().names[name];
    double[] times = valuation.market().schedule.times;
    double size = held == LiveMarket.NOT_HELD ? 0 : payoff.size[held];
    double loss = size * (1 - payoff.fixedRecovery.orElse(recovery));
    double own = held == LiveMarket.NOT_HELD ? 0 : valuation.market().state.loss[held];
    double inIndex = inIndices(name).sum() * (1 - recovery);
    double weight = size > 0 ? size : inIndices(name).sum();
    double spreadBp = CdsHedge.meanSpreadBp(curve, times);
    double root =
        Math.sqrt(
            Chances.ofHazard(
                1e-4 * spreadBp * times[times.length - 1] / Math.max(0.01, 1 - curve.recovery())));
    double worth =
        held == LiveMarket.NOT_HELD
            ? 0
            : spreadBp * risk.slopes(tranche).value(tranche, held, Slopes.SPREAD);
    double ticked =
        indices.isEmpty()
            ? 0
            : spreadBp
                * risk.ticks(tranche).value(tranche, TickRisk.Quote.NAME, name, TickRisk.EVERY);
    return new double[] {
      loss,
      inIndex,
      ownJump,
      ownJump == 0 ? 0 : own,
      worth,
      ticked,
      loss * loss,
      inIndex * loss,
      inIndex * inIndex,
      ownJump == 0 ? 0 : own * own,
      worth * root,
      worth * loss,
      spreadBp * weight,
      worth * root * root,
      spreadBp * weight * root,
      worth * curve.recovery(),
      loss * loss * loss
    };
  }
}
