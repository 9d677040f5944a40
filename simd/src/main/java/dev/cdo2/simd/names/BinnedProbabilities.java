package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The conditional default probabilities N(level - slope x) of names that share one beta. Their
 * levels fall in a few bins, so N and its derivatives are worked out at each bin's centre, and a
 * name takes a Taylor polynomial: a third of the work, to a relative error of 1e-9 for |z| up to 5.
 */
final class BinnedProbabilities {
  private static final double WIDTH = 0.4;
  private static final int TERMS = 11;
  private static final int MOST_BINS = 64;

  /** A bin costs about as much as this many names save. */
  private static final int NAMES_TO_A_BIN = 3;

  /** A level is held within this many bins of 0, where it is out of every node's reach. */
  private static final int REACH = 512;

  private static final double STEEPEST = 15;

  /** Beyond this |z| a probability is 0 or 1 to 38 places, and the same throughout its bin. */
  private static final double FLAT_FROM = 13;

  private final NameColumns[] sets;
  private final MemorySegment[] out;
  private final MemorySegment factor;

  /** By bin in use: its centre, rows of N and of exp(-z^2 / 2) there, and a row for each term. */
  private final MemorySegment centres;

  private final MemorySegment value;
  private final MemorySegment bell;
  private final MemorySegment terms;
  private final MemorySegment slopes;

  /** By set and group: where its bin's terms start, and its level less the centre. */
  private final int[][] termsAt;

  private final double[][] offset;

  /** By bin, from the lowest: 1 more than its place among those in use, or 0. */
  private final byte[] place = new byte[2 * REACH + 1];

  private final DirectProbabilities atCentres;
  private final Kernel derivatives = new Derivatives();
  private final Kernel polynomials = new Polynomials();
  private int bins;
  private int set;
  private int plannedDate;
  private boolean pays;
  private boolean mayPay;

  /**
   * Each set of names has a row written for each group. The sets have the same groups and betas.
   */
  BinnedProbabilities(
      Columns columns, NameColumns[] sets, MemorySegment factor, MemorySegment[] out) {
    this.sets = sets;
    this.out = out;
    this.factor = factor;
    centres = columns.elements(MOST_BINS);
    slopes = columns.elements(MOST_BINS);
    value = columns.rows(MOST_BINS);
    bell = columns.rows(MOST_BINS);
    terms = columns.rows((long) MOST_BINS * TERMS);
    termsAt = new int[sets.length][sets[0].groupOf.length];
    offset = new double[sets.length][sets[0].groupOf.length];
    double[] ones = new double[MOST_BINS];
    Arrays.fill(ones, 1);
    atCentres =
        new DirectProbabilities(centres, columns.copyOf(ones), slopes, factor, value, bell, -1);
  }

  /** Follows a refresh of the names. */
  void refresh() {
    NameColumns names = sets[0];
    double[] beta = names.model.beta;
    plannedDate = -1;
    mayPay = names.steepest() <= STEEPEST;
    for (int name = 1; name < beta.length && mayPay; name++) {
      mayPay = beta[name] == beta[0];
    }
  }

  /** Follows a change of the thresholds on the date in hand. */
  void thresholdsMoved() {
    plannedDate = -1;
  }

  /** Writes a date's rows; false if the names have several betas, or are too few for their bins. */
  boolean run(int date) {
    if (date != plannedDate) {
      plannedDate = date;
      pays = mayPay && plan(date);
    }
    if (pays) {
      atCentres.run(0, bins);
      derivatives.run(0, bins);
      for (set = 0; set < sets.length; set++) {
        for (int batch = 0; batch < sets[0].batches.count; batch++) {
          polynomials.run(sets[0].batches.start(batch), sets[0].end(batch));
        }
      }
    }
    return pays;
  }

