package dev.cdo2.internal.valuation;

import java.util.stream.Collectors;
import java.util.List;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Strike;
import java.util.Arrays;
import dev.cdo2.trade.Tranche;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.Engine;
import java.util.DoubleSummaryStatistics;
import dev.cdo2.internal.model.CreditState;
import java.util.stream.IntStream;

/** The chance that each tranche has lost anything by maturity: the expected share that is lost of a very thin tranche at its attachment. */
public final class LossChances {
  /** That tranche's width, as a share of the mean name's loss; and at least, as a share of its attachment. */
  private static final double OF_A_LOSS = 0.01;

  private static final double OF_ATTACHMENT = 1e-4;
  
/** No tranche may be much thinner than this share of what lies beneath it. */
private static final double OF_BASE = 1e-8;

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
      return IntStream.range(0, payoff.tranches).mapToDouble(t -> Math.min(1, (table[last + t] + table[table.length / 2 + last + t]) / payoff.width[t])).toArray();
    }
    double[] chances = new double[payoff.tranches];
// A first loss is an atom's edge, which only a lattice has, and so it must not keep the rest from cumulants.
IntStream.range(0, payoff.tranches).boxed()
  .collect(Collectors.groupingBy(t -> payoff.isPlain() && attach(valuation, t) == 0))
  .values().forEach(some -> write(valuation, some, chances));
return chances;
}

private static double attach(Valuation valuation, int tranche) {
return valuation.trade().tranches().get(tranche).attach().amount(valuation.payoff().base);
}

private static void write(Valuation valuation, List<Integer> tranches, double[] chances) {
Trade trade = valuation.trade();
double[] times = valuation.market().schedule.times;
Trade.Builder thin = Trades.withoutTranches(trade, Trades.reaching(trade, times[times.length - 1])).recoveryWritesDown(false).premiumNotional(PremiumNotional.TRANCHE);
DoubleSummaryStatistics losses = Arrays.stream(valuation.market().state.loss).filter(loss -> loss > 0).summaryStatistics();
for (int t : tranches) {
double attach = attach(valuation, t);
double width = attach == 0 ? losses.getMin() * OF_A_LOSS : Math.max(losses.getAverage() * OF_A_LOSS, attach * OF_ATTACHMENT);
thin.tranche(Tranche.of(Strike.money(attach), Strike.money(attach + Math.min(Math.max(width, OF_BASE * valuation.payoff().base), valuation.payoff().width[t] / 10))));
}
try (Valuation other = valuation.onCopy(valuation.marks().forPart(thin.build()), settings(valuation))) {
double[] lost = other.losses().expected;
for (int i = 0; i < tranches.size(); i++) {
chances[tranches.get(i)] = Math.clamp(lost[lost.length - tranches.size() + i] / other.payoff().width[i], 0, 1);
}
}
}

/** An approximation that suits whole tranches may not suit so thin a one, so the pricer's engine is kept only if it is exact. */
private static Settings settings(Valuation valuation) {
Settings own = valuation.settings();
Engine engine = valuation.payoff().isPlain() && valuation.market().model.outerFactors == 0 ? Engine.AUTO : valuation.engine() == Engine.EXACT ? Engine.EXACT : Engine.MC;
return own.continuing(engine, null).withTolerances(INTEGRATION_TOLERANCE, TOLERANCE).withSampling(engine == Engine.MC ? PATHS : 0, own.seed(), own.threads());
}

}
