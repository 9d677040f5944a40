package dev.cdo2.simd.formula;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;
import static dev.cdo2.simd.lanes.Lanes.through;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Exponential;
import dev.cdo2.simd.special.Logarithm;
import dev.cdo2.simd.special.MillsRatio;
import dev.cdo2.simd.special.TailQuantile;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The normal law's functions as {@link Block}s. Each takes n operands, and gives n of one result
 * and then n densities.
 */
public final class NormalBlocks {
  private static final double DENSITY_AT_0 = Normal.density(0);

  /**
   * From a chance, which must not be 0 or 1: the z that a standard normal passes with that chance.
   */
  public static final Block THRESHOLD = new Threshold();

  /** From a z, which must be within 40 of 0: the chance of passing it. */
  public static final Block TAIL = new Tail();

  private NormalBlocks() {}

  private static final class Threshold implements Block {
    @Override
    public Runnable bind(Columns columns, MemorySegment rows, int[] operands, int[] outputs) {
      int count = operands.length;
      MemorySegment side = columns.rows(count);
      MemorySegment z = columns.rows(count);
      return inTurn(
          count * ROW,
          new Kernel() {
            @Override
            protected void pass(int from, int to) {
              for (int i = from; i < to; i += step) {
                DoubleVector chance = load(rows, through(operands, i));
                store(side, i, chance);
                store(z, i, min(chance, splat(1).sub(chance)));
              }
            }
          },
          new Logarithm(z, z),
          new TailQuantile(z, side, 0.5),
          new Kernel() {
            @Override
            protected void pass(int from, int to) {
              for (int i = from; i < to; i += step) {
                DoubleVector value = load(z, i);
                store(rows, through(outputs, i), value);
                store(z, i, value.mul(value).mul(splat(-0.5)));
              }
            }
          },
          new Exponential(z, z),
          new Kernel() {
            @Override
            protected void pass(int from, int to) {
              for (int i = from; i < to; i += step) {
                store(rows, through(outputs, to + i), load(z, i).mul(splat(DENSITY_AT_0)));
              }
            }
          });
    }

    @Override
    public Formula[] adjoint(Formula[] chances, Formula[] outputs, Formula[] byOutput) {
      int count = chances.length;
      return IntStream.range(0, count)
          .mapToObj(
              i ->
                  byOutput[count + i].times(outputs[i]).minus(byOutput[i].over(outputs[count + i])))
          .toArray(Formula[]::new);
    }
  }

  private static final class Tail implements Block {
    @Override
    public Runnable bind(Columns columns, MemorySegment rows, int[] operands, int[] outputs) {
      int count = operands.length;
      MemorySegment ratio = columns.rows(count);
      MemorySegment bell = columns.rows(count);
      return inTurn(
          count * ROW,
          new Kernel() {
            @Override
            protected void pass(int from, int to) {
              for (int i = from; i < to; i += step) {
                DoubleVector z = load(rows, through(operands, i));
                store(ratio, i, z);
                store(bell, i, z.mul(z).mul(splat(-0.5)));
              }
            }
          },
          new MillsRatio(ratio, ratio),
          new Exponential(bell, bell),
          new Kernel() {
            @Override
            protected void pass(int from, int to) {
              for (int i = from; i < to; i += step) {
                DoubleVector density = load(bell, i).mul(splat(DENSITY_AT_0));
                DoubleVector smaller = density.mul(load(ratio, i));
                store(rows, through(outputs, to + i), density);
                store(
                    rows,
                    through(outputs, i),
                    smaller.blend(
                        splat(1).sub(smaller),
                        load(rows, through(operands, i)).compare(VectorOperators.LT, splat(0))));
              }
            }
          });
    }

    @Override
    public Formula[] adjoint(Formula[] z, Formula[] outputs, Formula[] byOutput) {
      int count = z.length;
      return IntStream.range(0, count)
          .mapToObj(
              i ->
                  byOutput[count + i]
                      .times(z[i])
                      .plus(byOutput[i])
                      .times(outputs[count + i])
                      .times(-1))
          .toArray(Formula[]::new);
    }
  }

  private static Runnable inTurn(int elements, Kernel... passes) {
    return () -> {
      for (Kernel pass : passes) {
        pass.run(0, elements);
      }
    };
  }
}
