package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns names' quotes into cumulative hazards on one market's clock and discount curve. It is for
 * one thread at a time, and allocates only when it first meets a curve.
 */
public final class HazardCurves {
  /** The cumulative hazard of a certain default: exp(-800) is 0 in double precision. */
  public static final double CERTAIN = 800;

  private static final int REMEMBERED_BITS = 8;

  /** Pairs of a default probability and its cumulative hazard. */
  private final double[] remembered = new double[2 << REMEMBERED_BITS];

  public final ZeroCurve discount;

  private final Market market;
  private final Map<double[], Bootstrap> bootstraps = new TreeMap<>(Arrays::compare);

  /** Takes the date, the roll rule and the discount curve from the market. */
  public HazardCurves(Market market) {
    this.market = market;
    discount = new ZeroCurve(market.discount());
  }

  /** A curve's form and times, ready to take any quotes. */
  final class Shape {
    final CreditCurve.Form form;
    final double[] pillars;
    final double couponBp;
    final @Nullable Bootstrap bootstrap;

    private Shape(CreditCurve curve) {
      form = curve.form();
      pillars = curve.times();
      couponBp = curve.couponBp();
      bootstrap =
          form == CreditCurve.Form.PAR_SPREAD || form == CreditCurve.Form.UPFRONT
              ? bootstrap(pillars)
              : null;
    }

    boolean isLike(Shape other) {
      return form == other.form
          && couponBp == other.couponBp
          && Arrays.equals(pillars, other.pillars);
    }

    int quoteCount() {
      return form == CreditCurve.Form.HAZARD ? 1 : pillars.length;
    }

    /**
     * Writes the cumulative hazard at rising times, from the hazard rates that a bootstrap gave.
     */
    void sampleFitted(double[] hazards, double[] times, double[] out, int offset) {
      interpolate(Objects.requireNonNull(bootstrap).nodes, hazards, times, out, offset);
    }

    /**
     * Writes the cumulative hazard at rising times, or refuses the quotes and writes nothing. The
     * recovery is the shocked one.
     */
    void sample(
        double[] quotes, double recovery, Shock shock, double[] times, double[] out, int offset) {
      Curves.sameLength(quotes, quoteCount());
      if (shock.defaults || form == CreditCurve.Form.DEFAULTED) {
        Arrays.fill(out, offset, offset + times.length, CERTAIN);
        return;
      }
      if (bootstrap != null) {
        bootstrap.fit(quotes, form == CreditCurve.Form.UPFRONT, couponBp, recovery);
        if (shock.movesSpreads()) {
          bootstrap.shock(shock, recovery);
        }
        interpolate(bootstrap.nodes, bootstrap.hazards, times, out, offset);
      } else if (form == CreditCurve.Form.DEFAULT_PROBABILITY) {
        Curves.defaultProbabilities(pillars, quotes);
        interpolate(pillars, quotes, times, out, offset);
      } else {
        double rate = Curves.hazard(quotes[0]);
        for (int d = 0; d < times.length; d++) {
          out[offset + d] = rate * times[d];
        }
      }
      if (bootstrap == null && shock.movesSpreads()) {
        shift(shock, recovery, times, out, offset);
      }
    }

    /**
     * Without CDS quotes, a spread is the hazard rate times 1 - recovery, and a quote's is that
     * since the quote before.
     */
    private void shift(Shock shock, double recovery, double[] times, double[] out, int offset) {
      double rate = recovery == 1 ? 0 : 1e-4 * shock.bp / (1 - recovery);
      double from = shock.quote > 0 ? pillars[shock.quote - 1] : 0;
      double to =
          shock.quote >= 0 && shock.quote < pillars.length - 1
              ? pillars[shock.quote]
              : Double.MAX_VALUE;
      double before = 0;
      double reached = 0;
      double unmoved = 0;
      for (int d = 0; d < times.length; d++) {
        // Plain comparisons, which are quicker here than Math.clamp and Math.max.
        double until = times[d] < to ? times[d] : to;
        double moved = shock.scale * out[offset + d] + (until > from ? rate * (until - from) : 0);
        double rise = moved - before;
        if (shock.bpAt.length > 0) {
          rise +=
              byQuote(
                  shock,
                  recovery,
                  d == 0 ? 0 : times[d - 1],
                  times[d],
                  shock.scale * (out[offset + d] - unmoved));
          unmoved = out[offset + d];
        }
        reached += rise > 0 ? rise : 0;
        out[offset + d] = reached;
        before = moved;
      }
    }

