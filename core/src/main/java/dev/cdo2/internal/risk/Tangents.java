package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.QuoteLayout;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Side;
import java.util.Arrays;
import java.util.List;

/** Writes a trade's {@link Tangent} from its adjoints, without allocating. */
public final class Tangents {
  /** A nudge of a quote, as a share of it. */
  private static final double STEP = 1e-7;

  /**
   * A value may bend where it has no slope. So the names' sizes add up to at least this share of
   * the protection leg, and so does that of a skew.
   */
  private static final double LEAST_SIZE = 0.5;

  /**
   * Rates have no slope here, and they move the hazards that quotes imply too. A rate times the
   * maturity counts as so many times that move.
   */
  private static final double OF_RATES = 60;

  private final TradeRisk risk;
  private final Valuation valuation;
  private final LiveQuotes quotes;
  private final QuoteLayout layout;
  private final int[] names;
  private final List<LiveIndex> indices;
  private final List<LiveCorrelation> models;
  private final Shock shock = new Shock();
  private final Legs legs = new Legs();
  private final double[] lower;
  private final double[] time = new double[1];
  private final double[] hazards = new double[2];

  /** By quote of a name: the nudge that it can take, or 0. */
  private final double[] steps;

  public Tangents(Valuation valuation, QuoteLayout layout) {
    this.valuation = valuation;
    this.layout = layout;
    risk = new TradeRisk(valuation);
    quotes = valuation.quotes();
    names = risk.namesRead().stream().toArray();
    indices = valuation.links.indices();
    // A swap has a correlation of its own, which no tick reaches.
    models = valuation.marks().swap() ? List.of() : valuation.links.correlations();
    lower = valuation.losses().expected.clone();
    steps = new double[layout.start[layout.groups]];
  }

  /** On the market as it stands. A trade with no adjoints has no slopes. */
  public void write(Tangent out) {
    var _ = risk.refresh();
    weigh(out.weight);
    for (int t = 0; t < out.slope.length; t++) {
      Arrays.fill(out.slope[t], 0);
      Arrays.fill(out.size[t], 0);
      writeLegs(t, out);
      AdjointTicks ticks = risk.adjoint.ticks(t);
      if (ticks == null) {
        for (int q = 0; q < out.weight.length; q++) {
          out.weight[q] = out.weight[q] == 0 ? 0 : Tangent.NO_SLOPE;
        }
      } else {
        writeSlopes(t, ticks, out);
      }
    }
  }

  private void weigh(double[] weight) {
    Arrays.fill(weight, 0);
    for (int name : names) {
      weight[layout.start[layout.terms(name)]] = Tangent.NO_SLOPE;
      for (int k = 0; k < quotes.names[name].quoteCount(); k++) {
        weight[layout.start[name] + k] = weigh(name, k);
      }
    }
    for (int i = 0; i < indices.size(); i++) {
      LiveIndex index = indices.get(i);
      int group = layout.levels(quotes, index);
      for (int k = 0; k < layout.size(group); k++) {
        double whole = Math.abs(index.levels().perBp(k) * index.levels().spreadBp(k));
        weight[layout.start[group] + k] = Math.min(Tangent.NO_SLOPE, 1 / whole);
      }
    }
    for (int m = 0; m < models.size(); m++) {
      int group = layout.points(quotes, models.get(m));
      for (int k = 0; k < layout.size(group); k++) {
        double correlation = models.get(m).value(k);
        weight[layout.start[group] + k] =
            Math.min(Tangent.NO_SLOPE, 1 / (correlation * (1 - correlation)));
      }
      weight[layout.start[group + 1]] = Tangent.NO_SLOPE;
    }
    double[] times = valuation.market().schedule.times;
    Arrays.fill(
        weight,
        layout.start[layout.rates()],
        weight.length,
        OF_RATES * Math.max(1, times[times.length - 1]));
  }

  /** By the share that a quote moves its name's cumulative hazard at its own tenor. */
  private double weigh(int name, int k) {
    NameCurve curve = quotes.names[name].want();
    double step = STEP * Math.max(1e-3, Math.abs(curve.quote(k)));
    time[0] = curve.tenor(k);
    curve.sample(time, hazards, 0);
    try {
      curve.sample(shock.nudge(step, k), time, hazards, 1);
    } catch (InvalidInputException leavesANegativeHazard) {
      step = 0;
    }
    boolean sloped = step > 0 && hazards[0] > 0 && hazards[1] != hazards[0];
    steps[layout.start[name] + k] = sloped ? step : 0;
    return sloped ? Math.abs(hazards[1] / hazards[0] - 1) / step : Tangent.NO_SLOPE;
  }

  private void writeLegs(int t, Tangent out) {
    double[] table = risk.position.table();
    for (int at = 0; at < lower.length; at++) {
      lower[at] = (1 - 1e-4) * table[at];
    }
    double protection = valuation.legs(t, lower, legs).protection();
    double annuity = legs.annuity();
    double gained = valuation.legs(t, table, legs).protection() - protection;
    out.coupon[t] = 1e-4 * risk.position.couponBp[t];
    out.annuityPerProtection[t] =
        gained > 0 ? Math.clamp((annuity - legs.annuity()) / gained, 0, 100) : 0;
    out.upfrontPerValue[t] =
        legs.outstanding == 0 ? 0 : 100 / legs.outstanding / legs.settlementDiscount;
  }

  private void writeSlopes(int t, AdjointTicks ticks, Tangent out) {
    double sign = valuation.trade().tranches().get(t).side() == Side.BUY ? 1 : -1;
    double least = LEAST_SIZE * Math.abs(legs.protection());
    double[] slope = out.slope[t];
    double[] size = out.size[t];
    double all = 0;
    for (int name : names) {
      for (int k = 0, q = layout.start[name]; k < quotes.names[name].quoteCount(); k++, q++) {
        slope[q] =
            steps[q] == 0 ? 0 : sign * ticks.change(name, shock.nudge(steps[q], k)) / steps[q];
      }
      size[name] =
          quotes.names[name].isDefaulted()
              ? 0
              : Math.max(ticks.size(name), gross(name, t, out)) + least / names.length;
      all += size[name];
    }
    for (int i = 0; i < indices.size(); i++) {
      int group = layout.levels(quotes, indices.get(i));
      for (int k = 0; k < layout.size(group); k++) {
        // An index that both scales the curves and maps the skew is listed twice, with one slope.
        slope[layout.start[group] + k] =
            sign * ticks.value(t, TickRisk.Quote.LEVEL, i, k) / indices.get(i).levels().perBp(k);
      }
      size[group] = Math.max(all, gross(group, t, out));
    }
    for (int m = 0; m < models.size(); m++) {
      int group = layout.points(quotes, models.get(m));
      for (int k = 0; k < layout.size(group); k++) {
        slope[layout.start[group] + k] = sign * ticks.value(t, TickRisk.Quote.POINT, m, k);
      }
      size[group] = gross(group, t, out) + least;
    }
    size[layout.rates()] =
        all + 2 * least + Math.abs(out.coupon[t] * legs.annuity()) + Math.abs(legs.upfrontDue);
  }

  private double gross(int group, int t, Tangent out) {
    double sum = 0;
    for (int q = layout.start[group]; q < layout.start[group + 1]; q++) {
      sum += out.weight[q] == 0 ? 0 : Math.abs(out.slope[t][q]) / out.weight[q];
    }
    return sum;
  }
}
