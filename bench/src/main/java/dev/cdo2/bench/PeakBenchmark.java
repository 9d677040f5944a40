package dev.cdo2.bench;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.splat;

import dev.cdo2.simd.lanes.Lanes;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The machine's peak rate of multiply-adds: the yardstick against which runs are compared. */
@State(Scope.Thread)
public class PeakBenchmark {
  private static final int ROUNDS = 4096;

  /** The multiply-adds in one call, over all lanes. */
  static final int OPERATIONS = 10 * ROUNDS * Lanes.STEP;

  public double seed = 0.5;

  /** Ten independent chains cover the latency of two pipes. */
  @Benchmark
  public double multiplyAdds() {
    DoubleVector x = splat(seed);
    DoubleVector a = x.add(1);
    DoubleVector b = a.add(1);
    DoubleVector c = b.add(1);
    DoubleVector d = c.add(1);
    DoubleVector e = d.add(1);
    DoubleVector f = e.add(1);
    DoubleVector g = f.add(1);
    DoubleVector h = g.add(1);
    DoubleVector i = h.add(1);
    DoubleVector j = i.add(1);
    for (int round = 0; round < ROUNDS; round++) {
      a = fma(x, x, a);
      b = fma(x, x, b);
      c = fma(x, x, c);
      d = fma(x, x, d);
      e = fma(x, x, e);
      f = fma(x, x, f);
      g = fma(x, x, g);
      h = fma(x, x, h);
      i = fma(x, x, i);
      j = fma(x, x, j);
    }
    return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).lane(0);
  }
}
