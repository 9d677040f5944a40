package dev.cdo2.simd.law;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.simd.names.OutcomeChances;
import dev.cdo2.simd.names.OutcomeKernels;
import dev.cdo2.simd.names.Taps;
import java.util.Arrays;

/**
 * The reverse pass of a {@link OutcomeLaw} on cells. An outcome's slope is the law before its name,
 * against what that outcome adds to the payoff after it. Only one block of names' laws is kept at
 * once, and built again from the block's first. Its buffers grow to the most cells that it has met.
 */
final class OutcomeAdjoint {
  private static final int NODES = Panel.NODES;
  private static final int BLOCK = OutcomeChances.BLOCK;
  private static final double[] NONE = {};

  private final OutcomeChances chances;
  private final OutcomeSums sums;
  private final OutcomeKernels math;
  private final Taps taps;
  private final double[] written = new double[Cells.MOST_IN_REVERSE];
  private final double[] weights = new double[8];
  private final double[] row = new double[NODES];
  private final double[] zeros = new double[NODES];

  /** By node: the payoff's multiple of the loss, times the node's weight. */
  private final double[] ofLoss = new double[NODES];

  /**
   * For the name in hand, a row for each tap: the payoff's mean after that move. And for each
   * outcome, the slopes in its chance and in its value.
   */
  private final double[] means;

  private final double[] byChance;
  private final double[] byValue;

  /**
   * The laws before each of a block's names and after the last, and then that at the start of each
   * block.
   */
  private double[] laws = NONE;

  private double[] values = NONE;
  private double[] earlier = NONE;
  private int cells;
  private double unit;

  OutcomeAdjoint(OutcomeChances chances, OutcomeSums sums, OutcomeKernels math) {
    this.chances = chances;
    this.sums = sums;
    this.math = math;
    taps = sums.taps;
    means = new double[taps.weights.length];
    byChance = new double[(chances.most + 1) * NODES];
    byValue = new double[chances.most + 1];
  }

  void addSlopes(Cells wanted, PoolLaw.Payoff payoff, double[] nodeWeights) {
    jumps(wanted, payoff, nodeWeights, NONE, NONE);
  }

  /**
   * Keeps the slopes of a mean from its first four derivatives in a shift. Those of the mean
   * without a name are these, divided by the series of its moments.
   */
  void addSlopes(double[] derivatives) {
    for (int from = 0; from < chances.count; from += BLOCK) {
      for (int i = 0, size = chances.load(from); i < size; i++) {
        int first = chances.firstOutcome[i];
        int count = chances.firstOutcome[i + 1] - first;
        Arrays.fill(byValue, 0);
        for (int node = 0; node < NODES; node++) {
          double m1 = 0;
          double m2 = 0;
          double m3 = 0;
          for (int s = first; s < first + count; s++) {
            double v = chances.value[s];
            double term = chances.chance(i, s, node) * v;
            m1 += term;
            m2 += term * v / 2;
            m3 += term * v * v * (1.0 / 6);
          }
          double f4 = derivatives[3 * NODES + node];
          double f3 = derivatives[2 * NODES + node] - m1 * f4;
          double f2 = derivatives[NODES + node] - m1 * f3 - m2 * f4;
          double f1 = derivatives[node] - m1 * f2 - m2 * f3 - m3 * f4;
          for (int s = 0; s < count; s++) {
            double v = chances.value[first + s];
            byChance[s * NODES + node] =
                v * (f1 + v / 2 * (f2 + v * (1.0 / 3) * (f3 + v / 4 * f4)));
            byValue[s] +=
                chances.chance(i, first + s, node)
                    * (f1 + v * (f2 + v / 2 * (f3 + v * (1.0 / 3) * f4)));
          }
        }
        chances.addSlopes(i, byChance, byValue);
      }
    }
  }

