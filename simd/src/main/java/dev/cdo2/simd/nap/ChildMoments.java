package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.pools.PoolMoments;
import java.lang.foreign.MemorySegment;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * Each child's mean and variance, and the pieces from which covariances are made.
 *
 * <p>On a standard normal Z, a tranche from a to b is a constant plus l Z + u(a) - u(b). Here u(z)
 * is the call or put struck at z that is out of the money, and l is 1 when a &lt; 0 &lt; b, else 0.
 */
public final class ChildMoments {
  final NormalTranches tranches;

  /** l above. */
  final MemorySegment linear;

  /** P(a &lt; Z &lt; b). */
  final MemorySegment inside;

  /** The child's weight times its pool's deviation: what turns standard units into money. */
  final MemorySegment scale;

  /** In money squared, and weighted. */
  final MemorySegment variance;

  final MemorySegment weight;

  private final Kernel slopes = new Slopes();
  private final Kernel variances = new Variances();

  public ChildMoments(Columns columns, ResolvedTrade payoff, PoolMoments pools) {
    List<Layer> layers = List.of(payoff.layers);
    tranches =
        new NormalTranches(
            columns,
            pools.moments,
            layers.stream().mapToInt(layer -> layer.source() * ROW).toArray(),
            layers.stream()
                .mapToInt(
                    layer -> pools.overlaps.covarianceRow(layer.source(), layer.source()) * ROW)
                .toArray(),
            layers.stream().mapToDouble(Layer::attach).toArray(),
            layers.stream().mapToDouble(Layer::width).toArray());
    weight = columns.constantRows(layers.stream().mapToDouble(Layer::weight).toArray());
    linear = columns.rows(layers.size());
    inside = columns.rows(layers.size());
    scale = columns.rows(layers.size());
    variance = columns.rows(layers.size());
  }

  public void run() {
    tranches.run();
    slopes.run(0, tranches.size);
    variances.run(0, tranches.size);
  }

  private final class Slopes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NormalTranches t = tranches;
      for (int i = from; i < to; i += step) {
        DoubleVector a = load(t.strike, i);
        DoubleVector b = load(t.strike, t.size + i);
        DoubleVector tailA = load(t.tail, i);
        DoubleVector tailB = load(t.tail, t.size + i);
        VectorMask<Double> straddles = a.mul(b).compare(VectorOperators.LT, splat(0));
        store(linear, i, splat(0).blend(splat(1), straddles));
        store(inside, i, tailA.sub(tailB).abs().blend(splat(1).sub(tailA).sub(tailB), straddles));
        store(scale, i, load(weight, i).mul(load(t.deviation, i)));
      }
    }
  }

  /**
   * With n the nearer strike's distance and f the further one's, E[u(n)^2] + E[u(f)^2], less 2
   * E[u(n) u(f)] when both lie on one side, plus the terms in l, less the squared time value.
   */
  private final class Variances extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NormalTranches t = tranches;
      for (int i = from; i < to; i += step) {
        DoubleVector a = load(t.strike, i).abs();
        DoubleVector b = load(t.strike, t.size + i).abs();
        DoubleVector tailA = load(t.tail, i);
        DoubleVector tailB = load(t.tail, t.size + i);
        DoubleVector callA = load(t.density, i).sub(a.mul(tailA));
        DoubleVector callB = load(t.density, t.size + i).sub(b.mul(tailB));
        // E[u(n) u(f)] = tail(f) - n call(f), which also gives the squares.
        DoubleVector squares = tailA.sub(a.mul(callA)).add(tailB.sub(b.mul(callB)));
        DoubleVector cross =
            tailB
                .sub(a.mul(callB))
                .blend(tailA.sub(b.mul(callA)), a.compare(VectorOperators.GT, b));
        DoubleVector straddling = load(inside, i).sub(splat(0.5)).add(cross).mul(load(linear, i));
        DoubleVector value = load(t.timeValue, i);
        DoubleVector standard = fma(straddling.sub(cross), splat(2), squares).sub(value.mul(value));
        DoubleVector money = load(scale, i);
        store(variance, i, standard.mul(money).mul(money));
      }
    }
  }
}
