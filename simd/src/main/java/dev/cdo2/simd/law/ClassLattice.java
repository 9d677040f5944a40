package dev.cdo2.simd.law;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** The law of some classes' loss on a {@link PoolLattice}, with the nodes across the lanes. */
public final class ClassLattice {
  /**
   * A row of zeros, then a row for each point: its probability, and later the put at the next
   * point, in units.
   */
  public final MemorySegment law;

  final DefaultCounts counts;

  /** The last point that holds anything. Past it the put is a line. */
  public int top;

  private final PoolLattice lattice;

  /** The class being added, as terms: how far each moves a loss, and its row of probabilities. */
  private final int[] termShift;

  private final int[] termCount;
  private final double[] termShare;
  private final MemorySegment termLaw;
  private final Kernel ones;
  private final Kernel zeros;
  private final Kernel split = new Split();
  private final Kernel convolution = new Convolution();
  private final Kernel integration = new Integration();
  private int terms;

  /** Every point that holds anything is a multiple of this; 0 while only the first does. */
  private int spacing;

  public ClassLattice(Columns columns, PoolLattice lattice, NameProbabilities names) {
    this.lattice = lattice;
    counts = new DefaultCounts(columns, lattice, names);
    law = columns.rows(lattice.capacity + 1L);
    termShift = new int[2 * lattice.countCapacity];
    termCount = new int[termShift.length];
    termShare = new double[termShift.length];
    termLaw = columns.rows(termShift.length);
    ones = new Fill(law, 1);
    zeros = new Fill(law, 0);
  }

  public void refresh() {
    counts.refresh();
  }

  /** For the first so many classes. */
  public void run(int classes) {
    spacing = 0;
    top = 0;
    ones.run(ROW, 2 * ROW);
    for (int c = 0; c < classes; c++) {
      add(c);
    }
  }

  /** Turns the law into its puts. */
  void sumToPuts() {
    integration.run(0, top + 1);
  }

  private void add(int c) {
    counts.run(c);
    terms = 0;
    for (int n = 0; n <= counts.top; n = Math.max(n + 1, counts.bottom)) {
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
    double each = lattice.position(c, 1);
    for (int shift = each == Math.rint(each) && each <= lattice.top ? (int) each : 1; shift > 0; ) {
      int rest = spacing % shift;
      spacing = shift;
      shift = rest;
    }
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
            fma(
                load(counts.law, Lanes.through(termCount, i)),
                splat(termShare[i / ROW]),
                splat(i < ROW ? -1 : 0)));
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
      int stride = Math.max(1, spacing);
      for (int lane = 0; lane < ROW; lane += SPAN) {
        for (int point = (to - 1) / stride * stride; point >= from; point -= stride) {
          long at = (point + 1L) * ROW + lane;
          DoubleVector mass0 = load(law, at);
          DoubleVector mass1 = load(law, at + STEP);
          DoubleVector mass2 = FOUR ? load(law, at + 2L * STEP) : mass0;
          DoubleVector mass3 = FOUR ? load(law, at + 3L * STEP) : mass1;
          if (!Lanes.anyAbove(mass0.add(mass1).add(mass2.add(mass3)), counts.bound.negligible)) {
            continue;
          }
          top = Math.max(top, point);
          int room = (lattice.top - point) * ROW;
          // The first term moves nothing, and its chance is held less 1, so that it too is an
          // addition.
          for (int term = 0; term < terms; term += one) {
            if (termShift[term] > room) {
              continue;
            }
            long target = at + termShift[term];
            long row = (long) term * ROW + lane;
            store(law, target, fma(mass0, load(termLaw, row), load(law, target)));
            store(
                law,
                target + STEP,
                fma(mass1, load(termLaw, row + STEP), load(law, target + STEP)));
            if (FOUR) {
              store(
                  law,
                  target + 2L * STEP,
                  fma(mass2, load(termLaw, row + 2L * STEP), load(law, target + 2L * STEP)));
              store(
                  law,
                  target + 3L * STEP,
                  fma(mass3, load(termLaw, row + 3L * STEP), load(law, target + 3L * STEP)));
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
}