  /** Writes each name's jumps; or with no room for those, keeps its slopes. */
  void jumps(
      Cells wanted, PoolLaw.Payoff payoff, double[] nodeWeights, double[] out, double[] atZero) {
    Arrays.fill(out, 0);
    Arrays.fill(atZero, 0);
    start(wanted, payoff, nodeWeights);
    for (int from = (chances.count - 1) / BLOCK * BLOCK;
        from >= 0 && chances.count > 0;
        from -= BLOCK) {
      for (int i = build(from) - 1; i >= 0; i--) {
        int name = chances.names[from + i];
        sums.tapsOnCells(i, unit, cells);
        math.convolve(taps, -1, values, 0, cells, earlier, 0, cells);
        for (int m = 0; m < 8 && out.length > 0; m++) {
          taps.add(
              OutcomeSums.weigh(
                      m < 4 ? chances.model.severity[name] : chances.model.severityAtZero(name),
                      unit,
                      cells,
                      weights)
                  + m % 4,
              0,
              zeros);
        }
        math.correlate(taps, laws, i * cells * NODES, values, cells, means);
        double expected = readOutcomes(i);
        if (out.length == 0) {
          chances.addSlopes(i, byChance, byValue);
        } else {
          out[name] = tried(chances.model.severity[name]) - expected;
          atZero[name] = tried(chances.model.severityAtZero(name)) - expected;
        }
        double[] after = values;
        values = earlier;
        earlier = after;
      }
    }
  }

  /** Takes the weighted payoff, and keeps the law at the start of each block. */
  private void start(Cells wanted, PoolLaw.Payoff payoff, double[] nodeWeights) {
    cells = Math.max(1, wanted.most());
    unit = wanted.unit;
    int size = cells * NODES;
    if (values.length < size) {
      values = new double[Math.min(2 * size, Cells.MOST_IN_REVERSE * NODES)];
      earlier = new double[values.length];
      laws = new double[(BLOCK + 2 + chances.names.length / BLOCK) * values.length];
    }
    for (int node = 0; node < NODES; node++) {
      ofLoss[node] = nodeWeights[node] * payoff.write(node, unit, wanted.count[node], written);
      for (int k = 0; k < cells; k++) {
        values[k * NODES + node] = k < wanted.count[node] ? nodeWeights[node] * written[k] : 0;
      }
    }
    Arrays.fill(laws, (BLOCK + 1) * size, (BLOCK + 2) * size, 0);
    Arrays.fill(laws, (BLOCK + 1) * size, (BLOCK + 1) * size + NODES, 1);
    for (int from = 0; from + BLOCK < chances.count; from += BLOCK) {
      System.arraycopy(laws, build(from) * size, laws, (BLOCK + 2 + from / BLOCK) * size, size);
    }
  }

  /** Writes the laws of the block that starts at a name, and returns its size. */
  private int build(int from) {
    int size = cells * NODES;
    System.arraycopy(laws, (BLOCK + 1 + from / BLOCK) * size, laws, 0, size);
    int count = chances.load(from);
    for (int i = 0; i < count; i++) {
      sums.tapsOnCells(i, unit, cells);
      math.convolve(taps, 1, laws, i * size, cells, laws, (i + 1) * size, cells);
    }
    return count;
  }

  /**
   * Writes the slopes of one of the block's names, and returns what it is expected to add to the
   * payoff.
   */
  private double readOutcomes(int i) {
    double expected = 0;
    for (int s = 0, step = chances.firstOutcome[i];
        step < chances.firstOutcome[i + 1];
        s++, step++) {
      chances.chance(i, step, row);
      read(chances.value[step], s);
      for (int node = 0; node < NODES; node++) {
        expected += row[node] * byChance[s * NODES + node];
      }
    }
    return expected;
  }

  /**
   * Writes to a slot what a loss adds at each node, and its slope under the chances in {@link
   * #row}.
   */
  private void read(double loss, int slot) {
    int first = OutcomeSums.weigh(loss, unit, cells, weights);
    byValue[slot] = 0;
    for (int node = 0; node < NODES; node++) {
      byChance[slot * NODES + node] = ofLoss[node] * loss - means[node];
      byValue[slot] += row[node] * ofLoss[node];
    }
    for (int m = 0; m < 4; m++) {
      int tap = 0;
      while (taps.shifts[tap] != first + m) {
        tap++;
      }
      for (int node = 0; node < NODES; node++) {
        byChance[slot * NODES + node] += weights[m] * means[tap * NODES + node];
        byValue[slot] += row[node] * weights[4 + m] / unit * means[tap * NODES + node];
      }
    }
  }

  /** What a certain loss would add to the payoff. */
  private double tried(double loss) {
    read(loss, chances.most);
    double sum = 0;
    for (int node = 0; node < NODES; node++) {
      sum += byChance[chances.most * NODES + node];
    }
    return sum;
  }
}
