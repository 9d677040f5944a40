package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.special.Exponential;
import dev.cdo2.simd.special.MillsRatio;
import java.lang.foreign.MemorySegment;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * Child covariances by expansion about correlation 1, where Mehler's series is slow. It holds for
 * any correlation; docs/methods.md derives it.
 *
 * <p>Each of a pair's four corners (h, k), one strike from each child, adds a closed form and a
 * remainder. A negative correlation is met by mirroring k. With r = |rho|, t = (1 - r) / 2, z = |h
 * - k| / (2 sqrt t) and y = (h + k)^2 / 8, the remainder is (2 / pi) t^1.5 exp(-z^2 / 2 - y) times
 * the sum over n of L[n](y) t^n (m[n] - m[n + 1]). L are the Laguerre polynomials of order -1/2,
 * m[0] = 1 - z Mills(z) and m[n] = (1 - z^2 m[n - 1]) / (2n + 1).
 */
final class NearOneCovariances {
  /** The pairs that are taken through the passes together. */
  static final int CHUNK = 8;

  static final int MOST_TERMS = 22;

  /** Entry n is the t up to which n + 1 terms are within 1e-9. */
  private static final double[] REACH =
      table(n -> StrictMath.pow(1e-9 * (2 * n + 3) * (2 * n + 5), 1 / (n + 2.5)));

  static final double[] ODD = table(n -> 1 / (2 * n + 3.0));
  static final double[] NEXT = table(n -> 1 / (n + 1.0));
  static final double[] MIDDLE = table(n -> 2 * n + 0.5);
  static final double[] BACK = table(n -> 0.5 - n);

  private final ChildMoments children;
  private final NormalTranches tranches;
  private final ChildPairs.Selection pairs;

  /** By pair of the chunk: where its rows start, and then t and 1 / (2 sqrt t). */
  final int[] valueAt = new int[CHUNK];

  final int[] firstAt = new int[CHUNK];
  final int[] secondAt = new int[CHUNK];
  final MemorySegment half;
  final MemorySegment stretch;

  /** By corner, at {@code corner * size + element}: z, y, the exponential, and Mills' ratio. */
  final MemorySegment gap;

  final MemorySegment centre;
  final MemorySegment envelope;
  final MemorySegment mills;

  /** By pair of the chunk: the signed sum of the corners' closed forms. */
  private final MemorySegment closed;

  private final Kernel distances = new Distances();
  private final Kernel corners = new Corners();
  private final Kernel closedForms = new ClosedForms();
  private final Kernel exponential;
  private final Kernel millsRatio;
  private final Kernel remainders = new Remainders();
  private final Kernel totals = new Totals();
  int size;

  /** The terms for each pair of the chunk, which depend on that pair alone; and the most of any. */
  private final int[] termsOf = new int[CHUNK];

  int terms;

  NearOneCovariances(Columns columns, ChildMoments children, ChildPairs.Selection pairs) {
    this.children = children;
    this.tranches = children.tranches;
    this.pairs = pairs;
    half = columns.rows(CHUNK);
    stretch = columns.rows(CHUNK);
    closed = columns.rows(CHUNK);
    gap = columns.rows(4 * CHUNK);
    centre = columns.rows(4 * CHUNK);
    envelope = columns.rows(4 * CHUNK);
    mills = columns.rows(4 * CHUNK);
    exponential = new Exponential(envelope, envelope);
    millsRatio = new MillsRatio(gap, mills);
  }

  private static double[] table(IntToDoubleFunction entry) {
    return IntStream.range(0, MOST_TERMS).mapToDouble(entry).toArray();
  }

  void run() {
    for (int start = 0; start < pairs.count; start += CHUNK) {
      prepare(start);
      closedForms.run(0, size);
      remainders.run(0, size);
      totals.run(0, size);
    }
  }

  /** Fills the columns by corner for the chunk that starts at a pair. */
  void prepare(int start) {
    int count = Math.min(CHUNK, pairs.count - start);
    for (int c = 0; c < count; c++) {
      valueAt[c] = (start + c) * ROW;
      firstAt[c] = pairs.first[start + c];
      secondAt[c] = pairs.second[start + c];
    }
    size = count * ROW;
    distances.run(0, size);
    countTerms(count);
    corners.run(0, size);
    exponential.run(0, 4 * size);
    millsRatio.run(0, 4 * size);
  }

  private void countTerms(int count) {
    terms = 1;
    for (int c = 0; c < count; c++) {
      int needed = 1;
      for (int i = c * ROW; i < (c + 1) * ROW; i++) {
        while (needed < MOST_TERMS && get(half, i) > REACH[needed - 1]) {
          needed++;
        }
      }
      termsOf[c] = needed;
      terms = Math.max(terms, needed);
    }
  }

  private final class Distances extends Kernel {
    @Override
    protected void pass(int from, int to) {

      for (int i = from; i < to; i += step) {
        DoubleVector rho =
            min(max(load(pairs.value, Lanes.through(valueAt, i)), splat(-1)), splat(1));
        DoubleVector t = max(fma(rho.abs(), splat(-0.5), splat(0.5)), splat(1e-18));
        store(pairs.value, Lanes.through(valueAt, i), rho);
        store(half, i, t);
        store(stretch, i, splat(0.5).div(t.sqrt()));
        store(closed, i, splat(0));
      }
    }
  }

