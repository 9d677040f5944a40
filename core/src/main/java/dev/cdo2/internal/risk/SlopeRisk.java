package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every name's risk as the mean of some {@link PathSlopes}, with its standard error if there are
 * several.
 */
final class SlopeRisk implements NameRisk {
  /** A name's figures in turn; its quotes' come last. */
  private static final int JUMP = 0;

  private static final int BETA = 1;
  private static final int RECOVERY = 2;
  private static final int SPREAD = 3;

  /** By tranche and row of the table: the slope of its value. */
  final double[][] byRow;

  private final Position position;
  private final CurveSlopes curves;
  private final NameRisk otherwise;
  private final double[] table;

  /** By name and figure from {@link #RECOVERY} on: the change in its hazards. */
  private final double[][][] directions;

  private final Tally[][] tallies;
  private final Tally parallel;
  private final double[][] jumps;

  /** Running means and sums of squared deviations, by tranche (Welford). */
  private static final class Tally {
    final double[] mean;
    final double[] squares;
    int count;

    Tally(int tranches) {
      mean = new double[tranches];
      squares = new double[tranches];
    }

    void add(IntToDoubleFunction sample) {
      count++;
      for (int t = 0; t < mean.length; t++) {
        double gap = sample.applyAsDouble(t) - mean[t];
        mean[t] += gap / count;
        squares[t] += gap * gap * (count - 1) / count;
      }
    }

    Estimate estimate() {
      return new Estimate(
          mean,
          Arrays.stream(squares)
              .map(sum -> Math.sqrt(sum / count / Math.max(1, count - 1)))
              .toArray());
    }
  }

  /** The other source serves the spreads of a name that has no slope. */
  SlopeRisk(Position position, NameRisk otherwise) {
    this.position = position;
    this.otherwise = otherwise;
    ResolvedTrade payoff = position.valuation.payoff();
    curves = new CurveSlopes(position.valuation);
    table = position.table().clone();
    byRow = new double[payoff.tranches][table.length / payoff.tranches];
    IntStream.range(0, payoff.tranches).forEach(t -> position.slopes(t, table, byRow[t]));
    directions =
        IntStream.range(0, payoff.names)
            .mapToObj(
                name -> {
                  int quotes = position.valuation.market().quoteCount(payoff.marketIndex[name]);
                  return IntStream.range(Shock.EVERY_QUOTE - 1, quotes > 1 ? quotes : 0)
                      .mapToObj(
                          quote ->
                              (quote < Shock.EVERY_QUOTE
                                      ? curves.perRecovery(name)
                                      : curves.perBp(name, quote))
                                  .clone())
                      .toArray(double[][]::new);
                })
            .toArray(double[][][]::new);
    tallies =
        Arrays.stream(directions)
            .map(
                own ->
                    Stream.generate(() -> new Tally(payoff.tranches))
                        .limit(RECOVERY + (long) own.length)
                        .toArray(Tally[]::new))
            .toArray(Tally[][]::new);
    parallel = new Tally(payoff.tranches);
    jumps = new double[payoff.names][table.length];
  }

  void add(PathSlopes slopes) {
    Gradient[] gradients = slopes.gradients;
    IntStream.range(0, tallies.length)
        .forEach(
            name -> {
              double[] jump = slopes.jumps[name];
              Arrays.setAll(jumps[name], i -> jumps[name][i] + jump[i]);
              tallies[name][JUMP].add(
                  t ->
                      IntStream.range(0, byRow[t].length)
                          .mapToDouble(row -> byRow[t][row] * jump[row * byRow.length + t])
                          .sum());
              tallies[name][BETA].add(t -> gradients[t].beta[name]);
              tallies[name][RECOVERY].add(
                  t -> curves.recovery(gradients[t], name, directions[name][0]));
              for (int figure = SPREAD; figure < tallies[name].length; figure++) {
                double[] direction = directions[name][figure - RECOVERY];
                tallies[name][figure].add(t -> CurveSlopes.dot(gradients[t], name, direction));
              }
            });
    parallel.add(
        t ->
            IntStream.range(0, tallies.length)
                .mapToDouble(
                    name ->
                        CurveSlopes.dot(gradients[t], name, directions[name][SPREAD - RECOVERY]))
                .sum());
  }

  @Override
  public Estimate spread(int name, int quote) {
    return curves.covers(name)
        ? tallies[name][SPREAD + quote - Shock.EVERY_QUOTE].estimate()
        : otherwise.spread(name, quote);
  }

  @Override
  public Estimate recovery(int name) {
    return tallies[name][RECOVERY].estimate();
  }

  @Override
  public Estimate beta(int name) {
    return tallies[name][BETA].estimate();
  }

  /**
   * The value is that of the table after the jump, and its error that of the part which is linear
   * in the jump.
   */
  @Override
  public Estimate jumpToDefault(int name) {
    double[] after =
        IntStream.range(0, table.length)
            .mapToDouble(i -> table[i] + jumps[name][i] / parallel.count)
            .toArray();
    return new Estimate(
        position.afterDefault(name, after), tallies[name][JUMP].estimate().standardError());
  }

  @Override
  public Estimate parallel() {
    return IntStream.range(0, tallies.length).allMatch(curves::covers)
        ? parallel.estimate()
        : otherwise.parallel();
  }
}
