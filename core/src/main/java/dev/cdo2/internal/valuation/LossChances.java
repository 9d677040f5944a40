package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The chance that each tranche has lost anything by maturity: the expected share that is lost of a
 * very thin tranche at its attachment.
 */
public final class LossChances {
  /**
   * That tranche's width, as a share of the mean name's loss; and at least, as a share of its
   * attachment.
   */
  private static final double OF_A_LOSS = 0.01;

  private static final double OF_ATTACHMENT = 1e-4;

  /** No tranche may be much thinner than this share of what lies beneath it. */
  private static final double OF_BASE = 1e-8;

  /** Up to so many mean losses, the exact engine needs few cells on a pool of any size. */
  private static final double FEW_LOSSES = 30;

  /** For all but the exact engine, which integrates as finely as the deal asks. */
  private static final double INTEGRATION_TOLERANCE = 1e-3;

  private static final double TOLERANCE = 0.02;

  /** A simulation's standard error is then at most 0.0016. */
  private static final long PATHS = 98_304;

  private LossChances() {}

  /** By tranche, on the market as it stands. */
  public static double[] of(Valuation valuation) {
    ResolvedTrade payoff = valuation.payoff();
    CreditState names = valuation.market().state;
    double[] table = valuation.losses().expected;
    if (payoff.isBasket()) {
      int last = (names.dates - 1) * payoff.tranches;
      return IntStream.range(0, payoff.tranches)
          .mapToDouble(
              t ->
                  Math.min(
                      1, (table[last + t] + table[table.length / 2 + last + t]) / payoff.width[t]))
          .toArray();
    }
    double[] chances = new double[payoff.tranches];
    DoubleSummaryStatistics losses =
        Arrays.stream(names.loss).filter(loss -> loss > 0).summaryStatistics();
    IntStream.range(0, payoff.tranches)
        .boxed()
        .collect(
            Collectors.groupingBy(
                t -> engine(valuation, attach(valuation, t) < FEW_LOSSES * losses.getAverage())))
        .forEach((engine, some) -> write(valuation, engine, some, losses, chances));
    return chances;
  }

  /**
   * An approximation that suits whole tranches may not suit so thin a one, least of all where a few
   * defaults reach it.
   */
  private static Engine engine(Valuation valuation, boolean low) {
    if (!valuation.payoff().isPlain() || valuation.market().model.outerFactors > 0) {
      return valuation.engine() == Engine.EXACT ? Engine.EXACT : Engine.MC;
    }
    return low
        ? Engine.EXACT
        : valuation.engine() == Engine.CUMULANT && valuation.payoff().names >= Choice.LARGE_POOL
            ? Engine.CUMULANT
            : Engine.AUTO;
  }

  private static double attach(Valuation valuation, int tranche) {
    return valuation.trade().tranches().get(tranche).attach().amount(valuation.payoff().base);
  }

  private static void write(
      Valuation valuation,
      Engine engine,
      List<Integer> tranches,
      DoubleSummaryStatistics losses,
      double[] chances) {
    Trade.Builder thin =
        Trades.reaching(valuation.trade(), valuation.market().schedule.dates.maturity());

    for (int t : tranches) {
      double attach = attach(valuation, t);
      double width =
          attach == 0
              ? losses.getMin() * OF_A_LOSS
              : Math.max(losses.getAverage() * OF_A_LOSS, attach * OF_ATTACHMENT);
      thin.tranche(
          Tranche.of(
              Strike.money(attach),
              Strike.money(
                  attach
                      + Math.min(
                          Math.max(width, OF_BASE * valuation.payoff().base),
                          valuation.payoff().width[t] / 10))));
    }
    Settings own = valuation.settings();
    Settings settings =
        own.continuing(engine, null)
            .withTolerances(
                engine == Engine.EXACT ? own.integrationTolerance() : INTEGRATION_TOLERANCE,
                engine == Engine.CUMULANT ? 1 : TOLERANCE)
            .withSampling(engine == Engine.MC ? PATHS : 0, own.seed(), own.threads());
    try (Valuation other = valuation.onCopy(valuation.marks().forPart(thin.build()), settings)) {
      double[] lost = other.losses().expected;
      for (int i = 0; i < tranches.size(); i++) {
        chances[tranches.get(i)] =
            Math.clamp(lost[lost.length - tranches.size() + i] / other.payoff().width[i], 0, 1);
      }
    }
  }
}
