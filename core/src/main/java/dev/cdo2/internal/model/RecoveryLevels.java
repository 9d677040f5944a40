package dev.cdo2.internal.model;

import dev.cdo2.market.Krekel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** {@link Krekel}'s recoveries. On each date a name has an edge for each level. */
public final class RecoveryLevels implements LossShape {
  private final double[] shares;
  private final double lowest;

  /** By level: how far it lies above the lowest, as a share of how far their mean does. */
  private final double[] stretch;

  RecoveryLevels(Krekel model) {
    double[] levels = model.levels();
    shares = model.probabilities();
    lowest = levels[0];
    double mean = IntStream.range(0, levels.length).mapToDouble(s -> levels[s] * shares[s]).sum();
    stretch = Arrays.stream(levels).map(level -> (level - lowest) / (mean - lowest)).toArray();
    Arrays.parallelPrefix(shares, Double::sum);
    shares[shares.length - 1] = 1;
  }

  @Override
  public int edges(int name, int dates) {
    return dates * shares.length;
  }

  @Override
  public int date(int name, int edge) {
    return edge / shares.length;
  }

  @Override
  public double way(int name, int edge) {
    return 1;
  }

  @Override
  public double share(int edge) {
    return shares[edge % shares.length];
  }

  @Override
  public boolean sameEdges(int a, int b) {
    return true;
  }

  @Override
  public int most() {
    return shares.length;
  }

  @Override
  public boolean runsOff() {
    return false;
  }

  private boolean applies(CreditState state, int name) {
    return recovered(state, name, most() - 1) <= size(state, name) * (1 + 1e-12)
        && state.recovered[name] >= lowest * size(state, name);
  }

  private static double size(CreditState state, int name) {
    return state.loss[name] + state.recovered[name];
  }

  private double recovered(CreditState state, int name, int level) {
    double least = lowest * size(state, name);
    return least + stretch[level] * (state.recovered[name] - least);
  }

  @Override
  public void write(CreditState state, int name, int date, Flow flow, Outcomes out) {
    boolean lost = flow == Flow.LOST;
    boolean applies = applies(state, name);
    double size = size(state, name);
    for (int s = applies ? 0 : most() - 1; s < most(); s++) {
      double kept = applies ? recovered(state, name, s) : state.recovered[name];
      double left = size - kept < 1e-12 * size ? 0 : size - kept;
      out.add(
          date * shares.length + s,
          lost ? left : kept,
          (lost ? 1 : -1) * (applies ? stretch[s] : 1));
    }
  }

  @Override
  public double greatest(CreditState state, int name, boolean lost) {
    if (!applies(state, name)) {
      return lost ? state.loss[name] : state.recovered[name];
    }
    return lost
        ? size(state, name) - recovered(state, name, 0)
        : recovered(state, name, most() - 1);
  }

  @Override
  public LossShape of(int[] names) {
    return this;
  }
}
