package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.set;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import dev.cdo2.simd.special.Exponential;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/**
 * The last step of every adjoint: from derivatives in the names' conditional probabilities to those
 * in hazards and betas.
 */
public final class NameAdjoints {
  private static final double DENSITY_AT_0 = Normal.density(0);

  /**
   * What the caller fills, at the offsets of its other rows masked as the {@link LossFactors} say:
   * the derivatives in the names' losses, over their probabilities.
   */
  public final MemorySegment byLoss;

  private final @Nullable MarkedAdjoints marked;
  private final @Nullable TwoPoints steps;
  private final NameColumns names;
  private final ConditionalProbabilities probabilities;
  private final MemorySegment byProbability;

  /**
   * Over the density at 0: the derivatives in the thresholds of the date in hand, and in the betas.
   */
  private final NameSums byThreshold;

  private final NameSums byBeta;

  /** By name: the threshold's slope in the cumulative hazard, times the density at 0. */
  private final MemorySegment stretch;

  private final Kernel exponential;
  private final Kernel slopes = new Slopes();
  private int regime;
  private int firstName;

  /** The derivatives come as a row for each name. */
  public NameAdjoints(
      Columns columns,
      NameColumns names,
      ConditionalProbabilities probabilities,
      MemorySegment byProbability) {
    this(columns, names, probabilities, byProbability, null);
  }

  /** For the rows of every name at once. */
  public NameAdjoints(Columns columns, NameProbabilities all, MemorySegment byProbability) {
    this(columns, all.names, all.kernel, byProbability, all.steps);
  }

  private NameAdjoints(
      Columns columns,
      NameColumns names,
      ConditionalProbabilities probabilities,
      MemorySegment byProbability,
      @Nullable TwoPoints steps) {
    this.steps = steps;
    this.names = names;
    this.probabilities = probabilities;
    this.byProbability = byProbability;
    byThreshold = new NameSums(columns, names.model.names);
    byBeta = new NameSums(columns, names.model.names);
    stretch = columns.elements(names.model.names);
    exponential = new Exponential(stretch, stretch);
    byLoss =
        columns.elements(
            names.marked == null && steps == null ? ROW : byProbability.byteSize() / 8);
    marked =
        names.marked == null
            ? null
            : new MarkedAdjoints(columns, names, probabilities, byProbability, byLoss);
  }

  /** Takes in every name, on the row last evaluated. */
  public void addAll() {
    if (steps != null) {
      steps.addSlopes(byProbability, byLoss);
    }
    for (int batch = 0; batch < names.batches.count && steps == null; batch++) {
      probabilities.run(batch);
      add(batch, 0);
    }
  }

  /**
   * Takes in the batch whose probabilities were last run; the rows of derivatives start at the
   * given name.
   */
  public void add(int batch, int firstName) {
    this.firstName = firstName;
    if (marked != null) {
      marked.add(batch, firstName);
    }
    for (regime = names.model.regimes.length - 1; regime >= 0; regime--) {
      if (regime < names.model.regimes.length - 1) {
        probabilities.run(batch, regime);
      }
      slopes.run(names.batches.start(batch), names.batches.start(batch + 1));
    }
  }

  /** A threshold c is N^-1(1 - exp(-H)), so it moves with H by exp(-H) over the density at c. */
  private void addGaussian(int date, Gradient out) {
    for (int name = 0; name < names.model.names; name++) {
      double threshold =
          get(names.threshold, (long) date * names.model.names + names.groupOf[name]);
      set(
          stretch,
          name,
          0.5 * threshold * threshold - names.model.cumulativeHazard[name * names.dates + date]);
    }
    exponential.run(0, Lanes.padded(names.model.names));
    for (int name = 0; name < names.model.names; name++) {
      out.cumulativeHazard[name * names.dates + date] +=
          get(stretch, name) * byThreshold.totals[name];
    }
  }

  private void addOthers(int date, Gradient out) {
    for (int name = 0, at = date; name < names.model.names; name++, at += names.dates) {
      double hazard = names.model.cumulativeHazard[at];
      out.cumulativeHazard[at] +=
          Math.exp(-hazard)
              * names.model.passThreshold(
                  name, Chances.score(hazard), DENSITY_AT_0 * byThreshold.totals[name], out);
    }
  }

  public void finishDate(int date, Gradient out) {
    if (steps != null) {
      steps.finishDate(out);
      return;
    }
    byThreshold.run(0, names.model.names);
    if (names.model.copula.gaussian) {
      addGaussian(date, out);
    } else {
      addOthers(date, out);
    }
    byBeta.moveTo(out.beta, DENSITY_AT_0);
    if (marked != null) {
      marked.finishDate(date, out);
    }
  }

  /**
   * Over a batch's names. With z = (c - beta x) / r, dz/dc is 1 / r and dz/dbeta is (z beta / r -
   * x) / r.
   */
  private final class Slopes extends Kernel {
    @Override
    protected void pass(int from, int to) {
      int first = regime * names.model.names;
      double chance = names.model.regimes[regime];
      MemorySegment bell = probabilities.bell;
      MemorySegment distance = probabilities.distance;
      MemorySegment levels = byThreshold.lanes;
      MemorySegment tilts = byBeta.lanes;
      for (int lane = 0; lane < ROW; lane += 2 * STEP) {
        DoubleVector x0 = load(probabilities.factor, lane);
        DoubleVector x1 = load(probabilities.factor, lane + STEP);
        for (int name = from; name < to; name += one) {
          int group = names.groupOf[name];
          long row = (long) (group - from) * ROW + lane;
          long own = (long) (name - firstName) * ROW + lane;
          DoubleVector scale = splat(chance * get(names.scale, first + group));
          DoubleVector slope = splat(get(names.slope, first + group));
          DoubleVector term0 = load(byProbability, own).mul(load(bell, row));
          DoubleVector term1 = load(byProbability, own + STEP).mul(load(bell, row + STEP));
          DoubleVector tilt =
              fma(
                  term0,
                  load(distance, row).mul(slope).sub(x0),
                  term1.mul(load(distance, row + STEP).mul(slope).sub(x1)));
          store(
              levels,
              (long) name * STEP,
              fma(term0.add(term1), scale, load(levels, (long) name * STEP)));
          store(tilts, (long) name * STEP, fma(tilt, scale, load(tilts, (long) name * STEP)));
        }
      }
    }
  }
}
