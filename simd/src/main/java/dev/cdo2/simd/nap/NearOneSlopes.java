package dev.cdo2.simd.nap;

import static dev.cdo2.simd.lanes.Lanes.fma;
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
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The {@link PairSlopes} of {@link NearOneCovariances}, as signed sums over each pair's four
 * corners (h, k).
 *
 * <p>Let r be |rho|, s = sqrt(1 - r^2), f the normal density, U its upper tail and C(k) = f(k) - k
 * U(k). With g = (r h - k) / s, let A = f(h) N(g), and A' the same with h and k exchanged. The
 * slope in the correlation is the orthant probability Q; in the mean on h's side it is r A + A' - k
 * Q - U(h) C(k); in the variance there, (r h - k) A + s f(h) f(g) - f(h) C(k). Q is the smaller U
 * less sqrt(t) / pi times the covariance's exponential and the sum of L[n] t^n m[n].
 */
final class NearOneSlopes {
  private final NearOneCovariances chunk;
  private final ChildMoments children;
  private final ChildPairs.Selection pairs;
  private final PairSlopes out;

  /** By pair of the chunk: the sign of its correlation, which mirrors the second child. */
  private final MemorySegment sign;

  /**
   * By side, corner and element: the strike, f and U there, g, f(h) f(g), and Mills' ratio of g,
   * replaced by A.
   */
  private final MemorySegment strike;

  private final MemorySegment density;
  private final MemorySegment upper;
  private final MemorySegment given;
  private final MemorySegment joint;
  private final MemorySegment edge;

  /** By block of the slopes, corner and element. */
  private final MemorySegment terms;

  private final Kernel[] bySide;
  private final Kernel orthants = new Orthants();
  private final Kernel finishOrthants = new FinishOrthants();
  private final Kernel corners = new Corners();
  private final Kernel totals = new Totals();

  /** The elements of one side. */
  private int side;

  NearOneSlopes(Columns columns, ParentMoments parent, ChildMoments children, PairSlopes out) {
    chunk = parent.nearOne;
    pairs = parent.pairs.nearOne;
    this.children = children;
    this.out = out;
    int rows = 8 * NearOneCovariances.CHUNK;
    sign = columns.rows(NearOneCovariances.CHUNK);
    strike = columns.rows(rows);
    density = columns.rows(rows);
    upper = columns.rows(rows);
    given = columns.rows(rows);
    joint = columns.rows(rows);
    edge = columns.rows(rows);
    terms = columns.rows(PairSlopes.BLOCKS * rows / 2);
    bySide =
        new Kernel[] {
          new Strikes(),
          new Conditionals(),
          new Exponential(joint, joint),
          new MillsRatio(given, edge),
          new Edges()
        };
  }

  void run() {
    for (int start = 0; start < pairs.count; start += NearOneCovariances.CHUNK) {
      chunk.prepare(start);
      side = 4 * chunk.size;
      for (Kernel pass : bySide) {
        pass.run(0, 2 * side);
      }
      orthants.run(0, side);
      finishOrthants.run(0, side);
      corners.run(0, 2 * side);
      totals.run(0, chunk.size);
    }
  }

  private int other(int i) {
    return i < side ? i + side : i - side;
  }

