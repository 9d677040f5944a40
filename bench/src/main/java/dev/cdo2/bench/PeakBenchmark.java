package dev.cdo2.bench;

import static dev.cdo2.simd.lanes.Lanes.fma;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The machine's peak rate of multiply-adds: the yardstick against which runs are compared. */
@State(Scope.Thread)
public class PeakBenchmark {
  private static final int ROUNDS = 1024;

  /** The multiply-adds in one call, over all lanes. */
  static final int OPERATIONS = 10 * ROUNDS * Lanes.STEP;

  private final Columns columns = new Columns();
  private final MemorySegment row = columns.constantRows(new double[] {0.5});
  private final Kernel chains = new Chains();

  @Benchmark
  public void multiplyAdds() {
    chains.run(0, ROUNDS);
  }

  /** Ten independent chains cover the latency of two pipes. */
  private final class Chains extends Kernel {
    @Override
    protected void pass(int from, int to) {
      DoubleVector x = Lanes.load(row, 0);
      DoubleVector a = x.add(x);
      DoubleVector b = a.add(x);
      DoubleVector c = b.add(x);
      DoubleVector d = c.add(x);
      DoubleVector e = d.add(x);
      DoubleVector f = e.add(x);
      DoubleVector g = f.add(x);
      DoubleVector h = g.add(x);
      DoubleVector i = h.add(x);
      DoubleVector j = i.add(x);
      for (int round = from; round < to; round++) {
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
      Lanes.store(row, Lanes.STEP, fma(fma(fma(a, b, c), fma(d, e, f), fma(g, h, i)), j, x));
    }
  }
}
