package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.lattice.PoolPlan;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.law.ClassLattice;
import dev.cdo2.simd.law.StepSlopes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the pools' blocks share, as they run one after another on a panel. */
final class Workspace implements AutoCloseable {

  final NameProbabilities names;

  /** By leaf: the plan and the law of its pool's count of steps, unless it goes by cumulants. */
  private final @Nullable PoolLattice[] lattices;

  private final @Nullable ClassLattice[] counts;

  /** A row for each strike, 0 between blocks. */
  final MemorySegment puts;

  /** By count n: sqrt(n), kept above 0. */
  final double[] roots;

  /**
   * By strike of the leaf in hand: the strike in steps; and the weights in its capped loss of the
   * put and of the mean.
   */
  final double[] strikes;

  final double[] ofPut;
  final double[] ofMean;

  /** For an adjoint: a row for each name, and the reverse pass that adds to it. */
  final MemorySegment byProbability;

  final StepSlopes slopes;

  /**
   * For an adjoint under a skew: by leaf and strike, the slope so far on this date; otherwise
   * empty.
   */
  double[][] byStrike = new double[0][];

  int date;
  private final ConvolutionPlan plan;

  Workspace(Columns columns, ConvolutionPlan plan) {
    this.plan = plan;
    names = new NameProbabilities(columns, plan.payoff, plan.model);
    int mostCounts =
        1
            + plan.leaves.stream()
                .filter(leaf -> !leaf.plan.byCumulants)
                .mapToInt(leaf -> leaf.plan.allSteps())
                .max()
                .orElse(0);
    int mostStrikes =
        plan.leaves.stream().mapToInt(leaf -> leaf.weights[0].length).max().orElseThrow();
    lattices = new PoolLattice[plan.leaves.size()];
    counts = new ClassLattice[lattices.length];
    for (int i = 0; i < lattices.length; i++) {
      PoolPlan pool = plan.leaves.get(i).plan;
      if (!pool.byCumulants) {
        PoolLattice lattice = pool.lattice(plan.model);
        lattices[i] = lattice;
        counts[i] = new ClassLattice(columns, lattice, names);
      }
    }
    puts = columns.rows(mostStrikes);
    roots =
        IntStream.range(0, mostCounts)
            .mapToDouble(n -> Math.sqrt(Math.max(n, ConvolutionPlan.TINY)))
            .toArray();
    strikes = new double[mostStrikes];
    ofPut = new double[mostStrikes];
    ofMean = new double[mostStrikes];
    byProbability = columns.rows(plan.payoff.names);
    slopes = new StepSlopes(columns, names, mostCounts, byProbability);
  }

  void refresh() {
    names.refresh();
    plan.refresh();
    for (ClassLattice each : counts) {
      if (each != null) {
        each.refresh();
      }
    }
  }

  /** The law of a leaf's count of steps on the row in hand, up to a count or to where it ends. */
  ClassLattice counts(int leaf, int most) {
    PoolLattice lattice = Objects.requireNonNull(lattices[leaf]);
    ClassLattice law = Objects.requireNonNull(counts[leaf]);
    lattice.limit(most);
    law.run(lattice.classes);
    return law;
  }

  int indexOf(Leaf leaf) {
    return plan.leaves.indexOf(leaf);
  }

  void takeStrikes(Leaf leaf) {
    double[] inMoney = leaf.strikes(date);
    double perStep = 1 / leaf.plan.step;
    for (int k = 0; k < inMoney.length; k++) {
      strikes[k] = inMoney[k] * perStep;
      boolean passed = leaf.plan.passes(inMoney[k]);
      ofMean[k] = passed || leaf.plan.reaches(inMoney[k]) ? 0 : 1;
      ofPut[k] = passed ? 0 : ofMean[k] - 1;
    }
  }

  /** Makes room for an adjoint on the market last refreshed; false if it needs too much. */
  boolean reserve() {
    long rows = 0;
    for (int i = 0; i < plan.leaves.size(); i++) {
      Leaf leaf = plan.leaves.get(i);
      rows =
          Math.max(
              rows,
              leaf.plan.byCumulants
                  ? 0
                  : (leaf.plan.names.length + 1L) * (leaf.mostStepsEver() + 1));
    }
    return slopes.reserve(rows);
  }

  @Override
  public void close() {
    slopes.close();
  }

  /**
   * The highest count that matters on this panel, from a {@link CappedLossBlock}'s operands and the
   * strikes just taken. A marked-down loss has no lower bound, so that is the last count whose
   * triangle is below a strike, or the last that is at all likely.
   */
  int mostSteps(Leaf leaf, MemorySegment rows, int[] operands) {
    if (plan.fixedLosses) {
      return leaf.mostSteps(date);
    }
    double highest = 0;
    for (int k = 0; k < leaf.weights[0].length; k++) {
      highest = Math.max(highest, -ofPut[k] * strikes[k]);
    }
    double most = 0;
    for (long node = 0; node < ROW; node++) {
      double base = get(rows, operands[CappedLossBlock.BASE] + node);
      double slope = Math.max(1e-100, get(rows, operands[CappedLossBlock.SLOPE] + node));
      double width = get(rows, operands[CappedLossBlock.WIDTH] + node);
      double root =
          (width + Math.sqrt(width * width + 4 * slope * Math.max(0, highest - base)))
              / (2 * slope);
      double mean = Math.abs(get(rows, operands[CappedLossBlock.MEAN] + node) - base) / slope;
      most =
          Math.max(
              most,
              slope < 1e-9
                  ? Integer.MAX_VALUE
                  : Math.min(
                      root * root,
                      mean
                          + 7 * Math.sqrt(mean * leaf.plan.largestStep)
                          + 7 * leaf.plan.largestStep));
    }
    return (int) Math.min(leaf.mostSteps(date), most);
  }
}
