package dev.cdo2.internal.reference;

import static dev.cdo2.internal.lattice.ConvolutionPlan.EXCESS_IN_MERGES;
import static dev.cdo2.internal.lattice.ConvolutionPlan.EXCESS_IN_PAIRS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.MOST_EXCESS;
import static dev.cdo2.internal.lattice.ConvolutionPlan.TINY;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Steps 2 to 4 of the convolution method, at one node of the factor. Its owner writes the leaves'
 * laws and the pools' cumulants.
 */
final class Merges {
  final LatticeLaw[] leaves;

  /** By group of names: the second and third cumulants of its loss. */
  final double[] second;

  final double[] third;

  /** By leaf and further part: the roots of the same two that its pool gets from that part. */
  final double[][] secondRoots;

  final double[][] thirdRoots;
  final double[][] covariance;
  private final ConvolutionPlan plan;
  private final double[][] shares;
  private final int parts;

  Merges(ConvolutionPlan plan, int parts) {
    this.plan = plan;
    this.parts = parts;
    shares =
        IntStream.range(0, plan.members.size()).mapToObj(plan::shares).toArray(double[][]::new);
    leaves = new LatticeLaw[plan.leaves.size()];
    covariance = new double[leaves.length][leaves.length];
    second = new double[plan.payoff.nameGroups.length];
    third = new double[second.length];
    secondRoots = new double[leaves.length][parts];
    thirdRoots = new double[leaves.length][parts];
  }

  /** Takes a leaf's law from its pool's capped losses. */
  void take(int leaf, double[] capped) {
    leaves[leaf] =
        new LatticeLaw(
            Arrays.stream(plan.leaves.get(leaf).weights)
                .mapToDouble(
                    row ->
                        IntStream.range(0, row.length).mapToDouble(k -> row[k] * capped[k]).sum())
                .toArray());
  }

  /** Writes each tranche's loss. */
  void run(double[] out) {
    for (int a = 0; a < leaves.length; a++) {
      for (int b = 0; b < a; b++) {
        covariance[a][b] = plan.overlap(a, b) || parts > 0 ? covariance(a, b) : 0;
        covariance[b][a] = covariance[a][b];
      }
    }
    IntToDoubleFunction call = calls(plan.members.size() - 1);
    ResolvedTrade payoff = plan.payoff;
    Arrays.setAll(
        out,
        t -> inMoney(call, payoff.attach[t]) - inMoney(call, payoff.attach[t] + payoff.width[t]));
  }

  /** Step 4: the whole's E[(L - strike)+], which is a line between two cells. */
  private double inMoney(IntToDoubleFunction call, double strike) {
    double cell = plan.cell * plan.cellOf(plan.members.size() - 1);
    int below = (int) (strike / cell);
    double share = strike / cell - below;
    return plan.reaches(strike)
        ? cell * ((1 - share) * call.applyAsDouble(below) + share * call.applyAsDouble(below + 1))
        : 0;
  }

  /**
   * How two parts' summed pools depend on each other.
   *
   * @param rho their correlation
   * @param e112 a standardised mixed third cumulant, less that of the copula; likewise the other
   */
  private record Dependence(double rho, double e112, double e122) {}

  private Dependence dependence(int a, int b) {
    double sa = Math.sqrt(cumulant(second, secondRoots, a, a) + TINY);
    double sb = Math.sqrt(cumulant(second, secondRoots, b, b) + TINY);
    double r = cumulant(second, secondRoots, a, b) / (sa * sb);
    double ga = cumulant(third, thirdRoots, a, a, a) / (sa * sa * sa);
    double gb = cumulant(third, thirdRoots, b, b, b) / (sb * sb * sb);
    double e112 = cumulant(third, thirdRoots, a, a, b) / (sa * sa * sb) - r * (2 * ga + r * gb) / 3;
    double e122 = cumulant(third, thirdRoots, a, b, b) / (sa * sb * sb) - r * (2 * gb + r * ga) / 3;
    return new Dependence(
        r,
        Math.clamp(e112, -MOST_EXCESS, MOST_EXCESS),
        Math.clamp(e122, -MOST_EXCESS, MOST_EXCESS));
  }

  /** The joint cumulant of some of the plan's parts. */
  private double cumulant(double[] byGroup, double[][] roots, int... of) {
    double sum = 0;
    for (int g = 0; g < byGroup.length; g++) {
      double term = byGroup[g];
      for (int each : of) {
        term *= shares[each][g];
      }
      sum += term;
    }
    for (int k = 0; k < parts; k++) {
      double term = 1;
      for (int each : of) {
        double root = 0;
        for (int leaf : plan.members.get(each)) {
          root += roots[leaf][k];
        }
        term *= root;
      }
      sum += term;
    }
    return sum;
  }

  /** Step 2, the J x J loop. */
  private double covariance(int a, int b) {
    Dependence pools = dependence(a, b);
    return new JoinedLaws(
            leaves[a],
            leaves[b],
            EXCESS_IN_PAIRS * pools.e112,
            EXCESS_IN_PAIRS * pools.e122,
            plan.areClose(a, b))
        .covariance(pools.rho);
  }

  /** Step 3: a part's E[(L - k)+], in its own cells. */
  private IntToDoubleFunction calls(int part) {
    if (part < leaves.length) {
      return leaves[part]::call;
    }
    ConvolutionPlan.Merge merge = plan.merges.get(part - leaves.length);
    LatticeLaw a = onLattice(merge.first(), merge.cell());
    LatticeLaw b = onLattice(merge.second(), merge.cell());
    Dependence pools = dependence(merge.first(), merge.second());
    JoinedLaws joined =
        new JoinedLaws(
            a, b, EXCESS_IN_MERGES * pools.e112, EXCESS_IN_MERGES * pools.e122, merge.close());
    double rho =
        joined.correlation(
            summed(merge.first(), merge.second()) / merge.cell() / merge.cell(), pools.rho);
    return plan.isDifference(merge)
        ? k -> joined.callOnDifference(k, rho)
        : k -> joined.callOnSum(k, rho);
  }

  private LatticeLaw onLattice(int part, int cell) {
    return LatticeLaw.ofCalls(calls(part), plan.cells(part, cell), cell / plan.cellOf(part));
  }

  private double summed(int first, int other) {
    return Arrays.stream(plan.members.get(first))
        .mapToDouble(
            a -> Arrays.stream(plan.members.get(other)).mapToDouble(b -> covariance[a][b]).sum())
        .sum();
  }
}
