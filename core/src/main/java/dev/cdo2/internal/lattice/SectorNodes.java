package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Sectors;
import java.util.Arrays;
import java.util.Objects;

/**
 * The even nodes of a sector's variable, on which its names' laws are worked out once for each
 * date, and their weights given the common factor. Every sector has the same nodes, and they depend
 * on the trade and the two correlations alone. It allocates nothing.
 */
public final class SectorNodes {
  private static final int NODES = Panel.NODES;
  private static final double LOWEST = -7.5;
  private static final double HIGHEST = 6;
  private static final int MOST = 256 * NODES;

  /** Weights are 0 past so many deviations. */
  private static final double REACH = 6.5;

  /** The widest step, and that as a share of each distance over which something turns. */
  private static final double WIDEST = 0.45;

  private static final double OF_DEVIATION = 0.75;
  private static final double OF_A_NAME = 0.6;
  private static final double OF_NOISE = 1.6;

  /** The names given their sector's variable, which is this model's factor. */
  public final FactorModel model;

  /** By sector: its names. */
  public final int[][] members;

  /** In whole rows. */
  public final int count;

  /**
   * A row for each node, by the row of the common factor last {@linkplain #weigh weighed}; and the
   * range of the nodes that have any weight.
   */
  public final double[] weights;

  public int from;
  public int to;

  private final double step;

  /** The variable's mean for 1 of the common factor, and its deviation given that. */
  private final double loading;

  private final double deviation;
  private final double[] row = new double[NODES];

  /** For the names of a model that has sectors, with their sizes. */
  public SectorNodes(FactorModel common, double[] sizes) {
    Sectors sectors = Objects.requireNonNull(common.state.sectors);
    model = common.flat(common.state, sectors.within());
    members = sectors.members();
    // The names' own risks blur the largest sector's loss by about this much of its variable.
    double largest =
        Arrays.stream(members)
            .mapToDouble(names -> Arrays.stream(names).mapToDouble(name -> sizes[name]).sum())
            .max()
            .orElseThrow();
    double noise = Math.sqrt(Arrays.stream(sizes).map(size -> size * size).sum()) / largest;
    double turn = Math.sqrt(1 / sectors.within() - 1) * Math.min(OF_A_NAME, OF_NOISE * noise);
    double given = Math.sqrt(1 - sectors.between() / sectors.within());
    double wanted = Math.min(WIDEST, Math.min(turn, OF_DEVIATION * given));
    count = (int) Math.min(MOST, Math.ceil(((HIGHEST - LOWEST) / wanted + 1) / NODES) * NODES);
    step = (HIGHEST - LOWEST) / (count - 1);
    deviation = Math.max(given, step / OF_DEVIATION);
    loading = Math.sqrt(1 - deviation * deviation);
    weights = new double[count * NODES];
  }

  /** Whether some sectors turn gently enough for such nodes. */
  public static boolean serve(Sectors sectors) {
    return sectors.within() <= 0.98;
  }

  /** The row of nodes that starts at one, in an array that is reused. */
  public double[] row(int first) {
    for (int i = 0; i < NODES; i++) {
      row[i] = LOWEST + (first + i) * step;
    }
    return row;
  }

  /**
   * Writes the {@link #weights} for a row of the common factor. What lies beyond an end goes to
   * that end.
   */
  public void weigh(double[] factors) {
    Arrays.fill(weights, from * NODES, to * NODES, 0);
    from = count;
    to = 0;
    double ratio = step / deviation;
    double bend = Math.exp(-ratio * ratio);
    for (int lane = 0; lane < NODES; lane++) {
      double centre = (loading * factors[lane] - LOWEST) / step;
      int first = (int) Math.ceil(centre - REACH / ratio);
      int last = (int) Math.floor(centre + REACH / ratio);
      double z = (first - centre) * ratio;
      double weight = ratio * Normal.density(z);
      double growth = Math.exp(-ratio * (z + ratio / 2));
      for (int node = first; node <= last; node++, weight *= growth, growth *= bend) {
        weights[Math.clamp(node, 0, count - 1) * NODES + lane] += weight;
      }
      from = Math.min(from, Math.clamp(first, 0, count - 1));
      to = Math.max(to, Math.clamp(last, 0, count - 1) + 1);
    }
  }

  /** Adds to a row the mean of some values by node, at each value of the common factor. */
  public void addMean(double[] byNode, int at, double[] out, int outAt) {
    for (int lane = 0; lane < NODES; lane++) {
      double sum = 0;
      for (int node = from; node < to; node++) {
        sum += weights[node * NODES + lane] * byNode[at + node];
      }
      out[outAt + lane] += sum;
    }
  }

  /** The reverse of that: what a row of slopes in the mean gives in one node's value. */
  public double passBack(int node, double[] slopes, int at) {
    double sum = 0;
    for (int lane = 0; lane < NODES; lane++) {
      sum += weights[node * NODES + lane] * slopes[at + lane];
    }
    return sum;
  }
}
