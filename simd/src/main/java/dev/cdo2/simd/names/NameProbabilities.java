package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.SteppedLoss;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.lanes.Lanes;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Every name's conditional default probability on a panel, for the recursions. */
public final class NameProbabilities {
  /** A row for each group, and after those of every name a row of zeros. */
  public final MemorySegment rows;

  /**
   * If some pool holds a name short: how far past each row that of 1 - p lies, after a row of any
   * nodes. Otherwise 0.
   */
  public final int toSurvival;

  /** For each name, where its group's row starts. */
  public final int[] rowAt;

  /** The {@link LossFactors} of every group, at its offset masked as they say. */
  public final MemorySegment lossFactors;

  public final int lossMask;
  public final NameColumns names;
  public final ConditionalProbabilities kernel;

  /**
   * Where they serve: the passes for the names' own probabilities and any marked-down ones, and for
   * the ratio of those.
   */
  private final DirectProbabilities[] direct;

  private final NameColumns[] sets;
  final BinnedProbabilities binned;
  private final LossFactors ratios;
  private final Kernel survival = new Survival();

  /** Null unless losses are steps. */
  final @Nullable TwoPoints steps;

  public NameProbabilities(Columns columns, ResolvedTrade payoff, FactorModel model) {
    names = new NameColumns(columns, payoff, model);
    kernel = new ConditionalProbabilities(columns, names);
    toSurvival = payoff.hasShortNames() ? (payoff.names + 1) * ROW : 0;
    rows = columns.rows(payoff.names + 1L + toSurvival / ROW);
    rowAt = new int[payoff.names];
    boolean stepped = model.loss instanceof SteppedLoss;
    lossMask = stepped ? -1 : kernel.losses.mask;
    lossFactors = lossMask == 0 ? kernel.losses.rows : columns.rows(payoff.names);
    sets =
        names.marked == null ? new NameColumns[] {names} : new NameColumns[] {names, names.marked};
    MemorySegment[] out = {rows, lossFactors};
    MemorySegment unread = columns.rows(1);
    direct = new DirectProbabilities[DirectProbabilities.serves(model) ? sets.length : 0];
    Arrays.setAll(
        direct,
        s ->
            new DirectProbabilities(
                sets[s].threshold, sets[s].scale, sets[s].slope, kernel.factor, out[s], unread, 0));
    binned = new BinnedProbabilities(columns, sets, kernel.factor, out);
    ratios = new LossFactors(names, rows, lossFactors);
    steps = stepped ? new TwoPoints(new OutcomeKernels(columns), this) : null;
  }

  public void refresh() {
    names.refresh();
    binned.refresh();
    if (steps != null) {
      steps.refresh();
    }
    for (int name = 0; name < rowAt.length; name++) {
      rowAt[name] = names.groupOf[name] * ROW;
    }
  }

  public void evaluate(int date, double low, double high) {
    if (steps != null) {
      steps.write(date, low, high);
    } else {
      kernel.place(date, low, high);
      run(date);
    }
  }

  /** The same for thresholds in place of the date's own, which are given by name from an offset. */
  public void evaluate(int date, double[] thresholds, int offset, double low, double high) {
    names.setThresholds(date, thresholds, offset);
    binned.thresholdsMoved();
    evaluate(date, low, high);
  }

  /** The same on any row of standard normal factors. */
  public void evaluate(int date, double[] normals) {
    if (steps != null) {
      steps.write(date, normals);
    } else {
      kernel.place(date, normals);
      run(date);
    }
    survival.run(0, toSurvival);
  }

  private void run(int date) {
    if (direct.length == 0) {
      copyFromBatches();
      return;
    }
    boolean written = binned.run(date);
    for (int batch = 0; batch < names.batches.count; batch++) {
      for (int s = 0; s < sets.length && !written; s++) {
        sets[s].prepare(batch, date);
        direct[s].firstThreshold = (long) date * rowAt.length;
        direct[s].run(names.batches.start(batch), names.end(batch));
      }
      if (lossMask != 0) {
        ratios.run(names.batches.start(batch), names.end(batch));
      }
    }
  }

  private void copyFromBatches() {
    for (int batch = 0; batch < names.batches.count; batch++) {
      kernel.run(batch);
      int start = names.batches.start(batch);
      MemorySegment.copy(
          kernel.probability, 0, rows, 8L * start * ROW, 8L * (names.end(batch) - start) * ROW);
      if (lossMask != 0) {
        MemorySegment.copy(
            kernel.losses.rows,
            0,
            lossFactors,
            8L * start * ROW,
            8L * (names.end(batch) - start) * ROW);
      }
    }
  }

  private final class Survival extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long i = from; i < to; i += step) {
        Lanes.store(rows, toSurvival + i, Lanes.splat(1).sub(Lanes.load(rows, i)));
      }
    }
  }
}
