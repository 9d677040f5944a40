package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.LegIntegrals;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.trade.DatedSchedule;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/** CDS on a trade's own schedule: what hedges its spread risk. Names are the payoff's. */
public final class CdsHedge {
  /** In place of a coupon: each name's own par spread. */
  public static final double AT_PAR = -1;

  private static final double STEP_BP = 1e-3;

  /** The two standard coupons, of which a name takes the nearer to its spread. */
  private static final double LOW_BP = 100;

  private static final double HIGH_BP = 500;

  private final Valuation valuation;
  private final ResolvedTrade payoff;
  private final LiveMarket market;
  private final double[] hazards;

  /**
   * Every tranche wants the same figures. So by name, at par and at a coupon: one more than the
   * market's version, the coupon and the CS01.
   */
  private final double[] known;

  private final Shock shock = new Shock();
  private final LegIntegrals legs = new LegIntegrals();

  CdsHedge(Valuation valuation) {
    this.valuation = valuation;
    payoff = valuation.payoff();
    market = valuation.market();
    known = new double[6 * valuation.payoff().names];
    hazards = new double[market.schedule.times.length];
  }

  /** The hazard rate up to the last of some times, times 1 - recovery. */
  static double meanSpreadBp(NameCurve curve, double[] times) {
    double[] last = {times[times.length - 1]};
    double[] hazard = new double[1];
    curve.sample(last, hazard, 0);
    return 1e4 * (1 - curve.recovery()) * hazard[0] / last[0];
  }

  private NameCurve quoted(int name) {
    return market.quotes.names[payoff.marketIndex[name]];
  }

  /**
   * The gain for 1 bp on bought protection of 1 on a name: at par on the trade's curve for it, or
   * at a coupon on its own.
   */
  public double cs01(int name, double couponBp) {
    int at = 6 * name + (couponBp == AT_PAR ? 0 : 3);
    if (known[at] != market.quotes.version() + 1 || known[at + 1] != couponBp) {
      known[at + 2] =
          cs01(
              couponBp == AT_PAR ? market.curve(payoff.marketIndex[name]) : quoted(name), couponBp);
      known[at] = market.quotes.version() + 1;
      known[at + 1] = couponBp;
    }
    return known[at + 2];
  }

  private double cs01(NameCurve curve, double couponBp) {
    if (curve.isDefaulted()) {
      return 0;
    }
    boolean standard = couponBp != AT_PAR && valuation.trade().schedule() instanceof DatedSchedule;
    value(curve, 0, standard);
    double coupon =
        couponBp != AT_PAR
            ? 1e-4 * couponBp
            : legs.annuity > 0 ? legs.protection / legs.annuity : 0;
    double before = legs.protection - coupon * legs.annuity;
    try {
      value(curve, STEP_BP, standard);
      return (legs.protection - coupon * legs.annuity - before) / STEP_BP;
    } catch (InvalidInputException leavesANegativeHazard) {
      value(curve, -STEP_BP, standard);
      return (before - legs.protection + coupon * legs.annuity) / STEP_BP;
    }
  }

  /**
   * The same on an index of the pools' names, each weighted by its long notional. At par that has
   * only the names that are alive; at a coupon it trades on its original notional.
   */
  public double indexCs01(double couponBp) {
    return mean(name -> cs01(market.curve(payoff.marketIndex[name]), couponBp), couponBp != AT_PAR);
  }

  /** The par spread of the index that scales the trade's curves. */
  double indexParBp() {
    double protection = indexValue(0, true);
    return protection / (protection - indexValue(1, true));
  }

  /**
   * The value of bought protection of 1 on that index: at par on the names that are alive, and
   * otherwise on its original notional.
   */
  double indexValue(double couponBp, boolean atPar) {
    LiveIndex index = Objects.requireNonNull(market.index);
    double sum = 0;
    double weights = 0;
    for (Map.Entry<String, Double> name :
        Marks.weights(index.terms, market.quotes.start).entrySet()) {
      NameCurve curve = index.curve(market.quotes.position(name.getKey()));
      if (!curve.isDefaulted()) {
        value(curve, 0, !atPar && valuation.trade().schedule() instanceof DatedSchedule);
        sum += name.getValue() * (legs.protection - 1e-4 * couponBp * legs.annuity);
      }
      weights += curve.isDefaulted() && atPar ? 0 : name.getValue();
    }
    return weights == 0 ? 0 : sum / weights;
  }

  private double mean(IntToDoubleFunction figure, boolean withDefaulted) {
    double sum = 0;
    double weights = 0;
    for (NameGroup group : payoff.nameGroups) {
      double share = Arrays.stream(group.shares).filter(each -> each > 0).sum();
      for (int name = group.from; name < group.to; name++) {
        boolean alive = !market.state.defaulted.get(name);
        sum += alive ? share * payoff.size[name] * figure.applyAsDouble(name) : 0;
        weights += alive || withDefaulted ? share * payoff.size[name] : 0;
      }
    }
    return weights == 0 ? 0 : sum / weights;
  }

  /**
   * The coupon at which a name trades: that of a swap on it alone, else that of its quotes, else
   * the nearer standard one.
   */
  public double couponBp(int tranche, int name) {
    double quoted = market.quotes.start.credits().get(payoff.marketIndex[name]).curve().couponBp();
    return (payoff.names == 1 ? ownCouponBp(tranche) : OptionalDouble.empty())
        .orElseGet(
            () -> quoted > 0 ? quoted : nearer(meanSpreadBp(quoted(name), market.schedule.times)));
  }

  /**
   * Likewise for the index: that of a swap on the whole pool, else that of the levels which the
   * trade reads, else the nearer standard one.
   */
  public double indexCouponBp(int tranche) {
    double[] quoted =
        valuation.links.indices().stream()
            .flatMap(index -> index.terms.levels().stream())
            .mapToDouble(IndexLevel::couponBp)
            .filter(bp -> bp > 0)
            .distinct()
            .toArray();
    return ownCouponBp(tranche)
        .orElseGet(
            () ->
                quoted.length == 1
                    ? quoted[0]
                    : nearer(
                        mean(
                            name ->
                                meanSpreadBp(
                                    market.curve(payoff.marketIndex[name]), market.schedule.times),
                            false)));
  }

  private OptionalDouble ownCouponBp(int tranche) {
    return payoff.isOneWholePool() && payoff.width[tranche] >= payoff.gross[0] * (1 - 1e-9)
        ? valuation.trade().tranches().get(tranche).couponBp()
        : OptionalDouble.empty();
  }

  private static double nearer(double spreadBp) {
    return spreadBp < (LOW_BP + HIGH_BP) / 2 ? LOW_BP : HIGH_BP;
  }

  private void value(NameCurve curve, double bp, boolean standard) {
    curve.sample(shock.spread(bp, Shock.EVERY_QUOTE), market.schedule.times, hazards, 0);
    legs.start(market.schedule, 1, standard);
    for (int d = market.schedule.first; d < hazards.length; d++) {
      double before = d == 0 ? 0 : hazards[d - 1];
      double alive = Math.exp(-before);
      double lost = -Math.expm1(before - hazards[d]);
      legs.addPeriod(
          market.schedule,
          d,
          alive,
          lost,
          hazards[d] - before,
          (1 - curve.recovery()) * alive * lost);
    }
  }
}
