package dev.cdo2.internal.risk;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.paths.WaterfallSlopes;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every name's risk as the mean of some {@link PathSlopes}, with its standard error. */
final class SlopeRisk implements Slopes, JumpSource {
  /** Figures beside those of {@link Slopes}. A name's tallies start with the lowest. */
  private static final int JUMP = BETA - 1;

  private static final int JUMP_AT_ZERO = BETA - 2;

  /** By tranche and row of the table: the slope of its value. */
  final double[][] byRow;

  private final Position position;
  private final CurveSlopes curves;
  private final Supplier<Slopes> otherwise;
  private final double[] table;

  /** By name and figure from {@link #RECOVERY} on: the change in its hazards. */
  private final double[][][] directions;

  private final Tally[][] tallies;
  private final Tally parallel;
  private final double[][] jumps;
  private final double[][] jumpsAtZero;

  /** The largest loss that the paths give the slopes of. */
  private final double reach;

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

    double error(int tranche) {
      return Math.sqrt(squares[tranche] / count / Math.max(1, count - 1));
    }
  }

  /**
   * The other source serves the spreads of a name that has no slope. Without tables of jumps, the
   * slopes are those of {@link WaterfallSlopes}.
   */
  SlopeRisk(Position position, Supplier<Slopes> otherwise, boolean tables) {
    this.position = position;
    this.otherwise = otherwise;
    ResolvedTrade payoff = position.valuation.payoff();
    curves = new CurveSlopes(position.valuation);
    table = position.table().clone();
    byRow = new double[payoff.tranches][table.length / payoff.tranches];
    IntStream.range(0, payoff.tranches).forEach(t -> position.slopes(t, table, byRow[t]));
    directions =
        IntStream.range(0, payoff.names).mapToObj(this::directions).toArray(double[][][]::new);
    tallies =
        Arrays.stream(directions)
            .map(
                own ->
                    Stream.generate(() -> new Tally(payoff.tranches))
                        .limit((long) own.length + RECOVERY - JUMP_AT_ZERO)
                        .toArray(Tally[]::new))
            .toArray(Tally[][]::new);
    parallel = new Tally(payoff.tranches);
    jumps = new double[tables ? payoff.names : 0][table.length];
    jumpsAtZero = new double[jumps.length][table.length];
    reach = tables ? Double.POSITIVE_INFINITY : WaterfallSlopes.reach(payoff);
  }

  private double[][] directions(int name) {
    int quotes =
        position.valuation.market().quoteCount(position.valuation.payoff().marketIndex[name]);
    return IntStream.range(RECOVERY, quotes > 1 ? quotes : 0)
        .mapToObj(
            figure ->
                (figure == RECOVERY ? curves.perRecovery(name) : curves.perBp(name, figure))
                    .clone())
        .toArray(double[][]::new);
  }

  private Tally tally(int name, int figure) {
    return name == ALL ? parallel : tallies[name][figure - JUMP_AT_ZERO];
  }

  void add(PathSlopes slopes) {
    IntStream.range(0, tallies.length).forEach(name -> add(slopes, name));
    parallel.add(
        t ->
            IntStream.range(0, tallies.length)
                .mapToDouble(
                    name ->
                        CurveSlopes.dot(
                            slopes.gradients[t], name, directions[name][SPREAD - RECOVERY]))
                .sum());
  }

  private void add(PathSlopes slopes, int name) {
    Gradient[] gradients = slopes.gradients;
    if (jumps.length == 0) {
      tally(name, JUMP).add(t -> gradients[t].jumps().change(name, false));
      tally(name, JUMP_AT_ZERO).add(t -> gradients[t].jumps().change(name, true));
    } else {
      addJump(slopes.jumps[name], jumps[name], tally(name, JUMP));
      addJump(slopes.jumpsAtZero[name], jumpsAtZero[name], tally(name, JUMP_AT_ZERO));
    }
    tally(name, BETA).add(t -> gradients[t].beta[name]);
    tally(name, RECOVERY).add(t -> curves.recovery(gradients[t], name, directions[name][0]));
    for (int figure = SPREAD; figure < RECOVERY + directions[name].length; figure++) {
      double[] direction = directions[name][figure - RECOVERY];
      tally(name, figure).add(t -> CurveSlopes.dot(gradients[t], name, direction));
    }
  }

  private void addJump(double[] jump, double[] sum, Tally tally) {
    Arrays.setAll(sum, i -> sum[i] + jump[i]);
    tally.add(
        t ->
            IntStream.range(0, byRow[t].length)
                .mapToDouble(row -> byRow[t][row] * jump[row * byRow.length + t])
                .sum());
  }

  private boolean covers(int name, int figure) {
    double[] loss = position.valuation.market().state.loss;
    return name == ALL
        ? curves.coversAll() && Arrays.stream(loss).allMatch(each -> each <= reach)
        : loss[name] <= reach && (figure < SPREAD || curves.covers(name));
  }

  @Override
  public double value(int tranche, int name, int figure) {
    return covers(name, figure)
        ? tally(name, figure).mean[tranche]
        : otherwise.get().value(tranche, name, figure);
  }

  @Override
  public double standardError(int tranche, int name, int figure) {
    return covers(name, figure)
        ? tally(name, figure).error(tranche)
        : otherwise.get().standardError(tranche, name, figure);
  }

  /**
   * The value is that of the table after the jump, and its error that of the part which is linear
   * in the jump.
   */
  @Override
  public @Nullable Estimate jump(int name, boolean atZero) {
    if (atZero && position.valuation.payoff().isBasket()) {
      return null;
    }
    Tally tally = tally(name, atZero ? JUMP_AT_ZERO : JUMP);
    double[] errors = IntStream.range(0, byRow.length).mapToDouble(tally::error).toArray();
    if (jumps.length == 0) {
      FactorModel model = position.valuation.market().model;
      double[] values = position.afterDefault(name, atZero, t -> tally.mean[t]);
      return (atZero ? model.severityAtZero(name) : model.severity[name]) <= reach
              && Arrays.stream(values).allMatch(Double::isFinite)
          ? new Estimate(values, errors)
          : null;
    }
    double[] sum = (atZero ? jumpsAtZero : jumps)[name];
    double[] after =
        IntStream.range(0, table.length)
            .mapToDouble(i -> table[i] + sum[i] / parallel.count)
            .toArray();
    return new Estimate(position.afterDefault(name, atZero, after), errors);
  }
}