  private boolean plan(int date) {
    NameColumns first = sets[0];
    int groups = 0;
    for (int batch = 0; batch < first.batches.count; batch++) {
      groups += first.end(batch) - first.batches.start(batch);
    }
    int most = Math.min(MOST_BINS, sets.length * groups / NAMES_TO_A_BIN);
    double scale = get(first.scale, 0);
    Arrays.fill(place, (byte) 0);
    bins = 0;
    for (int s = 0; s < sets.length; s++) {
      for (int batch = 0; batch < first.batches.count; batch++) {
        sets[s].prepare(batch, date);
        for (int g = first.batches.start(batch), end = first.end(batch); g < end; g++) {
          double level = get(sets[s].threshold, (long) date * first.model.names + g) * scale;
          level =
              level > REACH * WIDTH
                  ? REACH * WIDTH
                  : level < -REACH * WIDTH ? -REACH * WIDTH : level;
          int bin = (int) (level * (1 / WIDTH) + (REACH + 0.5));
          double centre = (bin - REACH) * WIDTH;
          if (place[bin] == 0) {
            if (bins == most) {
              return false;
            }
            set(centres, bins, centre);
            set(slopes, bins, get(first.slope, 0));
            place[bin] = (byte) ++bins;
          }
          termsAt[s][g] = (place[bin] - 1) * TERMS * ROW;
          offset[s][g] = level - centre;
        }
      }
    }
    return true;
  }

  /** For a range of bins: the terms, by the recurrence of Hermite's polynomials. */
  private final class Derivatives extends Kernel {
    private final double[] ofLast = new double[TERMS];
    private final double[] ofBefore = new double[TERMS];

    Derivatives() {
      for (int k = 2; k < TERMS; k++) {
        ofLast[k] = -1.0 / k;
        ofBefore[k] = -(k - 2.0) / (k * (k - 1));
      }
    }

    @Override
    protected void pass(int from, int to) {
      DoubleVector slope = splat(-get(slopes, 0));
      for (long i = (long) from * ROW; i < (long) to * ROW; i += step) {
        long at = i / ROW * TERMS * ROW + i % ROW;
        DoubleVector z = fma(slope, load(factor, i % ROW), splat(get(centres, i / ROW)));
        DoubleVector before = load(value, i);
        DoubleVector last =
            load(bell, i)
                .mul(splat(0.3989422804014327))
                .blend(splat(0), z.abs().compare(VectorOperators.GT, splat(FLAT_FROM)));
        store(terms, at, before);
        store(terms, at + ROW, last);
        for (int k = 2; k < TERMS; k += one) {
          DoubleVector next = fma(z.mul(splat(ofLast[k])), last, before.mul(splat(ofBefore[k])));
          store(terms, at + (long) k * ROW, next);
          before = last;
          last = next;
        }
      }
    }
  }

  /** For a range of the groups of the set in hand. */
  private final class Polynomials extends Kernel {
    @Override
    protected void pass(int from, int to) {
      MemorySegment c = terms;
      MemorySegment rows = out[set];
      int[] starts = termsAt[set];
      double[] offsets = offset[set];
      for (int g = from; g < to; g += one) {
        DoubleVector d = splat(offsets[g]);
        DoubleVector square = d.mul(d);
        for (long lane = 0; lane < ROW; lane += step) {
          long at = starts[g] + lane;
          DoubleVector even = fma(load(c, at + 10 * ROW), square, load(c, at + 8 * ROW));
          DoubleVector odd = fma(load(c, at + 9 * ROW), square, load(c, at + 7 * ROW));
          even = fma(even, square, load(c, at + 6 * ROW));
          odd = fma(odd, square, load(c, at + 5 * ROW));
          even = fma(even, square, load(c, at + 4 * ROW));
          odd = fma(odd, square, load(c, at + 3 * ROW));
          even = fma(even, square, load(c, at + 2 * ROW));
          odd = fma(odd, square, load(c, at + ROW));
          store(rows, (long) g * ROW + lane, fma(fma(even, d, odd), d, load(c, at)));
        }
      }
    }
  }
}
