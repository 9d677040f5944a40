package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.total;

import dev.cdo2.engine.Gradient;
import dev.cdo2.math.Normal;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The last step of every adjoint: from derivatives in the names' conditional probabilities to those
 * in hazards and betas.
 */
public final class NameAdjoints {
  private static final double DENSITY_AT_0 = Normal.density(0);

  private final NameColumns names;
  private final ConditionalProbabilities probabilities;
  private final MemorySegment byProbability;

  /**
   * By name, for the date in hand: the derivative in its threshold, over the density at 0; and that
   * in its beta.
   */
  private final double[] byThreshold;

  private final double[] byBeta;
  private final Kernel slopes = new Slopes();
  private int regime;
  private int firstName;

  /** The derivatives come as a row for each name. */
  public NameAdjoints(
      NameColumns names, ConditionalProbabilities probabilities, MemorySegment byProbability) {
    this.names = names;
    this.probabilities = probabilities;
    this.byProbability = byProbability;
    byThreshold = new double[names.portfolio.names];
    byBeta = new double[names.portfolio.names];
  }

  /**
   * Takes in the batch whose probabilities were last run; the rows of derivatives start at the
   * given name.
   */
  public void add(int batch, int firstName) {
    this.firstName = firstName;
    for (regime = names.portfolio.regimes.length - 1; regime >= 0; regime--) {
      if (regime < names.portfolio.regimes.length - 1) {
        probabilities.run(batch, regime);
      }
      slopes.run(names.batches.start(batch), names.end(batch));
    }
  }

  /** A threshold c is N^-1(1 - exp(-H)), so it moves with H by exp(-H) over the density at c. */
  public void finishDate(int date, Gradient out) {
    for (int batch = 0; batch < names.batches.count; batch++) {
      for (int group = names.batches.start(batch), name = group;
          group < names.end(batch);
          group++) {
        double threshold = get(names.threshold, (long) group * names.dates + date);
        double slope =
            Math.exp(
                0.5 * threshold * threshold
                    - names.portfolio.cumulativeHazard[name * names.dates + date]);
        for (; name < names.nameTo[group]; name++) {
          out.cumulativeHazard[name * names.dates + date] += slope * byThreshold[name];
          out.beta[name] += DENSITY_AT_0 * byBeta[name];
        }
      }
    }
    Arrays.fill(byThreshold, 0);
    Arrays.fill(byBeta, 0);
  }

  /**
   * Over a range of groups. With z = (c - beta x) / r, dz/dc is 1 / r and dz/dbeta is (z beta / r -
   * x) / r.
   */
  private final class Slopes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int first = regime * names.portfolio.names;
      for (int group = from, name = from; group < to; group += one) {
        double scale = names.portfolio.regimes[regime] * get(names.scale, first + group);
        DoubleVector slope = splat(get(names.slope, first + group));
        long row = (long) (group - from) * ROW;
        for (; name < names.nameTo[group]; name += one) {
          DoubleVector level = splat(0);
          DoubleVector tilt = splat(0);
          for (int lane = 0; lane < ROW; lane += STEP) {
            DoubleVector term =
                load(byProbability, (long) (name - firstName) * ROW + lane)
                    .mul(load(probabilities.bell, row + lane));
            level = term.add(level);
            tilt =
                fma(
                    term,
                    load(probabilities.distance, row + lane)
                        .mul(slope)
                        .sub(load(probabilities.factor, lane)),
                    tilt);
          }
          byThreshold[name] += scale * total(level);
          byBeta[name] += scale * total(tilt);
        }
      }
    }
  }
}