    /**
     * What the quotes' own moves add to the hazard between two times, given what it rises by there.
     */
    private double byQuote(Shock shock, double recovery, double from, double to, double rise) {
      double sum = 0;
      for (int k = 0; k < shock.bpAt.length; k++) {
        double years =
            Math.min(to, k == pillars.length - 1 ? to : pillars[k])
                - Math.max(from, k == 0 ? 0 : pillars[k - 1]);
        sum +=
            years <= 0
                ? 0
                : years
                    * ((recovery == 1 ? 0 : 1e-4 * shock.bpAt[k] / (1 - recovery))
                        + (shock.scaleAt[k] - 1) * rise / (to - from));
      }
      return sum;
    }

    /**
     * The values are hazard rates up to each end if bootstrapped, and default probabilities at each
     * if not.
     */
    private void interpolate(
        double[] ends, double[] values, double[] times, double[] out, int offset) {
      double start = 0;
      double atStart = 0;
      int d = 0;
      for (int p = 0; p < ends.length && d < times.length; p++) {
        double atEnd =
            bootstrap != null
                ? atStart + values[p] * (ends[p] - start)
                : cumulativeHazard(values[p]);
        double rate = (atEnd - atStart) / (ends[p] - start);
        for (; d < times.length && (times[d] <= ends[p] || p == ends.length - 1); d++) {
          out[offset + d] = atStart + rate * (times[d] - start);
        }
        start = ends[p];
        atStart = atEnd;
      }
    }
  }

  /**
   * Names with one rating have the same default probabilities, so the latest logarithms are
   * remembered.
   */
  private double cumulativeHazard(double probability) {
    int at =
        2
            * (int)
                ((Double.doubleToRawLongBits(probability) * 0x9E3779B97F4A7C15L)
                    >>> (64 - REMEMBERED_BITS));
    if (remembered[at] != probability) {
      remembered[at] = probability;
      remembered[at + 1] = Math.min(CERTAIN, -Math.log1p(-probability)) + 0.0;
    }
    return remembered[at + 1];
  }

  Shape shape(CreditCurve curve) {
    return new Shape(curve);
  }

  private Bootstrap bootstrap(double[] tenors) {
    return bootstraps.computeIfAbsent(
        tenors, _ -> new Bootstrap(tenors, today(), market.roll(), discount));
  }

  /** The day on which the standard CDS of a tenor in years matures. */
  LocalDate maturity(double tenor) {
    return market.roll().maturity(today(), CdsDates.period(tenor));
  }

  /** The shortest tenor, in years, whose standard CDS lasts to a day. */
  double tenorReaching(LocalDate maturity) {
    return market.roll().tenorReaching(today(), maturity).toTotalMonths() / 12.0;
  }

  LocalDate today() {
    return market
        .valuationDate()
        .orElseThrow(() -> Checks.invalid("CDS quotes need the market's valuationDate; add it"));
  }

  /**
   * At each of a name's quotes, the spread in basis points that its CS01 moves, if it had another
   * curve. A constant hazard rate has one.
   */
  public double[] spreadsBp(Credit credit, CreditCurve curve) {
    NameCurve fitted = new NameCurve(this, credit.withCurve(curve)).want();
    double[] ends = credit.curve().times().length == 0 ? new double[] {5} : credit.curve().times();
    if (fitted.shape.bootstrap != null && shape(credit.curve()).bootstrap != null) {
      SwapStrip swaps =
          fitted.shape.bootstrap.strip(Arrays.stream(ends).mapToObj(this::maturity).toList());
      swaps.value(fitted.hazards);
      return IntStream.range(0, ends.length)
          .mapToDouble(k -> swaps.parSpreadBp(k, credit.recovery()))
          .toArray();
    }
    double[] hazards = new double[ends.length];
    fitted.sample(ends, hazards, 0);
    return IntStream.range(0, ends.length)
        .mapToDouble(
            k ->
                1e4
                    * (1 - credit.recovery())
                    * (k == 0
                        ? hazards[0] / ends[0]
                        : (hazards[k] - hazards[k - 1]) / (ends[k] - ends[k - 1])))
        .toArray();
  }

  /** A name's chance of having defaulted by a time. */
  public double defaultProbability(Credit credit, double years) {
    double[] hazard = new double[1];
    shape(credit.curve())
        .sample(
            credit.curve().quotes(),
            credit.recovery(),
            new Shock(),
            new double[] {years},
            hazard,
            0);
    return -Math.expm1(-hazard[0]);
  }
}
