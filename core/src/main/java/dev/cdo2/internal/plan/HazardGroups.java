package dev.cdo2.internal.plan;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.Arrays;

/**
 * The pools' expected loss by date, in groups of names with like hazards. A group is one power of
 * two of the cumulative hazard at maturity, and a name is shared between the two nearest, so the
 * sums are continuous in the market. Names that have defaulted are left out. After a tick only one
 * block of names is summed again.
 */
final class HazardGroups {
  static final int COUNT = 12;
  private static final int LOWEST_POWER = -9;

  /**
   * The sums' rows: each side's groups, then the losses times the root of the default probability.
   */
  final int rootRow;

  /**
   * A row has a value for each date, then the most that its names can lose, and then what they lose
   * on default.
   */
  final int length;

  final double[] sums;

  /** The groups that hold any name. */
  int first;

  int end;

  /** The most that the mean name can lose, over all the pools. */
  double typical;

  private final CreditState state;
  private final FactorModel[] sides;

  /** By name: how much of it the pools hold, per unit of its size. */
  private final double[] held;

  private final int block;
  private final double[][] blocks;
  private final double[] chances;
  private final double[] roots;
  private long version;

  /** Each side's model gives what a name loses on it. */
  HazardGroups(ResolvedTrade payoff, FactorModel[] sides) {
    this.sides = sides;
    state = sides[0].state;
    held = new double[payoff.names];
    for (NameGroup group : payoff.nameGroups) {
      Arrays.fill(held, group.from, group.to, Arrays.stream(group.shares).sum());
    }

    rootRow = sides.length * COUNT;
    length = state.dates + 2;
    sums = new double[(rootRow + 1) * length];
    block = Math.max(64, payoff.names / 16);
    blocks = new double[Math.ceilDiv(payoff.names, block)][sums.length];
    chances = new double[Math.min(block, payoff.names) * state.dates];
    roots = new double[chances.length];
  }

  void refresh() {
    for (int b = 0; b < blocks.length; b++) {
      int to = Math.min(held.length, (b + 1) * block);
      boolean moved = false;
      for (int name = b * block; name < to && !moved; name++) {
        moved = state.movedAt[name] > version;
      }
      if (moved) {
        sum(b * block, to, blocks[b]);
      }
      double[] part = blocks[b];
      for (int i = 0; i < sums.length; i++) {
        sums[i] = (b == 0 ? 0 : sums[i]) + part[i];
      }
    }
    version = state.version();
    for (first = 0; first < COUNT && isEmpty(first); ) {
      first++;
    }
    for (end = COUNT; end > first && isEmpty(end - 1); ) {
      end--;
    }
    typical = 0;
    for (int group = first; group < end; group++) {
      typical += most(0, group) / held.length;
    }
  }

  private boolean isEmpty(int group) {
    return most(0, group) == 0 && most(sides.length - 1, group) == 0;
  }

  /** The most that a group can lose on one side. */
  double most(int side, int group) {
    return sums[(side * COUNT + group) * length + state.dates];
  }

  private void sum(int from, int to, double[] out) {
    int dates = state.dates;
    double[] hazard = state.cumulativeHazard;
    int size = 0;
    for (int name = from; name < to; name++) {
      if (startsARun(name, from)) {
        System.arraycopy(hazard, name * dates, chances, size, dates);
        size += dates;
      }
    }
    toChances(size);
    Arrays.fill(out, 0);
    for (int name = from, at = 0, next; name < to; name = next, at += dates) {
      for (next = name + 1; next < to && !startsARun(next, from); ) {
        next++;
      }
      double last = hazard[(name + 1) * dates - 1];
      for (int d = dates - 1; d >= 0 && hazard[name * dates + d] > Chances.SMALL_HAZARD; d--) {
        chances[at + d] = Chances.ofHazard(hazard[name * dates + d]);
        roots[at + d] = Math.sqrt(chances[at + d]);
      }
      if (!state.defaulted.get(name)) {
        add(name, next, at, last, out);
      }
    }
  }

  /** Neighbours with one curve share its probabilities. */
  private boolean startsARun(int name, int from) {
    double[] hazard = state.cumulativeHazard;
    int at = name * state.dates;
    return name == from
        || hazard[at - 1] != hazard[at + state.dates - 1]
        || state.defaulted.get(name) != state.defaulted.get(name - 1)
        || !Arrays.equals(hazard, at - state.dates, at, hazard, at, at + state.dates);
  }

  /** A loop this plain is compiled to vector code. */
  private void toChances(int size) {
    double[] p = chances;
    double[] r = roots;
    for (int i = 0; i < size; i++) {
      p[i] = Chances.ofSmallHazard(p[i]);
      r[i] = Math.sqrt(p[i]);
    }
  }

  private void add(int from, int to, int at, double lastHazard, double[] out) {
    double within =
        Math.clamp(
            lastHazard, Math.scalb(1.0, LOWEST_POWER), Math.scalb(0.999, LOWEST_POWER + COUNT - 1));
    int power = Math.getExponent(within);
    double upper = Math.scalb(within, -power) - 1;
    int dates = state.dates;
    for (int side = 0; side < sides.length; side++) {
      double loss = 0;
      double most = 0;
      for (int name = from; name < to; name++) {
        loss += held[name] * sides[side].severity[name];
        most += held[name] * sides[side].greatestSeverity[name];
      }
      int low = (side * COUNT + power - LOWEST_POWER) * length;
      int high = low + length;
      int root = rootRow * length;
      double below = loss * (1 - upper);
      double above = loss * upper;
      double ofRoot = side == 0 ? loss : 0;
      for (int d = 0; d < dates; d++) {
        out[low + d] += below * chances[at + d];
        out[high + d] += above * chances[at + d];
        out[root + d] += ofRoot * roots[at + d];
      }
      out[low + dates] += most * (1 - upper);
      out[high + dates] += most * upper;
      out[low + dates + 1] += below;
      out[high + dates + 1] += above;
    }
  }
}
