package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.PayoffShifts;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Shifts a block's payoff with paths across the lanes. Of the layers on pools, only those that the
 * name is in are worked out again.
 */
public final class VectorShifts implements PayoffShifts {
  private final Columns columns;
  private final ResolvedTrade payoff;

  /** A run of paths for each sum: the pools, then what the layers on pools give each later sum. */
  private final MemorySegment direct;

  /** The later sums under the shift in hand; the pools' runs are not used. */
  private final MemorySegment moved;

  private final MemorySegment losses;

  /** By group: the layers on its pools, and its share of each one's pool. */
  private final Layer[][] touched;

  private final double[][] shares;
  private final Layer[] onPools;
  private final Layer[] onSums;
  private final Kernel clear;
  private final Kernel first;
  private final Kernel later;
  private final Kernel changes = new Changes();
  private final Kernel tranches = new Tranches();
  private double amount;

  public VectorShifts(Columns columns, ResolvedTrade payoff) {
    this.columns = columns;
    this.payoff = payoff;
    direct = columns.elements((long) payoff.sums * PATHS);
    moved = columns.elements((long) payoff.sums * PATHS);
    losses = columns.elements((long) payoff.tranches * PATHS);
    onPools =
        Arrays.stream(payoff.layers)
            .filter(layer -> layer.source() < payoff.pools)
            .toArray(Layer[]::new);
    onSums =
        Arrays.stream(payoff.layers)
            .filter(layer -> layer.source() >= payoff.pools)
            .toArray(Layer[]::new);
    touched =
        Arrays.stream(payoff.nameGroups)
            .map(
                group ->
                    Arrays.stream(onPools)
                        .filter(layer -> Arrays.binarySearch(group.pools, layer.source()) >= 0)
                        .toArray(Layer[]::new))
            .toArray(Layer[][]::new);
    shares =
        IntStream.range(0, touched.length)
            .mapToObj(
                g ->
                    Arrays.stream(touched[g])
                        .mapToDouble(
                            layer ->
                                payoff
                                    .nameGroups[g]
                                    .shares[
                                    Arrays.binarySearch(
                                        payoff.nameGroups[g].pools, layer.source())])
                        .toArray())
            .toArray(double[][]::new);
    clear = new Fill(direct, 0);
    first = new Slices(onPools, direct);
    later = new Slices(onSums, moved);
  }

  @Override
  public void take(double[] pools) {
    Columns.write(pools, direct);
    clear.run(payoff.pools * PATHS, payoff.sums * PATHS);
    first.run(0, onPools.length);
  }

  @Override
  public void shifted(int group, double amount, double[] out) {
    this.amount = amount;
    changes.run(group, group + 1);
    if (onSums.length > 0) {
      later.run(0, onSums.length);
    }
    tranches.run(0, payoff.tranches);
    Columns.read(losses, out, payoff.tranches * PATHS);
  }

  /** Over a range of some layers. */
  private static final class Slices extends Kernel {
    private final Layer[] layers;
    private final MemorySegment sums;

    Slices(Layer[] layers, MemorySegment sums) {
      this.layers = layers;
      this.sums = sums;
    }

    @Override
    protected void pass(int from, int to) {
      for (int l = from; l < to; l += one) {
        Layer layer = layers[l];
        for (long i = 0; i < PATHS; i += step) {
          long target = (long) layer.target() * PATHS + i;
          DoubleVector loss =
              min(
                  max(
                      load(sums, (long) layer.source() * PATHS + i).sub(splat(layer.attach())),
                      splat(0)),
                  splat(layer.width()));
          store(sums, target, fma(loss, splat(layer.weight()), load(sums, target)));
        }
      }
    }
  }

  /** For one group: the direct sums, plus the change in each layer that it touches. */
  private final class Changes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long i = (long) payoff.pools * PATHS; i < (long) payoff.sums * PATHS; i += step) {
        store(moved, i, load(direct, i));
      }
      for (int l = 0; l < touched[from].length; l += one) {
        Layer layer = touched[from][l];
        DoubleVector shift = splat(amount * shares[from][l]);
        DoubleVector attach = splat(layer.attach());
        DoubleVector detach = splat(layer.detach());
        DoubleVector weight = splat(layer.weight());
        long source = (long) layer.source() * PATHS;
        long target = (long) layer.target() * PATHS;
        for (long i = 0; i < PATHS; i += step) {
          DoubleVector pool = load(direct, source + i);
          DoubleVector change =
              min(max(pool.add(shift), attach), detach).sub(min(max(pool, attach), detach));
          store(moved, target + i, fma(change, weight, load(moved, target + i)));
        }
      }
    }
  }

  private final class Tranches extends Kernel {
    @Override
    protected void pass(int from, int to) {
      long top = (payoff.sums - 1L) * PATHS;
      for (int t = from; t < to; t += one) {
        DoubleVector attach = splat(payoff.attach[t]);
        DoubleVector width = splat(payoff.width[t]);
        for (long i = 0; i < PATHS; i += step) {
          store(
              losses,
              (long) t * PATHS + i,
              min(max(load(moved, top + i).sub(attach), splat(0)), width));
        }
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
