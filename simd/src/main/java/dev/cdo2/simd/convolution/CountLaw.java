package dev.cdo2.simd.convolution;

import dev.cdo2.internal.spi.PoolPlan;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

/** The law of the count of steps that a pool loses, a row for each count: the plain CDO's recursion. */
final class CountLaw extends Kernel {
  /** Stands in for a chance of 0, so that no number is ever subnormal, which is slow. */
  private static final double FLOOR = 1e-100;

  final MemorySegment rows;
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
    rows = columns.rows(capacity);
    floors = new Fill(rows, FLOOR);
    ones = new Fill(rows, 1);
  }

  /** Works out the counts up to one. If the laws are kept, that after i names starts at row i (most + 1); else there is one, at row 0. */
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
    for (int lane = 0; lane < ROW; lane += 2 * STEP) {
      long top = apart;
      long law = lane;
      for (int i = from; i < to; i += one, law += apart) {
        long chance = (long) names.rowAt[members[i]] + lane;
        DoubleVector p0 = load(names.rows, chance);
        DoubleVector p1 = load(names.rows, chance + STEP);
        long shift = (long) steps[i] * ROW;
        top = Math.min(last, top + shift);
        long at = law + top;
        for (; at >= law + shift; at -= (long) ROW * one) {
          DoubleVector was0 = load(rows, at);
          DoubleVector was1 = load(rows, at + STEP);
          store(rows, at + apart, fma(p0, load(rows, at - shift).sub(was0), was0));
          store(rows, at + apart + STEP, fma(p1, load(rows, at - shift + STEP).sub(was1), was1));
        }
        for (; at >= law; at -= (long) ROW * one) {
          DoubleVector was0 = load(rows, at);
          DoubleVector was1 = load(rows, at + STEP);
          store(rows, at + apart, fma(p0, splat(FLOOR).sub(was0), was0));
          store(rows, at + apart + STEP, fma(p1, splat(FLOOR).sub(was1), was1));
        }
      }
    }
  }
}
