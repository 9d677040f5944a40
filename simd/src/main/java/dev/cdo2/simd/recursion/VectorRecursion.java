package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The loss recursion for a plain CDO, as {@link PoolLattice} plans it, with factor nodes across the
 * lanes.
 */
public final class VectorRecursion implements ConditionalLoss, Differentiable, JumpToDefaultSource {
  private final Columns columns;
  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final LatticePuts others;
  private final CountMoments moments;

  /** A row for each strike: E[min(L, strike)]. */
  private final MemorySegment capped;

  private final double[] cappedValues;
  private final Kernel puts = new Puts();
  private final Kernel mean = new Mean();
  private @Nullable RecursionSlopes slopes;
  private int tranche;

  public VectorRecursion(Columns columns, PoolLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    names = new NameProbabilities(columns, lattice.payoff, lattice.model);
    others = new LatticePuts(columns, lattice, names);
    capped = columns.rows(lattice.strikes.length);
    cappedValues = new double[lattice.strikes.length * ROW];
    moments = new CountMoments(columns, lattice, names, capped);
  }

  @Override
  public void refresh() {
    names.refresh();
    others.refresh();
    if (lattice.byMoments) {
      moments.refresh();
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    names.evaluate(date, low, high);
    int live = lattice.liveStrikes;
    if (lattice.byMoments) {
      moments.run();
    } else {
      live = onLattice(live);
    }
    Columns.read(capped, cappedValues, Math.min(cappedValues.length, (live + 1) * ROW));
    for (int t = 0; t < lattice.payoff.tranches; t++) {
      int attach = Math.min(live, lattice.attachStrike[t]) * ROW;
      int detach = Math.min(live, lattice.detachStrike[t]) * ROW;
      for (int node = 0; node < ROW; node++) {
        out[t * ROW + node] = cappedValues[detach + node] - cappedValues[attach + node];
      }
    }
  }

  /**
   * Returns the strike from which the capped loss is the mean, which is the last that it writes.
   */
  private int onLattice(int live) {
    if (live > 0) {
      others.run(lattice.classes - 1);
      others.counts.run(lattice.classes - 1);
      double reach =
          (others.top + 1) * lattice.unit
              + (others.counts.top + 1) * lattice.loss(lattice.classes - 1);
      int beyond = Arrays.binarySearch(lattice.strikes, 0, live, reach);
      beyond = beyond < 0 ? -beyond - 1 : beyond;
      int written = Math.min(live, beyond + 2);
      puts.run(0, written);
      if (written < live && isFlatFrom(beyond)) {
        return beyond;
      }
      puts.run(written, live);
    }
    if (live < lattice.strikes.length) {
      mean.run(0, names.names.batches.count);
    }
    return live;
  }

  /**
   * Whether no loss passes a strike. That the laws end before it is not enough, for they leave out
   * what passes every strike.
   */
  private boolean isFlatFrom(int strike) {
    double next = lattice.strikes[strike + 1];
    double noise =
        100 * others.counts.bound.negligible * (next - lattice.strikes[strike])
            + 8 * Math.ulp(next);
    for (long at = (long) strike * ROW; at < (strike + 1L) * ROW; at++) {
      if (get(capped, at + ROW) - get(capped, at) > noise) {
        return false;
      }
    }
    return true;
  }

  private RecursionSlopes slopes() {
    if (slopes == null) {
      slopes = new RecursionSlopes(columns, lattice.whole(), names);
    }
    return slopes;
  }

  @Override
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    return startJumps();
  }

  @Override
  public boolean startJumps() {
    boolean serves = !lattice.poisson && lattice.model.marked == null;
    if (serves) {
      slopes().refresh();
    }
    return serves;
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    names.evaluate(date, low, high);
    slopes().addGradient(tranche, weights);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    slopes().finishDate(date, out);
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    names.evaluate(date, low, high);
    slopes().addJumps(date, weights, out);
  }

  /**
   * For a range of strikes, the lattice's put at what each count of the last class leaves of it.
   */
  private final class Puts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment law = others.law;
      DefaultCounts counts = others.counts;
      int top = others.top;
      double stride = lattice.loss(lattice.classes - 1) / lattice.unit;
      for (int i = from * ROW; i < to * ROW; i += SPAN * one) {
        int lane = i & (ROW - 1);
        double strike = lattice.strikes[i / ROW];
        double room = strike / lattice.unit;
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int n = 0; n <= counts.top && room > 0; n += one, room -= stride) {
          int point = Math.min((int) room, top);
          long at = (long) point * ROW + lane;
          long count = (long) n * ROW + lane;
          DoubleVector share = splat(room - point);
          DoubleVector lower = load(law, at);
          sum0 =
              fma(load(counts.law, count), fma(load(law, at + ROW).sub(lower), share, lower), sum0);
          lower = load(law, at + STEP);
          sum1 =
              fma(
                  load(counts.law, count + STEP),
                  fma(load(law, at + ROW + STEP).sub(lower), share, lower),
                  sum1);
          if (FOUR) {
            lower = load(law, at + 2L * STEP);
            sum2 =
                fma(
                    load(counts.law, count + 2L * STEP),
                    fma(load(law, at + ROW + 2L * STEP).sub(lower), share, lower),
                    sum2);
            lower = load(law, at + 3L * STEP);
            sum3 =
                fma(
                    load(counts.law, count + 3L * STEP),
                    fma(load(law, at + ROW + 3L * STEP).sub(lower), share, lower),
                    sum3);
          }
        }
        DoubleVector unit = splat(-lattice.unit);
        DoubleVector whole = splat(strike);
        store(capped, i, fma(sum0, unit, whole));
        store(capped, (long) i + STEP, fma(sum1, unit, whole));
        if (FOUR) {
          store(capped, i + 2L * STEP, fma(sum2, unit, whole));
          store(capped, i + 3L * STEP, fma(sum3, unit, whole));
        }
      }
    }
  }

  /**
   * The mean loss of a range of batches, which is E[min(L, strike)] at every strike out of reach.
   */
  private final class Mean extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = splat(0);
        for (int batch = from; batch < to; batch += one) {
          for (int group = names.names.batches.start(batch), end = names.names.end(batch);
              group < end;
              group += one) {
            DoubleVector severity = splat(get(names.names.severity, group));
            sum0 = fma(severity, load(names.rows, (long) group * ROW + lane), sum0);
            sum1 = fma(severity, load(names.rows, (long) group * ROW + lane + STEP), sum1);
          }
        }
        store(capped, (long) lattice.liveStrikes * ROW + lane, sum0);
        store(capped, (long) lattice.liveStrikes * ROW + lane + STEP, sum1);
      }
    }
  }

  @Override
  public void close() {

    columns.close();
  }
}
