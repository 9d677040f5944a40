package dev.cdo2.sweep;

import dev.cdo2.sweep.Features.Notionals;
import dev.cdo2.sweep.Features.Payoff;
import dev.cdo2.trade.Paydown;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A contract that is drawn at random: as plain terms for the ledger, and as a {@link Trade}. */
final class RandomTrade {
  static final String INDEX = "Index";

  final Calendar calendar;

  /** By pool and name. */
  final double[][] notionals;

  /** By name; empty for one that is never repaid. */
  final List<List<Debt>> debts;

  /**
   * The shares at which the tranches meet, from 0 to 1. A basket has a tranche for each of its
   * first defaults.
   */
  final double[] strikes;

  /** What the tranches are cut from, if that is not the one pool. */
  final List<Slice> children;

  final double crossSubordination;
  final OptionalDouble recovery;

  /**
   * The terms of each tranche: the money that is held of it, its side, its coupon and its upfront.
   */
  final double held;

  final Side side;
  final double couponBp;
  final double upfrontPercent;

  final double prepaymentRate;
  final double replenishUntil;

  /** The share of the pool whose loss makes the paydown sequential; infinite if none does. */
  final double trigger;

  private final Features features;

  RandomTrade(Features features, LocalDate today, int names, SplittableRandom random) {
    this.features = features;
    calendar = calendar(today, random);
    int pools = features.hasChildren() ? random.nextInt(3, 5) : 1;
    notionals =
        IntStream.range(0, pools)
            .mapToObj(pool -> pool(pool, pools, names, random))
            .toArray(double[][]::new);
    List<List<Debt>> drawn =
        IntStream.range(0, names).mapToObj(name -> debts(name, random)).toList();
    children = features.hasChildren() ? children(random) : List.of();
    double first =
        features.hasChildren() ? random.nextDouble(0.08, 0.3) : random.nextDouble(0.03, 0.12);
    strikes =
        features.isSwap()
            ? new double[] {0, 1}
            : new double[] {0, first, first * random.nextDouble(1.6, 3), 1};
    crossSubordination =
        features.payoff() == Payoff.CROSS_SUBORDINATED ? random.nextDouble(0.2, 1) : 0;
    recovery =
        features.recovery() == Features.Recovery.BY_CONTRACT
            ? OptionalDouble.of(0.1 * random.nextInt(5))
            : OptionalDouble.empty();
    held = 1e6 * random.nextInt(1, 20);
    side = random.nextBoolean() ? Side.BUY : Side.SELL;
    couponBp = random.nextBoolean() ? 100 : 500;
    upfrontPercent = features.isSwap() ? 0 : random.nextDouble(-5, 30);
    SplittableRandom terms = new SplittableRandom(Double.doubleToLongBits(upfrontPercent));
    boolean prepaid =
        features.terms() == Features.Terms.PREPAID
            || (features.terms() == Features.Terms.PRO_RATA && terms.nextBoolean());
    prepaymentRate = prepaid && terms.nextInt(4) > 0 ? terms.nextDouble(0.4) : 0;
    replenishUntil =
        prepaid && terms.nextInt(3) > 0 ? terms.nextDouble(0.25) * calendar.maturity() : 0;
    trigger = terms.nextBoolean() ? Double.POSITIVE_INFINITY : terms.nextDouble(0.02, 0.15);
    debts =
        IntStream.range(0, names)
            .mapToObj(
                name ->
                    drawn.get(name).stream()
                        .map(debt -> prepaid && name % 2 == 0 ? debt.asAnnuity() : debt)
                        .toList())
            .toList();
  }

  private Calendar calendar(LocalDate today, SplittableRandom random) {
    LocalDate maturity = Quotes.maturity(today, random.nextInt(2, 5));
    return switch (features.dates()) {
      case YEARS -> Calendar.ofYears(0.5 * random.nextInt(2, 10), 1 << random.nextInt(3));
      case STANDARD -> Calendar.standard(today, maturity);
      case FORWARD -> Calendar.forward(today, today.plusDays(random.nextInt(20, 400)), maturity);
      case SEASONED ->
          Calendar.seasoned(today, today.minusDays(random.nextBoolean() ? 2 : 100), maturity);
    };
  }

