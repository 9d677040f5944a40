package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.SectorNodes;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.internal.spi.PoolInputs;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A CDO-squared's pools under sectors. Each child has its pool's own law. A pool's loss is its
 * names' own noise, in which the groups are independent, plus a part for each sector: the move of
 * its mean loss in that sector with the sector's variable. Every pool's moves in one sector are
 * taken to be in proportion.
 */
public final class SectorPools implements PoolInputs {
  private static final int NODES = Panel.NODES;
  private static final double TINY = 1e-30;

  private final ConvolutionPlan plan;
  private final List<SectorLeaf> leaves;
  private final SectorNodes nodes;
  private final PartSums sums;
  private final int sectors;

  /** Where each leaf's capped losses start, and then the groups' cumulants. */
  private final int[] firstCapped;

  private final int firstLoading;

  /** The names that one group has in one sector. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Piece(int group, int sector, int[] names) {}

  private final Piece[] pieces;

  /** By leaf and group. */
  private final double[][] shares;

  /**
   * By node of the sectors' variable, on the date in hand: each group's two cumulants, and each
   * leaf's mean in each sector. They are laid out as the inputs that they give, and the slopes in
   * them likewise.
   */
  private final double[] values;

  private final double[] byValue;

  /** The inputs last written; and for each loading, the mean about which it was taken. */
  private double[] inputs = {};

  private final double[] centres;
  private final int[] live;
  private final double[] ones;
  private final double[] cumulants = new double[4 * NODES];
  private int date = -1;

  /** The plan's model is that of the common factor. */
  public SectorPools(EngineBackend on, ConvolutionPlan plan, double tolerance) {
    this.plan = plan;
    ResolvedTrade payoff = plan.payoff;
    leaves = plan.leaves.stream().map(leaf -> new SectorLeaf(on, plan, leaf, tolerance)).toList();
    nodes = new SectorNodes(plan.model, payoff.size);
    sectors = nodes.members.length;
    pieces =
        IntStream.range(0, sectors)
            .boxed()
            .flatMap(
                sector ->
                    Arrays.stream(nodes.members[sector])
                        .boxed()
                        .collect(
                            Collectors.groupingBy(
                                name -> payoff.groupOf(name).from,
                                TreeMap::new,
                                Collectors.toList()))
                        .values()
                        .stream()
                        .map(
                            names ->
                                new Piece(
                                    Arrays.asList(payoff.nameGroups)
                                        .indexOf(payoff.groupOf(names.getFirst())),
                                    sector,
                                    names.stream().mapToInt(name -> name).toArray())))
            .toArray(Piece[]::new);
    live = new int[Arrays.stream(pieces).mapToInt(piece -> piece.names.length).max().orElseThrow()];
    sums = on.partSums(nodes.model, live.length);
    ones = DoubleStream.generate(() -> 1).limit(4L * live.length).toArray();
    shares = IntStream.range(0, leaves.size()).mapToObj(plan::shares).toArray(double[][]::new);
    firstCapped = new int[leaves.size() + 1];
    Arrays.setAll(
        firstCapped,
        a -> a == 0 ? 0 : firstCapped[a - 1] + plan.leaves.get(a - 1).strikes(0).length);
    firstLoading = firstCapped[leaves.size()] + 2 * payoff.nameGroups.length;
    values = new double[count() * nodes.count];
    byValue = values.clone();
    centres = new double[count() * NODES];
  }

  @Override
  public int count() {
    return firstLoading + 2 * leaves.size() * sectors;
  }

  @Override
  public int parts() {
    return sectors;
  }

  @Override
  public int capped(int leaf, int strike) {
    return firstCapped[leaf] + strike;
  }

  @Override
  public int ofGroup(int group, int order) {
    return firstCapped[leaves.size()] + 2 * group + order - 2;
  }

  @Override
  public int ofPart(int leaf, int part, int order) {
    return firstLoading + 2 * (leaf * sectors + part) + order - 2;
  }

  @Override
  public void refresh() {
    plan.refresh();
    for (int a = 0; a < leaves.size(); a++) {
      leaves.get(a).refresh();
    }
    date = -1;
  }

  @Override
  public void survey(int wanted, double[] factors) {
    for (int a = 0; a < leaves.size(); a++) {
      SectorLeaf leaf = leaves.get(a);
      leaf.place(wanted, factors);
      for (int node = 0; node < NODES; node++) {
        plan.surveyed(a, node, leaf.lattice.certain + leaf.mean[node], leaf.variance[node]);
      }
    }
  }

  /** Takes a piece's names that have not defaulted. */
  private void select(Piece piece) {
    int count = 0;
    for (int name : piece.names) {
      if (!plan.model.state.defaulted.get(name)) {
        live[count++] = name;
      }
    }
    sums.select(live, count);
  }

