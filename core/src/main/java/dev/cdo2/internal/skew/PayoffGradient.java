package dev.cdo2.internal.skew;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.paths.Thresholds;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Every name's derivatives of the means of some payoffs of one pool's loss, at one date. At each
 * node of the factor it goes forward through the law before each name, and back through the payoff
 * after it.
 */
final class PayoffGradient {
  /** The factor's nodes reach this far, and lie at most this far apart. */
  private static final double REACH = 7;

  private static final double WIDEST = 0.6;
  private static final double NEGLIGIBLE = 1e-13;

  /** By payoff and name: the derivatives in its cumulative hazard, its beta and its loss. */
  final double[][] byHazard;

  final double[][] byBeta;
  final double[][] byLoss;
  private final double step;

  /** By payoff and point of the grid: its value, and its slope. */
  private final double[][] values;

  private final double[][] slopes;

  /**
   * By name: the law before it, the range of points that this fills, and the name's probability
   * with its two slopes.
   */
  private final double[][] laws;

  private final int[] low;
  private final int[] high;
  private final double[][] chances;

  PayoffGradient(List<DoubleUnaryOperator> payoffs, int names, double step, int points) {
    this.step = step;
    int size = points + names + 2;
    double nudge = 1e-5 * step;
    values =
        payoffs.stream()
            .map(
                payoff ->
                    IntStream.range(0, size)
                        .mapToDouble(point -> payoff.applyAsDouble(point * step))
                        .toArray())
            .toArray(double[][]::new);
    slopes =
        payoffs.stream()
            .map(
                payoff ->
                    IntStream.range(0, size)
                        .mapToDouble(
                            point ->
                                (payoff.applyAsDouble(point * step + nudge)
                                        - payoff.applyAsDouble(point * step - nudge))
                                    / (2 * nudge))
                        .toArray())
            .toArray(double[][]::new);
    byHazard = new double[values.length][names];
    byBeta = new double[values.length][names];
    byLoss = new double[values.length][names];
    laws = new double[names + 1][size];
    low = new int[names + 1];
    high = new int[names + 1];
    chances = new double[names][3];
  }

  /**
   * Adds the derivatives under one model, with its weight. A name's risk is a bump in the factor,
   * on which even nodes converge fast.
   */
  void add(Thresholds thresholds, FactorModel model, int date, double weight) {
    double spacing = Math.min(WIDEST, 2 / (model.steepest() * Math.sqrt(model.names + 16.0)));
    int last = model.steepest() == 0 ? 0 : (int) (REACH / spacing);
    Thresholds.Given given = thresholds.new Given();
    double pending = 0;
    for (int node = -last; node <= last; node++) {
      given.draw(node * spacing, 0);
      boolean same = node > -last;
      for (int name = 0; name < chances.length; name++) {
        double p = given.probability(name, date);
        same &=
            Math.abs(p - chances[name][0]) < NEGLIGIBLE && Math.abs(given.perHazard) < NEGLIGIBLE;
        chances[name][0] = p;
        chances[name][1] = given.perHazard;
        chances[name][2] = given.perBeta;
      }
      // Where every name is certain, nodes differ only in their weights.
      pending += weight * (last == 0 ? 1 : spacing * Normal.density(node * spacing));
      if (!same || node == last || changesAt(given, (node + 1) * spacing, date)) {
        forward(model.severity);
        for (int payoff = 0; payoff < values.length; payoff++) {
          back(payoff, model.severity, pending);
        }
        pending = 0;
      }
    }
  }

  private boolean changesAt(Thresholds.Given given, double x, int date) {
    given.draw(x, 0);
    return IntStream.range(0, chances.length)
        .anyMatch(name -> Math.abs(given.probability(name, date) - chances[name][0]) >= NEGLIGIBLE);
  }

  /** Where a loss falls on the grid; whole if it is so but for rounding. */
  private double position(double loss) {
    double position = loss / step;
    return Math.abs(position - Math.rint(position)) < 1e-7 ? Math.rint(position) : position;
  }

  private void forward(double[] losses) {
    laws[0][0] = 1;
    for (int name = 0; name < chances.length; name++) {
      double position = position(losses[name]);
      int shift = (int) position;
      double p = chances[name][0];
      double[] before = laws[name];
      double[] after = laws[name + 1];
      int from = low[name];
      int to = high[name] + (int) Math.ceil(position);
      Arrays.fill(after, from, to + 2, 0);
      for (int point = from; point <= high[name]; point++) {
        after[point] += (1 - p) * before[point];
        after[point + shift] += p * (shift + 1 - position) * before[point];
        after[point + shift + 1] += p * (position - shift) * before[point];
      }
      while (from < to && after[from] < NEGLIGIBLE) {
        from++;
      }
      while (to > from && after[to] < NEGLIGIBLE) {
        to--;
      }
      low[name + 1] = from;
      high[name + 1] = to;
    }
  }

  private void back(int payoff, double[] losses, double weight) {
    double[] value = values[payoff].clone();
    double[] slope = slopes[payoff].clone();
    int widest = (int) Math.ceil(position(Arrays.stream(losses).max().orElseThrow()));
    for (int name = chances.length - 1; name >= 0; name--) {
      double position = position(losses[name]);
      int shift = (int) position;
      double beyond = position - shift;
      double p = chances[name][0];
      double[] law = laws[name];
      double difference = 0;
      double defaulted = 0;
      // Another name's default or survival reaches one loss beyond the law.
      for (int point = Math.max(0, low[name] - widest),
              to = Math.min(value.length - shift - 2, high[name] + widest);
          point <= to;
          point++) {
        double rise =
            (1 - beyond) * value[point + shift] + beyond * value[point + shift + 1] - value[point];
        double steep = (1 - beyond) * slope[point + shift] + beyond * slope[point + shift + 1];
        double chance = point >= low[name] && point <= high[name] ? law[point] : 0;
        difference += chance * rise;
        defaulted += chance * steep;
        value[point] += p * rise;
        slope[point] += p * (steep - slope[point]);
      }
      byHazard[payoff][name] += weight * difference * chances[name][1];
      byBeta[payoff][name] += weight * difference * chances[name][2];
      byLoss[payoff][name] += weight * defaulted * p;
    }
  }
}
