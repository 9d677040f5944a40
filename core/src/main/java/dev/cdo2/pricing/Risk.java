package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.model.LiveMarket;
import dev.cdo2.internal.payoff.PoolSummary;
import dev.cdo2.internal.risk.AdjointRisk;
import dev.cdo2.internal.risk.BasePointRisk;
import dev.cdo2.internal.risk.BumpedRisk;
import dev.cdo2.internal.risk.CdsHedge;
import dev.cdo2.internal.risk.ChildRisk;
import dev.cdo2.internal.risk.Estimate;
import dev.cdo2.internal.risk.NameRisk;
import dev.cdo2.internal.risk.PathRisk;
import dev.cdo2.internal.risk.Position;
import dev.cdo2.internal.risk.QuickJumps;
import dev.cdo2.internal.risk.SkewRisk;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The risk of a {@link Pricer}'s tranches, on its market as it stands. It follows the pricer's
 * updates, and its calls take turns with the pricer's.
 *
 * <p>A figure is the change in the holder's present value, in money. A tranche with no coupon is
 * taken at its par spread. Names are positions in the market, and one that the trade does not hold,
 * or that has defaulted, has no risk. A position that is no name's throws an {@link
 * InvalidInputException}, and one that is no tranche's, child's or quote's an {@link
 * IndexOutOfBoundsException}.
 *
 * <p>Figures are worked out when first asked for, and kept until the next update. Where the engine
 * has {@linkplain #hasAdjoints adjoints}, one pass gives every name's spread, recovery and beta
 * risk on a tranche, and allocates nothing; only the last tranche's pass is kept, so go through the
 * names within each tranche. Under {@code MC}, one set of paths gives every name's figures on every
 * tranche. Everything else is by repricing, on common random numbers in a simulation. A standard
 * error is 0 unless the engine samples, and a hedge has the relative error of its risk.
 */
public final class Risk {
  private static final int NONE = -1;

  private final Pricer pricer;
  private final Valuation valuation;
  private final Position position;
  private final AdjointRisk adjoint;
  private final CdsHedge cds;
  private final Map<Integer, ChildRisk> children = new HashMap<>();
  private final Map<Integer, Estimate> basePoints = new HashMap<>();
  private long updates = NONE;
  private int adjointTranche;
  private boolean hasAdjoints;
  private @Nullable BumpedRisk bumped;
  private @Nullable NameRisk names;
  private @Nullable QuickJumps jumps;
  private @Nullable PoolSummary pools;

  Risk(Pricer pricer) {
    this.pricer = pricer;
    valuation = pricer.valuation;
    position = new Position(valuation);
    adjoint = new AdjointRisk(position);
    cds = new CdsHedge(valuation);
  }

  private void refresh() {
    pricer.checkUsable();
    if (updates != valuation.revision()) {
      position.fixCoupons();
      updates = valuation.revision();
      adjointTranche = NONE;
      bumped = null;
      names = null;
      basePoints.clear();
      jumps = null;
      children.clear();
    }
  }

  private BumpedRisk bumped() {
    refresh();
    if (bumped == null) {
      bumped = new BumpedRisk(position);
    }
    return bumped;
  }

  /** The payoff's name at a position in the market, or {@link #NONE} if it has no risk. */
  private int atRisk(int tranche, int name) {
    refresh();
    checked(tranche);
    int held = valuation.market().held[pricer.quotes.checked(name)];
    return held == LiveMarket.NOT_HELD || valuation.market().state.defaulted.get(held)
        ? NONE
        : held;
  }

  private int checked(int tranche) {
    return Checks.position("tranche", tranche, position.startValue.length);
  }

  private boolean byAdjoint(int tranche, int held) {
    return hasAdjoints(tranche) && adjoint.covers(held);
  }

  /**
   * Whether a tranche's first-order risk comes from adjoints: CONVOLUTION, NAP, NAP_BETA and a
   * plain CDO's EXACT, on SIMD, under one Gaussian factor.
   */
  public boolean hasAdjoints(int tranche) {
    synchronized (pricer.quotes) {
      refresh();
      if (adjointTranche != checked(tranche)) {
        hasAdjoints = adjoint.run(tranche);
        adjointTranche = tranche;
      }
      return hasAdjoints;
    }
  }

  /**
   * The slope, per +1 bp, in all of a name's par spreads; for a name without CDS quotes, in its
   * hazard rate times 1 - recovery. An index's basis and a mapped skew are held.
   */
  public double cs01(int tranche, int name) {
    synchronized (pricer.quotes) {
      return spread(tranche, atRisk(tranche, name), Shock.EVERY_QUOTE);
    }
  }

  /**
   * The part of {@link #cs01} that belongs to one of the name's quotes, by its position on the
   * curve.
   */
  public double cs01AtQuote(int tranche, int name, int quote) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return spread(
          tranche, held, Checks.position("quote", quote, valuation.market().quoteCount(name)));
    }
  }

  private double spread(int tranche, int held, int quote) {
    if (held == NONE) {
      return 0;
    }
    return byAdjoint(tranche, held)
        ? adjoint.spread(held, quote)
        : spread(held, quote).value()[checked(tranche)];
  }

  private Estimate spread(int held, int quote) {
    boolean only = valuation.market().quoteCount(valuation.payoff().marketIndex[held]) == 1;
    return names().spread(held, only ? Shock.EVERY_QUOTE : quote);
  }

  /** The standard error of {@link #cs01}. */
  public double cs01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return error(tranche, name, held -> spread(held, Shock.EVERY_QUOTE));
    }
  }

  /** The standard error of {@link #cs01AtQuote}. */
  public double cs01AtQuoteStandardError(int tranche, int name, int quote) {
    synchronized (pricer.quotes) {
      return error(
          tranche,
          name,
          held ->
              spread(held, Checks.position("quote", quote, valuation.market().quoteCount(name))));
    }
  }

  /** The standard error of {@link #recovery01}. */
  public double recovery01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * error(tranche, name, held -> names().recovery(held));
    }
  }

  /** The standard error of {@link #beta01}. */
  public double beta01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * error(tranche, name, held -> names().beta(held));
    }
  }

  /** The slope, per +0.01, in a name's recovery, with its quotes held. */
  public double recovery01(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE
          ? 0
          : 0.01
              * (byAdjoint(tranche, held)
                  ? adjoint.recovery(held)
                  : names().recovery(held).value()[checked(tranche)]);
    }
  }

  /**
   * The slope, per +0.01, in a name's beta; under a mixture or a skew, in its beta at every
   * correlation.
   */
  public double beta01(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE
          ? 0
          : 0.01
              * (byAdjoint(tranche, held)
                  ? adjoint.beta(held)
                  : names().beta(held).value()[checked(tranche)]);
    }
  }

  /** The change if a name defaults today at its recovery, any loss that is then paid included. */
  public double jumpToDefault(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      if (held == NONE) {
        return 0;
      }
      if (jumps == null) {
        jumps = new QuickJumps(position);
      }
      double[] quick = jumps.of(held);
      return (quick != null ? quick : names().jumpToDefault(held).value())[tranche];
    }
  }

  /** The standard error of {@link #jumpToDefault}. */
  public double jumpToDefaultStandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return error(tranche, name, held -> names().jumpToDefault(held));
    }
  }

  /** The slope, per +1 bp, in every name's spreads at once. */
  public double spreadDv01(int tranche) {
    synchronized (pricer.quotes) {
      return hasAdjoints(tranche)
          ? Arrays.stream(valuation.payoff().marketIndex)
              .mapToDouble(name -> cs01(tranche, name))
              .sum()
          : names().parallel().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #spreadDv01}. */
  public double spreadDv01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return hasAdjoints(tranche) ? 0 : names().parallel().standardError()[tranche];
    }
  }

  /** The change in {@link #spreadDv01} per +1 bp on every name. */
  public double spreadGamma(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().gamma().value()[checked(tranche)];
    }
  }

  /** The change when every correlation, or every name's beta squared, rises by 0.01, up to 1. */
  public double correlation01(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().correlation().value()[checked(tranche)];
    }
  }

  /** The change when every zero rate rises by 1 bp, with the names' quotes held. */
  public double rate01(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().rates().value()[checked(tranche)];
    }
  }

  /**
   * The change over one day without a default, its premium included, with every curve the same in
   * time from that day.
   */
  public double theta(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().theta().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #spreadGamma}. */
  public double spreadGammaStandardError(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().gamma().standardError()[checked(tranche)];
    }
  }

  /** The standard error of {@link #correlation01}. */
  public double correlation01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().correlation().standardError()[checked(tranche)];
    }
  }

  /** The standard error of {@link #rate01}. */
  public double rate01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().rates().standardError()[checked(tranche)];
    }
  }

  /** The standard error of {@link #theta}. */
  public double thetaStandardError(int tranche) {
    synchronized (pricer.quotes) {
      return bumped().theta().standardError()[checked(tranche)];
    }
  }

  /**
   * The change when one of the market's {@linkplain BaseCorrelation#points base correlations}, by
   * its position, rises by 0.01, up to 1.
   */
  public double baseCorrelation01(int tranche, int point) {
    synchronized (pricer.quotes) {
      return basePoint(point).value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #baseCorrelation01}. */
  public double baseCorrelation01StandardError(int tranche, int point) {
    synchronized (pricer.quotes) {
      return basePoint(point).standardError()[checked(tranche)];
    }
  }

  private Estimate basePoint(int point) {
    refresh();
    return basePoints.computeIfAbsent(point, _ -> BasePointRisk.of(position, point));
  }

  /**
   * The notional of protection on a name, at par and to the trade's maturity, to sell against its
   * {@link #cs01}; negative to buy.
   */
  public double cdsHedge(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE ? 0 : ratio(cs01(tranche, name), cds.cs01(held));
    }
  }

  /**
   * The notional of protection to sell against {@link #spreadDv01}, per unit of the tranche's
   * notional, on an index of the pools' names.
   */
  public double indexHedgeRatio(int tranche) {
    synchronized (pricer.quotes) {
      return ratio(spreadDv01(tranche) / notional(tranche), cds.indexCs01());
    }
  }

  /**
   * The same on one of the trade's children alone, by its position; 0 if that has no spread risk.
   */
  public double childHedgeRatio(int tranche, int child) {
    synchronized (pricer.quotes) {
      return ratio(spreadDv01(tranche) / notional(tranche), child(child).dv01());
    }
  }

  /**
   * A child's share of all the children's expected loss at maturity, which is what the parent
   * tranches slice.
   */
  public double childLossShare(int child) {
    synchronized (pricer.quotes) {
      return ratio(
          child(child).expectedLoss(),
          IntStream.range(0, valuation.trade().children().size())
              .mapToDouble(c -> child(c).expectedLoss())
              .sum());
    }
  }

  /** The share of one pool's gross notional that is in names which another also holds. */
  public double overlap(String pool, String other) {
    synchronized (pricer.quotes) {
      pricer.checkUsable();
      if (pools == null) {
        pools = PoolSummary.of(valuation.payoff());
      }
      return pools.overlap()[position(pool)][position(other)];
    }
  }

  private int position(String pool) {
    int at = valuation.payoff().poolLabels.indexOf(pool);
    if (at < 0) {
      throw Checks.invalid(
          "no child is on a pool \"%s\"; %s",
          pool, Spelling.suggest(pool, valuation.payoff().poolLabels));
    }
    return at;
  }

  private ChildRisk child(int child) {
    refresh();
    return children.computeIfAbsent(
        child,
        _ ->
            ChildRisk.of(
                valuation,
                valuation
                    .trade()
                    .children()
                    .get(Checks.position("child", child, valuation.trade().children().size()))));
  }

  private static double ratio(double risk, double hedge) {
    return Math.abs(hedge) < 1e-14 ? 0 : risk / hedge;
  }

  private NameRisk names() {
    BumpedRisk bumps = bumped();
    if (names == null) {
      names = PathRisk.of(position, bumps).or(() -> SkewRisk.of(position, bumps)).orElse(bumps);
    }
    return names;
  }

  /** Whether each name's figures take repricings of their own, as opposed to one pass for all. */
  public boolean bumpsEachName() {
    synchronized (pricer.quotes) {
      return !hasAdjoints(0) && names().bumpsEachName();
    }
  }

  private double error(int tranche, int name, IntFunction<Estimate> estimate) {
    int held = atRisk(tranche, name);
    return held == NONE || valuation.losses().paths == 0
        ? 0
        : estimate.apply(held).standardError()[tranche];
  }

  private double notional(int tranche) {
    return valuation.payoff().width[tranche] * valuation.payoff().holding[tranche];
  }
}