  private final class Strikes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      NormalTranches t = children.tranches;
      for (int i = from; i < to; i += step) {
        int element = i % chunk.size;
        int corner = i / chunk.size;
        int at =
            i < side
                ? Lanes.through(chunk.firstAt, element) + (corner >> 1) * t.size
                : Lanes.through(chunk.secondAt, element) + (corner & 1) * t.size;
        DoubleVector rho = load(pairs.value, Lanes.through(chunk.valueAt, element));
        DoubleVector mirror =
            splat(1).blend(splat(i < side ? 1 : -1), rho.compare(VectorOperators.LT, splat(0)));
        DoubleVector z = load(t.strike, at).mul(mirror);
        DoubleVector tail = load(t.tail, at);
        store(sign, element, mirror);
        store(strike, i, z);
        store(density, i, load(t.density, at));
        store(upper, i, tail.blend(splat(1).sub(tail), z.compare(VectorOperators.LT, splat(0))));
      }
    }
  }

  private final class Conditionals extends Kernel {
    private static final double AT_ZERO = -Math.log(2 * Math.PI);

    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector t = load(chunk.half, i % chunk.size);
        DoubleVector h = load(strike, i);
        DoubleVector halfGap = h.sub(load(strike, other(i))).mul(splat(0.5)).sub(t.mul(h));
        DoubleVector g = min(max(halfGap.div(t.sub(t.mul(t)).sqrt()), splat(-20)), splat(20));
        store(given, i, g);
        store(joint, i, fma(fma(g, g, h.mul(h)), splat(-0.5), splat(AT_ZERO)));
      }
    }
  }

  private final class Edges extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector tail = load(joint, i).mul(load(edge, i));
        DoubleVector g = load(given, i);
        DoubleVector a =
            tail.blend(load(density, i).sub(tail), g.compare(VectorOperators.GT, splat(0)));
        DoubleVector t = load(chunk.half, i % chunk.size);
        DoubleVector h = load(strike, i);
        store(edge, i, a);
        store(
            terms,
            2L * side + i,
            fma(
                h.sub(load(strike, other(i))).sub(t.add(t).mul(h)),
                a,
                t.sub(t.mul(t)).sqrt().mul(splat(2)).mul(load(joint, i))));
      }
    }
  }

  private final class Orthants extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int count = Math.min(NearOneCovariances.MOST_TERMS, chunk.terms + 2);
      for (int i = from; i < to; i += step) {
        DoubleVector t = load(chunk.half, i % chunk.size);
        DoubleVector y = load(chunk.centre, i);
        DoubleVector z = load(chunk.gap, i);
        DoubleVector minusSquare = z.mul(z).neg();
        DoubleVector moment = splat(1).sub(z.mul(load(chunk.mills, i)));
        DoubleVector laguerre = load(chunk.envelope, i);
        DoubleVector before = splat(0);
        DoubleVector sum = splat(0);
        for (int n = 0; n < count; n += one) {
          sum = fma(laguerre, moment, sum);
          store(terms, 4L * side + i, sum);
          DoubleVector next =
              fma(
                  splat(NearOneCovariances.MIDDLE[n]).sub(y),
                  laguerre,
                  before.mul(splat(NearOneCovariances.BACK[n])));
          moment = fma(minusSquare, moment, splat(1)).mul(splat(NearOneCovariances.ODD[n]));
          before = laguerre.mul(t);
          laguerre = next.mul(t.mul(splat(NearOneCovariances.NEXT[n])));
        }
      }
    }
  }

  private final class FinishOrthants extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector scale = load(chunk.half, i % chunk.size).sqrt().mul(splat(-1 / Math.PI));
        store(
            terms,
            4L * side + i,
            fma(load(terms, 4L * side + i), scale, min(load(upper, i), load(upper, side + i))));
      }
    }
  }

  private final class Corners extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        int other = other(i);
        DoubleVector k = load(strike, other);
        DoubleVector call = load(density, other).sub(k.mul(load(upper, other)));
        DoubleVector r = fma(load(chunk.half, i % chunk.size), splat(-2), splat(1));
        DoubleVector product =
            fma(r, load(edge, i), load(edge, other))
                .sub(k.mul(load(terms, 4L * side + Math.min(i, other))));
        store(terms, i, product.sub(load(upper, i).mul(call)));
        store(terms, 2L * side + i, load(terms, 2L * side + i).sub(load(density, i).mul(call)));
      }
    }
  }

  /** A mirror turns the signs of the slopes in the second mean and in the correlation. */
  private final class Totals extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        DoubleVector money =
            load(children.scale, Lanes.through(chunk.firstAt, i))
                .mul(load(children.scale, Lanes.through(chunk.secondAt, i)));
        DoubleVector turn = load(sign, i).sub(splat(1)).mul(money);
        for (int block = 0; block < PairSlopes.BLOCKS; block += one) {
          long at = (long) block * side + i;
          DoubleVector sum =
              load(terms, at)
                  .sub(load(terms, at + chunk.size))
                  .sub(load(terms, at + 2L * chunk.size))
                  .add(load(terms, at + 3L * chunk.size));
          store(
              out.rows(),
              out.at(block) + Lanes.through(chunk.valueAt, i),
              sum.mul(
                  fma(turn, splat(block == 1 || block == PairSlopes.CORRELATION ? 1 : 0), money)));
        }
      }
    }
  }
}
