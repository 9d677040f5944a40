package dev.cdo2.simd.sampling;

import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/**
 * Every pool's loss by maturity on a block of paths, under one factor. The names' own risks are a
 * {@link Hypercube}. The block's paths have nearly the same factor, so a name's lowest slices
 * default on any of them and most on none: only the few between are tested. Under a mixture by
 * name, each regime has its share of the slices.
 */
final class FinalLosses {
  private static final int BLOCK = Hypercube.BLOCK;

  /**
   * A group whose names would make more than this many additions for each defaulted path is summed
   * first.
   */
  private static final int SUM_FIRST = 24;

  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final OwnRisks own;

  /** By regime and name: a draw defaults below level - slope times the factor. */
  private final double[] level;

  private final double[] slope;

  /** By path: the factor, one group's loss, and each pool's. */
  private final double[] common = new double[BLOCK];

  private final double[] inGroup = new double[BLOCK];
  private final double[] inPools;

  /** By pool: whether it holds a name of the part in hand. */
  private final boolean[] inPart;

  /** The paths on which the name in hand defaults. */
  private final int[] paths = new int[2 * BLOCK];

  /** A stride that keeps C2 from splitting short loops, as in {@link Kernel}. */
  private final int one;

  FinalLosses(ResolvedTrade payoff, FactorModel model) {
    this.payoff = payoff;
    this.model = model;
    own = model.copula.normalLaws ? OwnRisks.NORMAL : new OwnRisks(model.copula.own);
    level = new double[model.beta.length];
    slope = new double[model.beta.length];
    inPools = new double[BLOCK * payoff.pools];
    inPart = new boolean[payoff.pools];
    one = 1;
  }

  void refresh() {
    double[] thresholds = model.thresholds();
    for (int at = 0; at < level.length; at++) {
      level[at] = thresholds[(at % model.names + 1) * model.dates - 1] / model.residual[at];
      slope[at] = model.beta[at] / model.residual[at];
    }
  }

  /**
   * Simulates a block, with the names in so many parts. The first of its standard normal factors is
   * the lowest, and the last the highest.
   */
  void simulate(long seed, double[] factors, int parts, Recombination out) {
    System.arraycopy(factors, 0, common, 0, BLOCK);
    for (int k = 0; k < BLOCK && !model.copula.normalLaws; k++) {
      common[k] =
          k < BLOCK / parts
              ? model.copula.factor.fromNormal(factors[k])
              : common[k - BLOCK / parts];
    }
    out.clear();
    int part = 0;
    for (NameGroup group : payoff.nameGroups) {
      for (int from = group.from; from < group.to; ) {
        int end = (part + 1) * payoff.names / parts;
        int to = Math.min(group.to, end);
        addNames(seed, group, from, to);
        if (to == end) {
          finish(part++, out);
        }
        from = to;
      }
    }
  }

  private void addNames(long seed, NameGroup group, int from, int to) {
    boolean sumFirst = (to - from) * (group.pools.length - 1) > SUM_FIRST;
    for (int name = from; name < to; name += one) {
      int count = draw(name, Seeds.at(seed, name));
      if (sumFirst) {
        add(model.severity[name], count, inGroup, 0);
      } else {
        scatter(group, model.severity[name], count);
      }
    }
    if (sumFirst) {
      spread(group);
    }
    for (int pool : group.pools) {
      inPart[pool] = true;
    }
  }

  private void finish(int part, Recombination out) {
    for (int pool = 0; pool < inPart.length; pool++) {
      if (inPart[pool]) {
        out.keep(part, pool, inPools);
        Arrays.fill(inPools, pool * BLOCK, (pool + 1) * BLOCK, 0);
        inPart[pool] = false;
      }
    }
  }

  /** Lists the paths on which a name defaults, and returns their count. */
  private int draw(int name, long random) {
    if (model.regimes.length == 1) {
      return inRegime(name, random, Hypercube.offset(random), 1, 0);
    }
    int count = 0;
    double start = Hypercube.offset(random);
    for (int regime = 0; regime < model.regimes.length; regime++) {
      count = inRegime(regime * model.names + name, random, start, model.regimes[regime], count);
      start -= BLOCK * model.regimes[regime];
    }
    return count;
  }

  /**
   * In a regime of some chance, slice j has the uniform (j + start) / (BLOCK chance), if that lies
   * between 0 and 1.
   */
  private int inRegime(int at, long random, double start, double chance, int found) {
    double first = level[at] - slope[at] * common[0];
    double last = level[at] - slope[at] * common[BLOCK - 1];
    boolean falls = slope[at] >= 0;
    double slices = BLOCK * chance;
    int from = (int) (1 - start);
    int sure = (int) (own.leastChance(falls ? last : first) * slices + 1 - start);
    int possible = (int) (own.mostChance(falls ? first : last) * slices + 1 - start);
    int count = found;
    int slice = from;
    for (; slice < sure; slice += one) {
      paths[count++] = Hypercube.path(random, slice);
    }
    double rise = OwnRisks.CELLS / slices;
    for (; slice < possible; slice += one) {
      int path = Hypercube.path(random, slice);
      double limit = level[at] - slope[at] * common[path];
      int cell = Math.min(OwnRisks.CELLS - 1, (int) ((slice + start) * rise));
      double above = own.quantiles[cell + 1] - limit;
      if (above * (own.quantiles[cell] - limit) <= 0) {
        above = own.exact((slice + start) / slices) - limit;
      }
      paths[count] = path;
      count += (int) (Double.doubleToRawLongBits(above) >>> 63);
    }
    return count;
  }

  /** Adds a loss on the listed paths to each pool that holds a group, two pools at a time. */
  private void scatter(NameGroup group, double loss, int count) {
    int j = 0;
    for (; j + 1 < group.pools.length; j += 2 * one) {
      int first = group.pools[j] * BLOCK;
      int second = group.pools[j + 1] * BLOCK;
      double inFirst = group.shares[j] * loss;
      double inSecond = group.shares[j + 1] * loss;
      for (int i = 0; i < count; i += one) {
        inPools[first + paths[i]] += inFirst;
        inPools[second + paths[i]] += inSecond;
      }
    }
    if (j < group.pools.length) {
      add(group.shares[j] * loss, count, inPools, group.pools[j] * BLOCK);
    }
  }

  private void add(double loss, int count, double[] sums, int first) {
    for (int i = 0; i < count; i += one) {
      sums[first + paths[i]] += loss;
    }
  }

  private void spread(NameGroup group) {
    for (int j = 0; j < group.pools.length; j++) {
      double share = group.shares[j];
      for (int k = 0, first = group.pools[j] * BLOCK; k < BLOCK; k++) {
        inPools[first + k] += share * inGroup[k];
      }
    }
    Arrays.fill(inGroup, 0);
  }
}
