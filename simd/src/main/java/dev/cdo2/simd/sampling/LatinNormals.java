package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.engine.Methods;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Logarithm;
import dev.cdo2.simd.special.TailQuantile;
import dev.cdo2.simulation.Seeds;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Normal draws for a block of paths, as a Latin hypercube: over the block, each variable visits
 * every one of as many equally likely slices once. Path k's uniform is a random start plus k random
 * odd slices, modulo 1, so on any one path the variables are independent and exactly normal.
 */
final class LatinNormals {
  static final int BLOCK = Methods.PATH_GRANULE;

  /** A row for each variable last drawn. */
  final MemorySegment normals;

  private final double[] start;
  private final double[] stride;
  private final MemorySegment pathNumbers;
  private final MemorySegment centred;
  private final Kernel uniforms = new Uniforms();
  private final Kernel logarithm;
  private final Kernel quantile;
  private int firstPath;

  LatinNormals(Columns columns, int variables, int mostAtOnce) {
    start = new double[variables];
    stride = new double[variables];
    pathNumbers = columns.copyOf(IntStream.range(0, BLOCK).asDoubleStream().toArray());
    normals = columns.rows(mostAtOnce);
    centred = columns.rows(mostAtOnce);
    logarithm = new Logarithm(normals, normals);
    quantile = new TailQuantile(normals, centred, 0);
  }

  void startBlock(long seed) {
    for (int variable = 0; variable < start.length; variable++) {
      long bits = Seeds.at(seed, variable);
      start[variable] = Seeds.uniform(bits);
      stride[variable] = (double) ((bits & (BLOCK - 1)) | 1) / BLOCK;
    }
  }

  /** Draws a range of variables on the row of paths that starts at the given one of the block. */
  void draw(int firstPath, int from, int to) {
    this.firstPath = firstPath;
    uniforms.run(from, to);
    logarithm.run(0, (to - from) * ROW);
    quantile.run(0, (to - from) * ROW);
  }

  /** The distance to the nearest whole number is the smaller tail, and its sign the side. */
  private final class Uniforms extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector path = load(pathNumbers, firstPath + lane);
        for (int variable = from; variable < to; variable += one) {
          DoubleVector turns = fma(path, splat(stride[variable]), splat(start[variable]));
          DoubleVector offset = turns.sub(turns.add(splat(0x1.8p52)).sub(splat(0x1.8p52)));
          store(centred, (long) (variable - from) * ROW + lane, offset);
          store(normals, (long) (variable - from) * ROW + lane, offset.abs());
        }
      }
    }
  }
}
