package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.math.LogFactorial;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.special.Exponential;
import dev.cdo2.simd.special.Logarithm;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** The binomial or Poisson law of a count, in closed form, a row for each count. */
final class CountFormula {
  /**
   * Two rows that the caller fills: p, or the Poisson mean, and 1 - p. Their logs are in the same
   * places of {@code logs}.
   */
  final MemorySegment parameters;

  private final MemorySegment logs;
  private final MemorySegment law;
  private final boolean poisson;
  private final double[] logFactorial;
  private final Kernel logarithm;
  private final Kernel exponents = new Exponents();
  private final Kernel exponential;
  private int size;

  CountFormula(Columns columns, MemorySegment law, int capacity, boolean poisson) {
    this.law = law;
    this.poisson = poisson;
    logFactorial = IntStream.range(0, capacity).mapToDouble(LogFactorial::of).toArray();
    parameters = columns.rows(2);
    logs = columns.rows(2);
    logarithm = new Logarithm(parameters, logs);
    exponential = new Exponential(law, law);
  }

  /** Writes the law for so many names, up to a count. */
  void run(int size, int top) {
    this.size = size;
    logarithm.run(0, 2 * ROW);
    exponents.run(0, top + 1);
    exponential.run(0, (top + 1) * ROW);
  }

  /** The log of the probability of a range of counts. */
  private final class Exponents extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment second = poisson ? parameters : logs;
      int secondAt = poisson ? 0 : ROW;
      for (int i = from * ROW; i < to * ROW; i += step) {
        int n = i / ROW;
        int lane = i & (ROW - 1);
        double ways =
            poisson
                ? -logFactorial[n]
                : logFactorial[size] - logFactorial[n] - logFactorial[size - n];
        DoubleVector rest =
            fma(splat(poisson ? -1 : size - n), load(second, secondAt + lane), splat(ways));
        store(law, i, fma(splat(n), load(logs, lane), rest));
      }
    }
  }
}
