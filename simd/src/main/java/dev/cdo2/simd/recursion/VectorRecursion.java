package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.Gradient;
import dev.cdo2.internal.spi.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The loss recursion for a plain CDO, as {@link PoolLattice} plans it, with factor nodes across the
 * lanes.
 */
public final class VectorRecursion implements ConditionalLoss, Differentiable {
  private final Columns columns;
  private final PoolLattice lattice;
  private final NameProbabilities names;
  private final DefaultCounts counts;

  /**
   * A row of zeros, then a row for each point: its probability, and later the put at the next
   * point.
   */
  private final MemorySegment law;

  /** A row for each strike: E[min(L, strike)]. */
  private final MemorySegment capped;

  /** The class being added, as terms: how far each moves a loss, and its row of probabilities. */
  private final int[] termShift;

  private final int[] termCount;
  private final double[] termShare;
  private final MemorySegment termLaw;
  private final double[] cappedValues;
  private final Kernel ones;
  private final Kernel zeros;
  private final Kernel split = new Split();
  private final Kernel convolution = new Convolution();
  private final Kernel integration = new Integration();
  private final Kernel puts = new Puts();
  private final Kernel mean = new Mean();
  private @Nullable RecursionAdjoint adjoint;
  private int terms;
  private int top;

  public VectorRecursion(Columns columns, PoolLattice lattice) {
    this.columns = columns;
    this.lattice = lattice;
    names = new NameProbabilities(columns, lattice.payoff, lattice.model);
    counts = new DefaultCounts(columns, lattice, names);
    law = columns.rows(lattice.capacity + 1L);
    capped = columns.rows(lattice.strikes.length);
    cappedValues = new double[lattice.strikes.length * ROW];
    termShift = new int[2 * lattice.countCapacity];
    termCount = new int[termShift.length];
    termShare = new double[termShift.length];
    termLaw = columns.rows(termShift.length);
    ones = new Fill(law, 1);
    zeros = new Fill(law, 0);
  }

  @Override
  public void refresh() {
    names.refresh();
    lattice.refresh();
    counts.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    names.evaluate(date, low, high);
    int live = lattice.liveStrikes;
    if (live > 0) {
      top = 0;
      ones.run(ROW, 2 * ROW);
      for (int c = 0; c < lattice.classes - 1; c++) {
        add(c);
      }
      counts.run(lattice.classes - 1);
      integration.run(0, top + 1);
      puts.run(0, live);
    }
    if (live < lattice.strikes.length) {
      mean.run(0, lattice.payoff.names);
    }
    Columns.read(capped, cappedValues, cappedValues.length);
    for (int t = 0; t < lattice.payoff.tranches; t++) {
      int attach = Math.min(live, lattice.attachStrike[t]) * ROW;
      int detach = Math.min(live, lattice.detachStrike[t]) * ROW;
      for (int node = 0; node < ROW; node++) {
        out[t * ROW + node] = cappedValues[detach + node] - cappedValues[attach + node];
      }
    }
  }

  @Override
  public boolean differentiate(int tranche) {
    if (adjoint == null && !lattice.poisson) {
      adjoint = new RecursionAdjoint(columns, lattice, names);
    }
    return adjoint != null && adjoint.choose(tranche);
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    Objects.requireNonNull(adjoint).add(date, low, high, weights);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    Objects.requireNonNull(adjoint).finishDate(date, out);
  }

  private void add(int c) {
    counts.run(c);
    terms = 0;
    for (int n = 0; n <= counts.top; n++) {
      double position = Math.min(lattice.position(c, n), lattice.top + 1.0);
      int below = (int) position;
      addTerm(n, below, 1 - (position - below));
      if (position > below) {
        addTerm(n, below + 1, position - below);
      }
    }
    split.run(0, terms * ROW);
    int before = top;
    int furthest = termShift[terms - 1] / ROW;
    zeros.run((top + 2) * ROW, (Math.min(lattice.top, top + furthest + 1) + 2) * ROW);
    top = 0;
    convolution.run(0, before + 1);
    top = Math.min(lattice.top, top + furthest + 1);
  }

  private void addTerm(int count, int shift, double share) {
    termCount[terms] = count * ROW;
    termShift[terms] = shift * ROW;
    termShare[terms++] = share;
  }

