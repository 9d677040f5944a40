package dev.cdo2.internal.plan;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Roughly what share of a group's extra expected loss falls on each tranche, by date. It corrects
 * an interpolated loss for the way that the names' curves differ in shape.
 *
 * <p>It takes the {@link HazardGroups} as one large pool, whose loss reaches a strike at a factor
 * x. A name at its threshold c then finds the strike passed with the chance N((x - beta c) / sqrt(1
 * - beta^2 + g^2)), where g is the pool's deviation over the slope of its mean. The logistic curve
 * stands in for N.
 */
final class GroupShares {
  private static final double LOGISTIC = 1.702;
  private static final int GROUPS = HazardGroups.COUNT;

  /**
   * At {@code (output * GROUPS + group) * dates + date}, where an output is a tranche of one side.
   */
  final double[] shares;

  private final List<Term> terms;
  private final HazardGroups groups;
  private final int dates;
  private final int tranches;

  /** By group and date. */
  private final double[] thresholds;

  /**
   * By term: its distinct strikes on the pools' total loss, and the weight of each one's call in
   * each of the trade's tranches.
   */
  private final double[][] strikes;

  private final double[][][] weights;
  private final double[] chance = new double[GROUPS];
  private final double[] passed = new double[GROUPS];

  GroupShares(List<Term> terms, HazardGroups groups, int sides, int tranches) {
    this.terms = terms;
    this.groups = groups;
    this.tranches = tranches;
    dates = groups.length - 2;
    shares = new double[sides * tranches * GROUPS * dates];
    thresholds = new double[GROUPS * dates];
    strikes = new double[terms.size()][];
    weights = new double[terms.size()][][];
    for (int i = 0; i < strikes.length; i++) {
      ResolvedTrade payoff = terms.get(i).problem().payoff();
      double below =
          Arrays.stream(payoff.layers)
              .filter(layer -> layer.source() < payoff.pools)
              .mapToDouble(Layer::attach)
              .sum();
      Map<Float, double[]> calls = new TreeMap<>();
      for (Term.Link link : terms.get(i).links()) {
        double attach = below + payoff.attach[link.from()];
        calls.computeIfAbsent((float) attach, _ -> new double[tranches])[link.to()] +=
            link.weight();
        calls
                .computeIfAbsent(
                    (float) (attach + payoff.width[link.from()]), _ -> new double[tranches])[
                link.to()] -=
            link.weight();
      }
      strikes[i] = calls.keySet().stream().mapToDouble(strike -> strike).toArray();
      weights[i] = calls.values().toArray(double[][]::new);
    }
  }

  /** On the groups as they stand, given what past defaults have cost the pools on each side. */
  void refresh(double[] realised) {
    Arrays.fill(shares, 0);
    for (int g = groups.first; g < groups.end; g++) {
      for (int d = 0; d < dates; d++) {
        double p = groups.sums[g * groups.length + d] / (groups.most(0, g) + 1e-300);
        thresholds[g * dates + d] = Normal.quantile(Math.clamp(p, 1e-9, 1 - 1e-9));
      }
    }
    for (int i = 0; i < strikes.length; i++) {
      Term term = terms.get(i);
      double beta = term.problem().model().meanBeta();
      for (int k = 0; k < strikes[i].length; k++) {
        addCall(
            term.side(),
            Math.clamp(beta, 0.02, 0.999),
            strikes[i][k] - realised[term.side()],
            weights[i][k],
            term.weight().getAsDouble());
      }
    }
  }

  private void addCall(int side, double beta, double strike, double[] into, double weight) {
    double most = 0;
    for (int g = groups.first; g < groups.end; g++) {
      most += groups.most(side, g);
    }
    // What is recovered seldom reaches a strike, and moves only the annuity when it does.
    if (strike >= most * (1 - 1e-6) || (side > 0 && strike > 0)) {
      return;
    }
    Arrays.fill(passed, 1);
    double x = 0;
    for (int d = dates - 1; d >= 0; d--) {
      if (strike > 0) {
        for (int step = d == dates - 1 ? 5 : d < 3 ? 2 : 1; step > 0; step--) {
          x = newton(beta, strike, most, d, x, step == 1);
        }
      }
      for (int t = 0; t < tranches; t++) {
        for (int g = groups.first; g < groups.end && into[t] != 0; g++) {
          shares[((side * tranches + t) * GROUPS + g) * dates + d] += weight * into[t] * passed[g];
        }
      }
    }
  }

  /**
   * One of Newton's steps towards the strike, on the log odds of the mean; the last also writes
   * {@link #passed}.
   */
  private double newton(double beta, double strike, double most, int date, double x, boolean last) {
    double residual = Math.sqrt(1 - beta * beta);
    double mean = 1e-30 * most;
    double spread = mean;
    for (int g = groups.first; g < groups.end; g++) {
      chance[g] = logistic((thresholds[g * dates + date] - beta * x) / residual);
      mean += groups.most(0, g) * chance[g];
      spread += groups.most(0, g) * chance[g] * (1 - chance[g]);
    }
    double slope = LOGISTIC * spread * beta / residual;
    double rest = Math.max(1e-12 * most, most - mean);
    double next =
        Math.clamp(
            x
                + Math.clamp(
                    Math.log(mean * (most - strike) / (rest * strike))
                        * mean
                        * rest
                        / (most * slope),
                    -2,
                    2),
            -8,
            8);
    if (last) {
      double perBlur =
          1 / Math.sqrt(residual * residual + groups.typical * spread / (slope * slope));
      for (int g = groups.first; g < groups.end; g++) {
        // The name's own default takes the place of its mean.
        passed[g] =
            logistic(
                (next
                        + groups.typical * (0.5 - chance[g]) / slope
                        - beta * thresholds[g * dates + date])
                    * perBlur);
      }
    }
    return next;
  }

  private static double logistic(double z) {
    return 1 / (1 + Math.exp(-LOGISTIC * z));
  }
}
