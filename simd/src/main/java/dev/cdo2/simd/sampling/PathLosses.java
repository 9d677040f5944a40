package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.Batches;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** Every pool's loss by every date on a row of paths, from the names' latent variables. */
final class PathLosses {
  private final Portfolio portfolio;
  private final Batches batches;
  private final Payoffs payoffs;
  private final LatinNormals draws;

  /** A row for the common factor, then one for each outer factor. */
  private final MemorySegment factors;

  /** For each segment of a batch, its loss by each date; dates are padded to an even count. */
  private final MemorySegment segmentLosses;

  private final int segmentRun;
  private final Kernel latents = new Latents();
  private final Kernel defaults = new Defaults();
  private final Kernel spread = new Spread();
  private double[] thresholds = new double[0];

  PathLosses(Columns columns, Structure structure, Portfolio portfolio, Payoffs payoffs) {
    this.portfolio = portfolio;
    this.payoffs = payoffs;
    batches = new Batches(structure);
    draws =
        new LatinNormals(
            columns,
            structure.names + portfolio.outerFactors,
            Math.max(Batches.SIZE, portfolio.outerFactors));
    factors = columns.rows(1L + portfolio.outerFactors);
    segmentRun = (portfolio.dates + portfolio.dates % 2) * ROW;
    segmentLosses = columns.elements((long) Batches.SIZE * segmentRun);
  }

  void refresh() {
    thresholds = portfolio.thresholds();
  }

  void startBlock(long seed) {
    draws.startBlock(seed);
  }

  /** Fills the pools of the payoffs for the row of paths that starts at the given one. */
  void run(double[] commonFactor, int path) {
    for (int lane = 0; lane < ROW; lane++) {
      set(factors, lane, portfolio.copula.factor.fromNormal(commonFactor[path + lane]));
    }
    int inBlock = path % LatinNormals.BLOCK;
    draws.draw(inBlock, portfolio.names, portfolio.names + portfolio.outerFactors);
    MemorySegment.copy(draws.normals, 0, factors, 8L * ROW, 8L * portfolio.outerFactors * ROW);
    payoffs.clearPools();
    for (int batch = 0; batch < batches.count; batch++) {
      int from = batches.start(batch);
      int to = batches.start(batch + 1);
      draws.draw(inBlock, from, to);
      for (int i = 0; !portfolio.copula.gaussian && i < (to - from) * ROW; i++) {
        set(draws.normals, i, portfolio.copula.own.fromNormal(get(draws.normals, i)));
      }
      latents.run(from, to);
      defaults.run(batches.firstSegment[batch], batches.firstSegment[batch + 1]);
      spread.run(batches.firstSegment[batch], batches.firstSegment[batch + 1]);
    }
  }

  /** Turns the own draws of a range of names into their latent variables, in place. */
  private final class Latents extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int outer = portfolio.outerFactors;
      for (int lane = 0; lane < ROW; lane += step) {
        DoubleVector common = load(factors, lane);
        for (int name = from; name < to; name += one) {
          long at = (long) (name - from) * ROW + lane;
          DoubleVector latent =
              fma(
                  common,
                  splat(portfolio.beta[name]),
                  load(draws.normals, at).mul(splat(portfolio.residual[name])));
          for (int f = 0; f < outer; f += one) {
            latent =
                fma(
                    load(factors, (f + 1L) * ROW + lane),
                    splat(portfolio.outerLoading[name * outer + f]),
                    latent);
          }
          store(draws.normals, at, latent);
        }
      }
    }
  }

  /**
   * Over a batch's segments: adds the severity of each name that is past a threshold, two dates at
   * a time.
   */
  private final class Defaults extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int dates = portfolio.dates;
      int firstName = batches.firstName[from];
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        for (int s = from; s < to; s += one) {
          for (int date = 0; date < dates; date += 2 * one) {
            int later = Math.min(date + 1, dates - 1);
            DoubleVector none = splat(0);
            DoubleVector early0 = none;
            DoubleVector early1 = none;
            DoubleVector late0 = none;
            DoubleVector late1 = none;
            for (int name = batches.firstName[s], end = batches.firstName[s + 1];
                name < end;
                name += one) {
              long row = (long) (name - firstName) * ROW + lane;
              DoubleVector latent0 = load(draws.normals, row);
              DoubleVector latent1 = load(draws.normals, row + STEP);
              DoubleVector severity = splat(portfolio.severity[name]);
              DoubleVector early = splat(thresholds[name * dates + date]);
              DoubleVector late = splat(thresholds[name * dates + later]);
              early0 = none.blend(severity, latent0.compare(VectorOperators.LT, early)).add(early0);
              early1 = none.blend(severity, latent1.compare(VectorOperators.LT, early)).add(early1);
              late0 = none.blend(severity, latent0.compare(VectorOperators.LT, late)).add(late0);
              late1 = none.blend(severity, latent1.compare(VectorOperators.LT, late)).add(late1);
            }
            long at = (long) (s - from) * segmentRun + (long) date * ROW + lane;
            store(segmentLosses, at, early0);
            store(segmentLosses, at + STEP, early1);
            store(segmentLosses, at + ROW, late0);
            store(segmentLosses, at + ROW + STEP, late1);
          }
        }
      }
    }
  }

  /** Over a batch's segments: adds each one's losses to the pools that hold it. */
  private final class Spread extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int s = from; s < to; s += one) {
        Holding holding = batches.holding[s];
        long source = (long) (s - from) * segmentRun;
        for (int j = 0; j < holding.pools.length; j += one) {
          DoubleVector share = splat(holding.shares[j]);
          long target = (long) holding.pools[j] * payoffs.run;
          for (long i = 0; i < payoffs.run; i += 2L * step) {
            store(
                payoffs.sums,
                target + i,
                fma(share, load(segmentLosses, source + i), load(payoffs.sums, target + i)));
            store(
                payoffs.sums,
                target + i + STEP,
                fma(
                    share,
                    load(segmentLosses, source + i + STEP),
                    load(payoffs.sums, target + i + STEP)));
          }
        }
      }
    }
  }
}
