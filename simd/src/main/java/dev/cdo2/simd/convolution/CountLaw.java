package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.PoolPlan;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The law of the count of steps that a pool loses, a row for each count: the plain CDO's recursion.
 */
final class CountLaw extends Kernel {
  /** Stands in for a chance of 0, so that no number is ever subnormal, which is slow. */
  private static final double FLOOR = 1e-100;

  /** The laws. */
  final MemorySegment law;

  /** A row of the floor, which is what a count below 0 reads, and then the laws. */
  private final MemorySegment rows;

  final long capacity;
  private final NameProbabilities names;
  private final Kernel floors;
  private final Kernel ones;
  private int[] members = new int[0];
  private int[] steps = new int[0];
  private long last;
  private long apart;

  CountLaw(Columns columns, NameProbabilities names, long capacity) {
    this.names = names;
    this.capacity = capacity;
    rows = columns.rows(capacity + 1);
    law = rows.asSlice(8L * ROW);
    floors = new Fill(law, FLOOR);
    ones = new Fill(law, 1);
    new Fill(rows, FLOOR).run(0, ROW);
  }

  /**
   * Works out the counts up to one. If the laws are kept, that after i names starts at row i (most
   * + 1); else there is one, at row 0.
   */
  void run(PoolPlan plan, int most, boolean keep) {
    members = plan.names;
    steps = plan.steps;
    last = (long) most * ROW;
    apart = keep ? last + ROW : 0;
    ones.run(0, ROW);
    floors.run(ROW, (most + 1) * ROW);
    run(0, members.length);
  }

  @Override
  protected void pass(int from, int to) {
    for (int lane = 0; lane < ROW; lane += SPAN) {
      long top = apart;
      long first = (long) lane + ROW;
      for (int i = from; i < to; i += one, first += apart) {
        long chance = (long) names.rowAt[members[i]] + lane;
        DoubleVector p0 = load(names.rows, chance);
        DoubleVector p1 = load(names.rows, chance + STEP);
        DoubleVector p2 = FOUR ? load(names.rows, chance + 2L * STEP) : p0;
        DoubleVector p3 = FOUR ? load(names.rows, chance + 3L * STEP) : p0;
        long shift = (long) steps[i] * ROW;
        top = Math.min(last, top + shift);
        for (long at = first + top; at >= first; at -= (long) ROW * one) {
          long below = at - shift < first ? lane : at - shift;
          DoubleVector was0 = load(rows, at);
          DoubleVector was1 = load(rows, at + STEP);
          store(rows, at + apart, fma(p0, load(rows, below).sub(was0), was0));
          store(rows, at + apart + STEP, fma(p1, load(rows, below + STEP).sub(was1), was1));
          if (FOUR) {
            DoubleVector was2 = load(rows, at + 2L * STEP);
            DoubleVector was3 = load(rows, at + 3L * STEP);
            store(
                rows,
                at + apart + 2L * STEP,
                fma(p2, load(rows, below + 2L * STEP).sub(was2), was2));
            store(
                rows,
                at + apart + 3L * STEP,
                fma(p3, load(rows, below + 3L * STEP).sub(was3), was3));
          }
        }
      }
    }
  }
}