  private final class Split extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        store(
            termLaw,
            i,
            load(counts.law, Lanes.through(termCount, i)).mul(splat(termShare[i / ROW])));
      }
    }
  }

  /**
   * Spreads each point of a range over the terms, in place and from the top down. It skips the
   * points that hold nothing, and leaves in {@code top} the highest that did hold something.
   */
  private final class Convolution extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int point = to - 1; point >= from; point -= one) {
          long at = (point + 1L) * ROW + lane;
          DoubleVector mass0 = load(law, at);
          DoubleVector mass1 = load(law, at + STEP);
          if (!Lanes.anyAbove(mass0.add(mass1), DefaultCounts.NEGLIGIBLE)) {
            continue;
          }
          top = Math.max(top, point);
          store(law, at, mass0.mul(load(termLaw, lane)));
          store(law, at + STEP, mass1.mul(load(termLaw, lane + STEP)));
          int room = (lattice.top - point) * ROW;
          for (int term = 1; term < terms; term += one) {
            if (termShift[term] <= room) {
              long target = at + termShift[term];
              long row = (long) term * ROW + lane;
              store(law, target, fma(mass0, load(termLaw, row), load(law, target)));
              store(
                  law,
                  target + STEP,
                  fma(mass1, load(termLaw, row + STEP), load(law, target + STEP)));
            }
          }
        }
      }
    }
  }

  /** Summing a law twice gives its puts, in units: row i becomes E[(i - L)+]. */
  private final class Integration extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector below0 = splat(0);
        DoubleVector below1 = splat(0);
        DoubleVector put0 = splat(0);
        DoubleVector put1 = splat(0);
        for (long at = (from + 1L) * ROW + lane; at < (to + 1L) * ROW; at += (long) ROW * one) {
          below0 = load(law, at).add(below0);
          below1 = load(law, at + STEP).add(below1);
          put0 = below0.add(put0);
          put1 = below1.add(put1);
          store(law, at, put0);
          store(law, at + STEP, put1);
        }
      }
    }
  }

  /**
   * For a range of strikes, the lattice's put at what each count of the last class leaves of it.
   */
  private final class Puts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      double stride = lattice.loss(lattice.classes - 1) / lattice.unit;
      for (int i = from * ROW; i < to * ROW; i += 2 * step) {
  int lane = i & (ROW - 1);
  double strike = lattice.strikes[i / ROW];
  double room = strike / lattice.unit;
  DoubleVector sum0 = splat(0);
  DoubleVector sum1 = splat(0);
  for (int n = 0; n <= counts.top && room > 0; n += one, room -= stride) {
    int point = Math.min((int) room, top);
    long at = (long) point * ROW + lane;
    long count = (long) n * ROW + lane;
    DoubleVector share = splat(room - point);
    DoubleVector lower0 = load(law, at);
    DoubleVector lower1 = load(law, at + STEP);
    sum0 = fma(load(counts.law, count), fma(load(law, at + ROW).sub(lower0), share, lower0), sum0);
    sum1 = fma(load(counts.law, count + STEP), fma(load(law, at + ROW + STEP).sub(lower1), share, lower1), sum1);
  }
  store(capped, i, fma(sum0, splat(-lattice.unit), splat(strike)));
  store(capped, i + STEP, fma(sum1, splat(-lattice.unit), splat(strike)));
}
    }
  }

  /** The mean loss of a range of names, which is E[min(L, strike)] at every strike out of reach. */
  private final class Mean extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = splat(0);
        for (int name = from; name < to; name += one) {
          DoubleVector severity = splat(lattice.model.severity[name]);
          sum0 = fma(severity, load(names.rows, names.rowAt[name] + lane), sum0);
          sum1 = fma(severity, load(names.rows, names.rowAt[name] + lane + STEP), sum1);
        }
        store(capped, (long) lattice.liveStrikes * ROW + lane, sum0);
        store(capped, (long) lattice.liveStrikes * ROW + lane + STEP, sum1);
      }
    }
  }

  @Override
  public void close() {
    if (adjoint != null) {
      adjoint.close();
    }
    columns.close();
  }
}
