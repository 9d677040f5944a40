package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.payoff.PoolSummary;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.risk.CdsHedge;
import dev.cdo2.internal.risk.Estimate;
import dev.cdo2.internal.risk.Slopes;
import dev.cdo2.internal.risk.TickRisk;
import dev.cdo2.internal.risk.TradeRisk;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The risk of a {@link Pricer}'s tranches, on its market as it stands. It follows the pricer's
 * updates, and its calls take turns with the pricer's.
 *
 * <p>A figure is the change in the holder's present value, in money. A tranche with no coupon is
 * taken at its par spread. Names are positions in the market. One that has defaulted has no risk,
 * and nor has one that the trade does not hold, unless it is in an index that the trade follows. A
 * position that is no name's throws an {@link InvalidInputException}, and one that is no tranche's,
 * child's or quote's an {@link IndexOutOfBoundsException}.
 *
 * <p>Figures are worked out when first asked for, and kept until the next update. Where the engine
 * has {@linkplain #hasAdjoints adjoints}, one pass gives every name's spread, recovery and beta
 * risk on a tranche, and allocates nothing; a very large deal keeps only the last tranche's pass,
 * so go through the names within each tranche. Under {@code MC}, one set of paths gives every
 * name's figures on every tranche. Everything else is by repricing a copy of the deal, on common
 * random numbers in a simulation. A standard error is 0 unless the engine samples, and a hedge has
 * the relative error of its risk.
 */
public final class Risk {
  private static final int NONE = -1;

  final TradeRisk source;
  private final Pricer pricer;
  private final Valuation valuation;
  private final BitSet read;
  private final List<LiveIndex> indices;
  private @Nullable PoolSummary pools;

  Risk(Pricer pricer) {
    this.pricer = pricer;
    valuation = pricer.valuation;
    source = new TradeRisk(valuation);
    read = source.namesRead();
    indices = valuation.links.indices();
  }

  /** Every figure of one tranche that adds across trades. */
  public RiskReport report(int tranche) {
    synchronized (pricer.quotes) {
      return report(tranche, RiskScope.DEFAULT);
    }
  }

  /** The same within a scope. */
  public RiskReport report(int tranche, RiskScope scope) {
    synchronized (pricer.quotes) {
      return RiskFigures.of(this, source(), checked(tranche), scope);
    }
  }

  /** The sum of every tranche's {@link #report(int, RiskScope) report}. */
  public RiskReport report(RiskScope scope) {
    synchronized (pricer.quotes) {
      return RiskReport.sum(
          IntStream.range(0, valuation.payoff().tranches).mapToObj(t -> report(t, scope)).toList());
    }
  }

  /**
   * Whether a tranche's first-order risk comes from adjoints: CONVOLUTION, NAP, NAP_BETA and EXACT,
   * on SIMD, under one factor or sectors.
   */
  public boolean hasAdjoints(int tranche) {
    synchronized (pricer.quotes) {
      return source().hasAdjoints(checked(tranche));
    }
  }

  /** Whether each name's slopes take repricings of their own, as opposed to one pass for all. */
  public boolean bumpsEachName() {
    synchronized (pricer.quotes) {
      return source().bumpsEachName();
    }
  }

  /**
   * The slope, per +1 bp, in all of a name's par spreads; for a name without CDS quotes, in its
   * hazard rate times 1 - recovery. Under an index they are its scaled spreads, and the index's
   * basis and a mapped skew are held.
   */
  public double cs01(int tranche, int name) {
    synchronized (pricer.quotes) {
      return slope(tranche, name, Slopes.SPREAD);
    }
  }

  /** The standard error of {@link #cs01}. */
  public double cs01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return error(tranche, name, Slopes.SPREAD);
    }
  }

  /**
   * The slope, per +0.01, in a name's recovery, with its quotes held. Under an index or a mapping,
   * what {@link #cs01} holds is held too.
   */
  public double recovery01(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * slope(tranche, name, Slopes.RECOVERY);
    }
  }

  /** The standard error of {@link #recovery01}. */
  public double recovery01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * error(tranche, name, Slopes.RECOVERY);
    }
  }

  /**
   * The slope, per +0.01, in a name's beta; under a mixture or a skew, in its beta at every
   * correlation.
   */
  public double beta01(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * slope(tranche, name, Slopes.BETA);
    }
  }

  /** The standard error of {@link #beta01}. */
  public double beta01StandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return 0.01 * error(tranche, name, Slopes.BETA);
    }
  }

  /**
   * The part of {@link #cs01} that belongs to one of the name's quotes, by its position on the
   * curve.
   */
  public double cs01AtQuote(int tranche, int name, int quote) {
    synchronized (pricer.quotes) {
      return slope(tranche, name, figure(name, quote));
    }
  }

  /** The standard error of {@link #cs01AtQuote}. */
  public double cs01AtQuoteStandardError(int tranche, int name, int quote) {
    synchronized (pricer.quotes) {
      return error(tranche, name, figure(name, quote));
    }
  }

  /**
   * The slope, per +1 bp, in all of a name's own quotes as a tick: each index is repriced at its
   * levels, and each skew mapped again. With neither, it is {@link #cs01}.
   */
  public double remappedCs01(int tranche, int name) {
    synchronized (pricer.quotes) {
      return remapped(tranche, name, Slopes.SPREAD);
    }
  }

  /**
   * The part of {@link #remappedCs01} that belongs to one of the name's quotes, by its position on
   * the curve.
   */
  public double remappedCs01AtQuote(int tranche, int name, int quote) {
    synchronized (pricer.quotes) {
      return remapped(tranche, name, figure(name, quote));
    }
  }

  private double remapped(int tranche, int name, int figure) {
    return isRead(tranche, name) && valuation.links.isLinked()
        ? source.ticks(tranche).value(tranche, TickRisk.Quote.NAME, name, figure)
        : slope(tranche, name, figure);
  }

  /**
   * The slope, per +1 bp, in one level of one of the market's indices, by its position among that
   * index's levels. The names' own quotes are held, and a price moves as its quoted spread does. It
   * is 0 for an index that the trade does not read.
   */
  public double indexDv01(int tranche, String index, int level) {
    synchronized (pricer.quotes) {
      TradeRisk now = source();
      LiveIndex moved = pricer.quotes.index(index);
      int part = Checks.position("level", level, moved.terms.levels().size());
      int subject = indices.indexOf(moved);
      return subject < 0
          ? 0
          : now.ticks(checked(tranche)).value(tranche, TickRisk.Quote.LEVEL, subject, part);
    }
  }

  /**
   * The change if a name defaults today at its recovery, as by {@link Pricer#updateDefault}, any
   * loss that is then paid included.
   */
  public double jumpToDefault(int tranche, int name) {
    synchronized (pricer.quotes) {
      return isRead(tranche, name) ? source.defaults().of(name, false).value()[tranche] : 0;
    }
  }

  /** The standard error of {@link #jumpToDefault}. */
  public double jumpToDefaultStandardError(int tranche, int name) {
    synchronized (pricer.quotes) {
      return isRead(tranche, name) ? source.defaults().of(name, false).standardError()[tranche] : 0;
    }
  }

  /** The same as {@link #jumpToDefault} if nothing is recovered. */
  public double jumpToZeroRecovery(int tranche, int name) {
    synchronized (pricer.quotes) {
      return isRead(tranche, name) ? source.defaults().of(name, true).value()[tranche] : 0;
    }
  }

  /** The slope, per +1 bp, in every name's spreads at once. */
  public double spreadDv01(int tranche) {
    synchronized (pricer.quotes) {
      return source().slopes(checked(tranche)).value(tranche, Slopes.ALL, Slopes.SPREAD);
    }
  }

  /** The standard error of {@link #spreadDv01}. */
  public double spreadDv01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return source().slopes(checked(tranche)).standardError(tranche, Slopes.ALL, Slopes.SPREAD);
    }
  }

  /** The change in {@link #spreadDv01} per +1 bp on every name. */
  public double spreadGamma(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().gamma().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #spreadGamma}. */
  public double spreadGammaStandardError(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().gamma().standardError()[checked(tranche)];
    }
  }

  /** The change when every correlation, or every name's beta squared, rises by 0.01, up to 1. */
  public double correlation01(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().correlation().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #correlation01}. */
  public double correlation01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().correlation().standardError()[checked(tranche)];
    }
  }

  /** The change when every zero rate rises by 1 bp as a tick, with every quote and level held. */
  public double rate01(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().rates().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #rate01}. */
  public double rate01StandardError(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().rates().standardError()[checked(tranche)];
    }
  }

  /**
   * The change over one day without a default, its premium included, with every curve the same in
   * time from that day.
   */
  public double theta(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().theta().value()[checked(tranche)];
    }
  }

  /** The standard error of {@link #theta}. */
  public double thetaStandardError(int tranche) {
    synchronized (pricer.quotes) {
      return source().market().theta().standardError()[checked(tranche)];
    }
  }

  /**
   * The change when one of the market's {@linkplain BaseCorrelation#points base correlations}, by
   * its position, rises by 0.01, up to 1. Under several indices, each one's points follow the
   * last's.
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

  /** The slope, per +0.01, in the same base correlation. With adjoints it takes no price. */
  public double baseCorrelationSlope(int tranche, int point) {
    synchronized (pricer.quotes) {
      int model = modelOf(point);
      return 0.01
          * source()
              .ticks(checked(tranche))
              .value(tranche, TickRisk.Quote.POINT, model, point - pointsBefore(model));
    }
  }

  /**
   * The notional of protection on a name, at par and to the trade's maturity, to sell against its
   * {@link #cs01}; negative to buy.
   */
  public double cdsHedge(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE
          ? 0
          : ratio(cs01(tranche, name), source.hedges.cs01(held, CdsHedge.AT_PAR));
    }
  }

  /**
   * The same in the contract that trades, which pays {@link #tradedCdsCouponBp}. A CDS is hedged by
   * its own notional.
   */
  public double tradedCdsHedge(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE
          ? 0
          : ratio(cs01(tranche, name), source.hedges.cs01(held, tradedCdsCouponBp(tranche, name)));
    }
  }

  /**
   * The coupon of a name's standard contract, in basis points: the trade's own if that is a CDS on
   * it; else that of its quotes; else 100 or 500, whichever is nearer to its spread. It is 0 for a
   * name that has no {@link #cs01}.
   */
  public double tradedCdsCouponBp(int tranche, int name) {
    synchronized (pricer.quotes) {
      int held = atRisk(tranche, name);
      return held == NONE ? 0 : source.hedges.couponBp(tranche, held);
    }
  }

  /**
   * The notional of protection to sell on an index at par, per unit of the tranche's notional.
   * Where the trade's curves are scaled to an index, it is that index, and cancels a tick of 1 bp
   * in its levels. Otherwise it is an index of the pools' names, and cancels {@link #spreadDv01}.
   */
  public double indexHedgeRatio(int tranche) {
    synchronized (pricer.quotes) {
      return indexHedge(tranche, CdsHedge.AT_PAR);
    }
  }

  /**
   * The same in the contract that trades, which pays {@link #tradedIndexCouponBp} on its original
   * notional. An index CDS has a ratio of 1.
   */
  public double tradedIndexHedgeRatio(int tranche) {
    synchronized (pricer.quotes) {
      return indexHedge(tranche, tradedIndexCouponBp(tranche));
    }
  }

  private double indexHedge(int tranche, double couponBp) {
    TradeRisk now = source();
    return valuation.links.isScaled()
        ? ratio(
            now.ticks(checked(tranche)).value(tranche, TickRisk.Quote.LEVEL, 0, TickRisk.EVERY)
                / notional(tranche),
            now.market().indexSwap(couponBp))
        : ratio(spreadDv01(tranche) / notional(tranche), now.hedges.indexCs01(couponBp));
  }

  /**
   * The coupon of that index, in basis points: the tranche's own if it is the whole pool; else that
   * of the index's levels; else 100 or 500, whichever is nearer to the names' mean spread.
   */
  public double tradedIndexCouponBp(int tranche) {
    synchronized (pricer.quotes) {
      return source().hedges.indexCouponBp(checked(tranche));
    }
  }

  /**
   * The same against {@link #spreadDv01} on one of the trade's children alone, at par and by its
   * position; 0 if that has no spread risk.
   */
  public double childHedgeRatio(int tranche, int child) {
    synchronized (pricer.quotes) {
      return ratio(spreadDv01(tranche) / notional(tranche), source.child(child).dv01());
    }
  }

  /**
   * A child's share of all the children's expected loss at maturity, which is what the parent
   * tranches slice.
   */
  public double childLossShare(int child) {
    synchronized (pricer.quotes) {
      return ratio(
          source().child(child).expectedLoss(),
          IntStream.range(0, valuation.trade().children().size())
              .mapToDouble(c -> source.child(c).expectedLoss())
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

  private TradeRisk source() {
    pricer.checkUsable();
    return source.refresh();
  }

  private int checked(int tranche) {
    return Checks.position("tranche", tranche, valuation.payoff().tranches);
  }

  private boolean isRead(int tranche, int name) {
    var _ = source();
    checked(tranche);
    return read.get(pricer.quotes.checked(name)) && !pricer.quotes.names[name].isDefaulted();
  }

  /** The payoff's name at a position in the market, or {@link #NONE} if it has no slope. */
  private int atRisk(int tranche, int name) {
    return isRead(tranche, name) && valuation.market().held[name] != LiveMarket.NOT_HELD
        ? valuation.market().held[name]
        : NONE;
  }

  private int figure(int name, int quote) {
    int quotes = valuation.market().quoteCount(pricer.quotes.checked(name));
    return Checks.position("quote", quote, quotes) == 0 && quotes == 1 ? Slopes.SPREAD : quote;
  }

  private double slope(int tranche, int name, int figure) {
    int held = atRisk(tranche, name);
    return held == NONE ? 0 : source.slopes(tranche).value(tranche, held, figure);
  }

  private double error(int tranche, int name, int figure) {
    int held = atRisk(tranche, name);
    return held == NONE || valuation.losses().paths == 0
        ? 0
        : source.slopes(tranche).standardError(tranche, held, figure);
  }

  private Estimate basePoint(int point) {
    int model = modelOf(point);
    return source().market().basePoint(model, point - pointsBefore(model));
  }

  /** The skew that holds a point, where each one's points follow the last's. */
  private int modelOf(int point) {
    List<LiveCorrelation> models = valuation.links.correlations();
    if (!(models.getFirst().start instanceof BaseCorrelation)) {
      throw new IndexOutOfBoundsException("the market has no base correlations");
    }
    int at = Checks.position("base correlation", point, pointsBefore(models.size()));
    int model = 0;
    while (pointsBefore(model + 1) <= at) {
      model++;
    }
    return model;
  }

  private int pointsBefore(int model) {
    int sum = 0;
    for (int m = 0; m < model; m++) {
      sum += valuation.links.correlations().get(m).points;
    }
    return sum;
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

  private static double ratio(double risk, double hedge) {
    return Math.abs(hedge) < 1e-14 ? 0 : risk / hedge;
  }

  private double notional(int tranche) {
    return valuation.payoff().width[tranche] * valuation.payoff().holding[tranche];
  }
}