  /**
   * The first names are each in one pool alone, so no two pools are the same and none is the index.
   */
  private double[] pool(int pool, int pools, int names, SplittableRandom random) {
    double[] sizes = new double[names];
    for (int name = 0; name < (features.payoff() == Payoff.SWAP ? 1 : names); name++) {
      if (name % pools == pool || (name >= pools && random.nextBoolean())) {
        sizes[name] =
            switch (features.notionals()) {
              case EQUAL -> 10;
              case ROUND -> name < 2 ? 5 + 10 * name : 5 * random.nextInt(1, 4);
              case UNROUNDED, LOANS -> random.nextDouble(3, 20);
            };
        sizes[name] *= features.shorts() == Features.Shorts.SHORT_NAMES && name % 6 == 5 ? -1 : 1;
      }
    }
    return sizes;
  }

  /** The first names' loans fall due on a payment date and within the trade's life. */
  private List<Debt> debts(int name, SplittableRandom random) {
    if (features.notionals() != Notionals.LOANS || (name > 2 && random.nextInt(6) == 0)) {
      return List.of();
    }
    Supplier<Debt.Kind> kind = () -> List.of(Debt.Kind.values()).get(random.nextInt(3));
    double years =
        name == 1
            ? calendar.periods().get(random.nextInt(calendar.periods().size())).payment()
            : calendar.maturity() * random.nextDouble(0.1, name == 2 ? 0.7 : 1.6);
    return random.nextInt(4) > 0
        ? List.of(new Debt(1, years, kind.get(), 1))
        : List.of(
            new Debt(0.5, years, kind.get(), 0.8),
            new Debt(0.5, random.nextDouble(0.3, 6), kind.get(), 1.2));
  }

  private List<Slice> children(SplittableRandom random) {
    List<Slice> cut = new ArrayList<>();
    for (int pool = 0; pool < notionals.length; pool++) {
      double from = random.nextInt(5) == 0 ? 0 : random.nextDouble(0.01, 0.1);
      cut.add(
          Slice.ofPool(
              pool,
              gross(pool),
              from,
              random.nextInt(6) == 0 ? 1 : from + random.nextDouble(0.05, 0.25)));
    }
    if (features.shorts() == Features.Shorts.SHORT_CHILD) {
      cut.set(2, cut.get(2).heldShort());
    }
    return features.payoff() == Payoff.CUBED
        ? Stream.concat(
                Stream.of(Slice.of(cut.subList(0, 2), 0.1, random.nextDouble(0.5, 1))),
                cut.stream().skip(2))
            .toList()
        : cut;
  }

  double gross(int pool) {
    return Arrays.stream(notionals[pool]).filter(size -> size > 0).sum();
  }

  int tranches() {
    return strikes.length - 1;
  }

  /** Between two shares of what the tranches are cut from. */
  Slice slice(double from, double to) {
    return children.isEmpty() ? Slice.ofPool(0, gross(0), from, to) : Slice.of(children, from, to);
  }

  Trade trade(List<Name> names) {
    if (features.isSwap()) {
      return features.payoff() == Payoff.SWAP
          ? Trade.ofCds(calendar.schedule(), names.getFirst().label(), held, couponBp, side)
          : Trade.ofIndexCds(calendar.schedule(), INDEX, held, couponBp, side);
    }
    Trade.Builder trade =
        Trade.builder(calendar.schedule())
            .legs(features.legs())
            .crossSubordination(crossSubordination);
    for (int name = 0; name < names.size(); name++) {
      for (int pool = 0; pool < notionals.length; pool++) {
        trade.notional("P" + pool, names.get(name).label(), notionals[pool][name]);
      }
      if (!debts.get(name).isEmpty()) {
        trade.loans(names.get(name).label(), debts.get(name).stream().map(Debt::loan).toList());
      }
    }
    trade.prepaymentRate(prepaymentRate).replenishUntil(replenishUntil);
    if (features.terms() == Features.Terms.PRO_RATA) {
      trade.paydown(
          Double.isInfinite(trigger) ? Paydown.PRO_RATA : Paydown.proRataUntilLoss(trigger));
    }
    children.forEach(child -> trade.child(child.child()));
    recovery.ifPresent(trade::fixedRecovery);
    if (features.writeDowns() != Features.WriteDowns.NOT_SAID) {
      trade.recoveryWritesDown(features.writesDown());
    }
    if (features.index() == Features.Index.NAMED) {
      trade.index(INDEX);
    }
    for (int t = 0; t < tranches(); t++) {
      Tranche tranche =
          features.payoff() == Payoff.BASKET
              ? Tranche.nthToDefault(t + 1)
              : Tranche.of(Strike.percent(100 * strikes[t]), Strike.percent(100 * strikes[t + 1]));
      trade.tranche(
          tranche
              .withNotional(held)
              .withSide(side)
              .withCouponBp(couponBp)
              .withUpfrontPercent(upfrontPercent));
    }
    return trade.build();
  }
}