  private final class Corners extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        VectorMask<Double> mirrored =
            load(pairs.value, Lanes.through(valueAt, i)).compare(VectorOperators.LT, splat(0));
        DoubleVector sign = splat(1).blend(splat(-1), mirrored);
        DoubleVector scale = load(stretch, i);
        int j = Lanes.through(firstAt, i);
        int l = Lanes.through(secondAt, i);
        for (int corner = 0; corner < 4; corner++) {
          DoubleVector h = load(tranches.strike, j + (corner >> 1) * tranches.size);
          DoubleVector k = load(tranches.strike, l + (corner & 1) * tranches.size).mul(sign);
          DoubleVector z = min(h.sub(k).abs().mul(scale), splat(12));
          DoubleVector sum = h.add(k);
          DoubleVector y = sum.mul(sum).mul(splat(0.125));
          store(gap, corner * size + i, z);
          store(centre, corner * size + i, y);
          store(envelope, corner * size + i, z.mul(z).mul(splat(-0.5)).sub(y));
        }
      }
    }
  }

  /** Where h and k lie on one side: (r + |h k|) tail(further) - nearer density(further). */
  private final class ClosedForms extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector rho = load(pairs.value, Lanes.through(valueAt, i));
        DoubleVector r = rho.abs();
        DoubleVector sign = splat(1).blend(splat(-1), rho.compare(VectorOperators.LT, splat(0)));
        DoubleVector sum = splat(0);
        for (int corner = 0; corner < 4; corner++) {
          int j = Lanes.through(firstAt, i) + (corner >> 1) * tranches.size;
          int l = Lanes.through(secondAt, i) + (corner & 1) * tranches.size;
          DoubleVector h = load(tranches.strike, j);
          DoubleVector k = load(tranches.strike, l);
          DoubleVector product = h.mul(k).mul(sign);
          VectorMask<Double> secondFurther = k.abs().compare(VectorOperators.GT, h.abs());
          DoubleVector tail = load(tranches.tail, j).blend(load(tranches.tail, l), secondFurther);
          DoubleVector edge =
              load(tranches.density, j)
                  .mul(k)
                  .blend(load(tranches.density, l).mul(h), secondFurther);
          DoubleVector term =
              r.add(product)
                  .mul(tail)
                  .sub(edge.abs())
                  .blend(splat(0), product.compare(VectorOperators.LT, splat(0)));
          sum = fma(term, splat(corner == 0 || corner == 3 ? 1 : -1), sum);
        }
        store(closed, i, sum);
      }
    }
  }

  /** Multiplies each corner's exponential by its series. */
  private final class Remainders extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int corner = 0; corner < 4; corner++) {
        for (int i = from; i < to; i += step) {
          int at = corner * size + i;
          DoubleVector t = load(half, i);
          DoubleVector y = load(centre, at);
          DoubleVector z = load(gap, at);
          DoubleVector minusSquare = z.mul(z).neg();
          DoubleVector moment = splat(1).sub(z.mul(load(mills, at)));
          DoubleVector laguerre = load(envelope, at);
          DoubleVector before = splat(0);
          DoubleVector sum = splat(0);
          for (int n = 0, end = termsOf[i / ROW]; n < end; n += one) {
            DoubleVector nextMoment = fma(minusSquare, moment, splat(1)).mul(splat(ODD[n]));
            sum = fma(laguerre, moment.sub(nextMoment), sum);
            DoubleVector next = fma(splat(MIDDLE[n]).sub(y), laguerre, before.mul(splat(BACK[n])));
            moment = nextMoment;
            before = laguerre.mul(t);
            laguerre = next.mul(t.mul(splat(NEXT[n])));
          }
          store(envelope, at, sum);
        }
      }
    }
  }

  private final class Totals extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int j = Lanes.through(firstAt, i);
        int l = Lanes.through(secondAt, i);
        DoubleVector t = load(half, i);
        DoubleVector remainder =
            load(envelope, i)
                .sub(load(envelope, size + i))
                .sub(load(envelope, 2 * size + i))
                .add(load(envelope, 3 * size + i));
        DoubleVector kinks =
            fma(remainder, t.mul(t).mul(load(stretch, i)).mul(splat(4 / Math.PI)), load(closed, i));
        DoubleVector linearJ = load(children.linear, j);
        DoubleVector slopes =
            fma(
                load(children.inside, j).sub(linearJ),
                load(children.linear, l),
                linearJ.mul(load(children.inside, l)));
        DoubleVector means = load(tranches.timeValue, j).mul(load(tranches.timeValue, l));
        int at = Lanes.through(valueAt, i);
        DoubleVector standard = fma(load(pairs.value, at), slopes, kinks).sub(means);
        store(pairs.value, at, standard.mul(load(children.scale, j)).mul(load(children.scale, l)));
      }
    }
  }
}