  private void turnTo(int wanted) {
    date = wanted;
    Arrays.fill(values, 0);
    double perCell = 1 / plan.cell;
    for (Piece piece : pieces) {
      select(piece);
      for (int first = 0; first < nodes.count; first += NODES) {
        sums.place(date, nodes.row(first));
        Arrays.fill(cumulants, 0);
        sums.addCumulants(ones, cumulants);
        add(
            perCell * perCell,
            cumulants,
            NODES,
            values,
            ofGroup(piece.group, 2) * nodes.count + first);
        add(
            perCell * perCell * perCell,
            cumulants,
            2 * NODES,
            values,
            ofGroup(piece.group, 3) * nodes.count + first);
        for (int a = 0; a < shares.length; a++) {
          add(
              perCell * shares[a][piece.group],
              cumulants,
              0,
              values,
              ofPart(a, piece.sector, 2) * nodes.count + first);
        }
      }
    }
  }

  /** Adds a multiple of one row to another. */
  private static void add(double multiple, double[] from, int fromAt, double[] to, int toAt) {
    for (int i = 0; i < NODES && multiple != 0; i++) {
      to[toAt + i] += multiple * from[fromAt + i];
    }
  }

  @Override
  public void write(int wanted, double[] factors, double[] out) {
    if (wanted != date) {
      turnTo(wanted);
    }
    inputs = out;
    Arrays.fill(out, 0);
    Arrays.fill(centres, 0);
    for (int a = 0; a < leaves.size(); a++) {
      leaves.get(a).place(date, factors);
      leaves.get(a).write(1 / plan.cell, out, firstCapped[a] * NODES);
    }
    nodes.weigh(factors);
    for (int input = ofGroup(0, 2); input < firstLoading; input++) {
      nodes.addMean(values, input * nodes.count, out, input * NODES);
    }
    for (int input = firstLoading; input < count(); input += 2) {
      nodes.addMean(values, input * nodes.count, centres, input * NODES);
      for (int lane = 0, at = input * NODES; lane < NODES; lane++, at++) {
        double second = TINY;
        double third = 0;
        for (int node = nodes.from; node < nodes.to; node++) {
          double move = values[input * nodes.count + node] - centres[at];
          double square = nodes.weights[node * NODES + lane] * move * move;
          second += square;
          third += square * move;
        }
        out[at] = Math.sqrt(second);
        out[at + NODES] = Math.cbrt(third);
      }
    }
  }

  @Override
  public void passBack(double[] slopes) {
    for (int a = 0; a < leaves.size(); a++) {
      leaves.get(a).passBack(1 / plan.cell, slopes, firstCapped[a] * NODES);
    }
    for (int node = nodes.from; node < nodes.to; node++) {
      for (int input = ofGroup(0, 2); input < firstLoading; input++) {
        byValue[input * nodes.count + node] += nodes.passBack(node, slopes, input * NODES);
      }
      for (int input = firstLoading; input < count(); input += 2) {
        for (int lane = 0, at = input * NODES; lane < NODES; lane++, at++) {
          double move = values[input * nodes.count + node] - centres[at];
          double deviation = inputs[at];
          double root = inputs[at + NODES];
          // Where the skewness passes 0, its cube root has no slope to speak of.
          double byThird =
              slopes[at + NODES]
                  * (move * move - deviation * deviation)
                  / (root * root + 1e-4 * deviation * deviation);
          byValue[input * nodes.count + node] +=
              nodes.weights[node * NODES + lane] * (slopes[at] * move / deviation + byThird);
        }
      }
    }
  }

  /**
   * The slope in a pool's k-th cumulant is that of a mean whose k-th derivative in a shift is k!
   * times as much.
   */
  @Override
  public void finishDate(int wanted, Gradient out) {
    for (int a = 0; a < leaves.size(); a++) {
      leaves.get(a).finishDate(date, out);
    }
    double perCell = 1 / plan.cell;
    for (Piece piece : pieces) {
      select(piece);
      for (int first = 0; first < nodes.count; first += NODES) {
        Arrays.fill(cumulants, 0);
        add(
            2 * perCell * perCell,
            byValue,
            ofGroup(piece.group, 2) * nodes.count + first,
            cumulants,
            NODES);
        add(
            6 * perCell * perCell * perCell,
            byValue,
            ofGroup(piece.group, 3) * nodes.count + first,
            cumulants,
            2 * NODES);
        for (int a = 0; a < shares.length; a++) {
          add(
              perCell * shares[a][piece.group],
              byValue,
              ofPart(a, piece.sector, 2) * nodes.count + first,
              cumulants,
              0);
        }
        sums.place(date, nodes.row(first));
        sums.keepSlopes(cumulants);
      }
    }
    sums.moveSlopesTo(out);
    Arrays.fill(byValue, 0);
  }

  @Override
  public void close() {
    leaves.forEach(SectorLeaf::close);
    sums.close();
  }
}
