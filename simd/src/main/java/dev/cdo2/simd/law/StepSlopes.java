package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The reverse pass of a {@link ClassLattice} of whole steps, for any payoff of their count, with
 * the nodes across the lanes. It keeps the law before each name.
 */
public final class StepSlopes implements AutoCloseable {
  /** The most rows of laws that may be kept. */
  private static final long MOST_KEPT = 1 << 20;

  /** The caller writes a row for each count: the payoff. */
  public final MemorySegment byCount;

  private final NameProbabilities names;
  private final MemorySegment byChance;
  private final Kernel clearCounts;
  private final Kernel forward = new Forward();
  private final Kernel back = new Back();
  private Columns memory = new Columns();

  /** A row of zeros, which is what a count below 0 reads, and then the laws. */
  private MemorySegment laws = memory.rows(1);

  private long capacity;
  private int[] members = new int[0];
  private int[] steps = new int[0];
  private long size;

  /** It adds the slopes in the names' chances to a row for each name. */
  public StepSlopes(
      Columns columns, NameProbabilities names, int mostCounts, MemorySegment byChance) {
    this.names = names;
    this.byChance = byChance;
    byCount = columns.rows(mostCounts + 1L);
    clearCounts = new Fill(byCount, 0);
  }

  /** Makes room for so many rows of laws; false if that is too many. */
  public boolean reserve(long rows) {
    if (rows > capacity && rows <= MOST_KEPT) {
      memory.close();
      memory = new Columns();
      capacity = Math.min(MOST_KEPT, 2 * rows);
      laws = memory.rows(capacity + 1);
    }
    return rows <= capacity;
  }

  /** For some names with their steps, and a payoff that is 0 past a count. */
  public void run(int[] members, int[] steps, int most) {
    this.members = members;
    this.steps = steps;
    size = (most + 1L) * ROW;
    clearCounts.run((most + 1) * ROW, (most + 2) * ROW);
    for (long i = 0; i < size; i++) {
      set(laws, ROW + i, i < ROW ? 1 : CellLattice.FLOOR);
    }
    forward.run(0, members.length - 1);
    back.run(0, members.length);
  }

  /** The row of the chance that a member adds its steps. */
  private long chanceAt(int i) {
    return (long) names.rowAt[members[i]] + (steps[i] < 0 ? names.toSurvival : 0);
  }

  /** Writes the law after each of a range of names. */
  private final class Forward extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment rows = laws;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int i = from; i < to; i += one) {
          long chance = chanceAt(i) + lane;
          DoubleVector p0 = load(names.rows, chance);
          DoubleVector p1 = load(names.rows, chance + STEP);
          long first = ROW + i * size + lane;
          long shift = (long) Math.abs(steps[i]) * ROW;
          for (long at = first; at < first + size; at += (long) ROW * one) {
            long below = at - shift < first ? lane : at - shift;
            DoubleVector was0 = load(rows, at);
            DoubleVector was1 = load(rows, at + STEP);
            store(
                rows,
                at + size,
                fma(p0, load(rows, below).sub(was0), was0).add(splat(CellLattice.FLOOR)));
            store(
                rows,
                at + size + STEP,
                fma(p1, load(rows, below + STEP).sub(was1), was1).add(splat(CellLattice.FLOOR)));
          }
        }
      }
    }
  }

  /** Takes the payoff back through a range of names. */
  private final class Back extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment by = byCount;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int i = to - 1; i >= from; i -= one) {
          long chance = chanceAt(i) + lane;
          long own = (long) members[i] * ROW + lane;
          long shift = (long) Math.abs(steps[i]) * ROW;
          long law = ROW + i * size;
          DoubleVector p0 = load(names.rows, chance);
          DoubleVector p1 = load(names.rows, chance + STEP);
          DoubleVector sign = splat(steps[i] < 0 ? -1 : 1);
          DoubleVector sum0 = load(byChance, own).mul(sign);
          DoubleVector sum1 = load(byChance, own + STEP).mul(sign);
          for (long at = lane; at < size; at += (long) ROW * one) {
            long ahead = Math.min(at + shift, size + lane);
            DoubleVector was0 = load(by, at);
            DoubleVector was1 = load(by, at + STEP);
            DoubleVector rise0 = load(by, ahead).sub(was0);
            DoubleVector rise1 = load(by, ahead + STEP).sub(was1);
            sum0 = fma(rise0, load(laws, law + at), sum0);
            sum1 = fma(rise1, load(laws, law + at + STEP), sum1);
            store(by, at, fma(p0, rise0, was0));
            store(by, at + STEP, fma(p1, rise1, was1));
          }
          store(byChance, own, sum0.mul(sign));
          store(byChance, own + STEP, sum1.mul(sign));
        }
      }
    }
  }

  @Override
  public void close() {
    memory.close();
  }
}
