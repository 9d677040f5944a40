package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.set;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.special.DefaultThresholds;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The model as off-heap columns. Neighbours in a segment that default alike are merged into one
 * group, which needs one normal CDF. A batch's groups are numbered from its first name.
 */
public final class NameColumns {
  public final Batches batches;

  /** For each segment, its first group and the one past its last. */
  public final int[] groupFrom;

  public final int[] groupTo;

  /** For each group, the name past its last. */
  public final int[] nameTo;

  /** For each name, its group and its segment. */
  public final int[] groupOf;

  public final int[] segmentOf;

  /** For each batch, the model's version when one of its names last moved. */
  public final long[] movedAt;

  /** By group: the sum of its names' severities, and of their squares. */
  public final MemorySegment severity;

  public final MemorySegment squaredSeverity;

  /**
   * By group, under stochastic recovery: {@link MarkedDownLoss#base} and {@link
   * MarkedDownLoss#perRatio}.
   */
  final double[] lossBase;

  final double[] lossPerRatio;

  /** At {@code regime * names + group}: 1 / residual, and beta / residual. */
  final MemorySegment scale;

  final MemorySegment slope;

  /**
   * At {@code date * names + group}. A price reads few dates, so each is worked out when it is
   * first wanted.
   */
  final MemorySegment threshold;

  /** At {@code batch * dates + date}: whether those thresholds are current. */
  private final boolean[] ready;

  final int dates;

  public final FactorModel model;

  /**
   * Under stochastic recovery, the columns of the marked-down probabilities, which have the same
   * groups.
   */
  final @Nullable NameColumns marked;

  private final MemorySegment logSurvival;
  private final MemorySegment batchThresholds;
  private final DefaultThresholds thresholds;
  private final double[] steepestIn;
  private double steepest;

  final @Nullable MarkedDownLoss down;

  public NameColumns(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.model = model;
    down = model.loss instanceof MarkedDownLoss loss ? loss : null;
    marked = down == null ? null : new NameColumns(columns, payoff, down.marked);
    batches = new Batches(payoff);
    dates = model.dates;
    groupFrom = new int[batches.segments];
    groupTo = new int[batches.segments];
    nameTo = new int[payoff.names];
    groupOf = new int[payoff.names];
    segmentOf =
        IntStream.range(0, batches.segments)
            .flatMap(
                s -> IntStream.range(batches.firstName[s], batches.firstName[s + 1]).map(_ -> s))
            .toArray();
    movedAt = new long[batches.count];
    steepestIn = new double[batches.count];
    severity = columns.elements(payoff.names);
    squaredSeverity = columns.elements(payoff.names);
    lossBase = new double[marked == null ? 0 : payoff.names];
    lossPerRatio = new double[lossBase.length];
    scale = columns.elements(model.beta.length);
    slope = columns.elements(model.beta.length);
    threshold = columns.elements((long) payoff.names * dates);
    ready = new boolean[batches.count * dates];
    logSurvival = columns.elements(Batches.SIZE);
    batchThresholds = columns.elements(Batches.SIZE);
    thresholds = new DefaultThresholds(logSurvival, batchThresholds);
  }

  /** Rewrites the batches in which a name has moved. */
  public void refresh() {
    if (marked != null) {
      marked.refresh();
    }
    steepest = 0;

    for (int batch = 0; batch < batches.count; batch++) {
      long latest = 0;
      long changed = 0;
      for (int name = batches.start(batch), end = batches.start(batch + 1); name < end; name++) {
        latest = Math.max(latest, model.state.movedAt[name]);
        changed = Math.max(changed, model.state.changedAt[name]);
      }
      if (latest != movedAt[batch]) {
        // Under normal laws a threshold does not depend on the correlation.
        if (changed > movedAt[batch] || !model.copula.normalLaws) {
          regroup(batch);
          Arrays.fill(ready, batch * dates, (batch + 1) * dates, false);
        }
        writeLoadings(batch);
        movedAt[batch] = latest;
      }
      steepest = Math.max(steepest, steepestIn[batch]);
    }
  }

  private void regroup(int batch) {
    int group = batches.start(batch);
    for (int s = batches.firstSegment[batch]; s < batches.firstSegment[batch + 1]; s++) {
      groupFrom[s] = group;
      for (int name = batches.firstName[s];
          name < batches.firstName[s + 1];
          name = nameTo[group++]) {
        writeGroup(group, name, batches.firstName[s + 1]);
      }
      groupTo[s] = group;
    }
  }

  private void writeLoadings(int batch) {
    double most = 0;
    double residual = 1;
    double inverse = 1;
    for (int at = 0; at < model.beta.length; at += model.names) {
      for (int group = batches.start(batch), name = group, end = end(batch);
          group < end;
          name = nameTo[group++]) {
        if (model.residual[at + name] != residual) {
          residual = model.residual[at + name];
          inverse = 1 / residual;
        }
        double steep = model.beta[at + name] * inverse;
        set(scale, at + group, inverse);
        set(slope, at + group, steep);
        most = Math.abs(steep) > most ? Math.abs(steep) : most;
      }
    }
    steepestIn[batch] = most;
  }

  /** Brings a batch's thresholds at a date up to date. */
  void prepare(int batch, int date) {
    if (ready[batch * dates + date]) {
      return;
    }
    ready[batch * dates + date] = true;
    int start = batches.start(batch);
    int end = end(batch);
    for (int group = start, name = start; group < end; name = nameTo[group++]) {
      set(logSurvival, group - start, -model.cumulativeHazard[name * dates + date]);
    }
    thresholds.run(end - start);
    for (int group = start, name = start; group < end; name = nameTo[group++]) {
      double score = get(batchThresholds, group - start);
      double level = model.copula.gaussian ? score : model.thresholdAt(name, score);
      set(threshold, (long) date * model.names + group, level - model.shift[name]);
    }
  }

  private void writeGroup(int group, int first, int segmentEnd) {
    double sum = 0;
    double squares = 0;
    int name = first;
    do {
      sum += model.severity[name];
      squares += model.severity[name] * model.severity[name];
      groupOf[name++] = group;
    } while (name < segmentEnd && model.loss.areAlike(first, name));
    nameTo[group] = name;
    if (down != null) {
      lossBase[group] = down.base(first);
      lossPerRatio[group] = down.perRatio(first);
    }
    set(severity, group, sum);
    set(squaredSeverity, group, squares);
  }

  /** {@link FactorModel#steepest}, kept up to date by batch. */
  public double steepest() {
    return steepest;
  }

  /** The group past a batch's last. */
  public int end(int batch) {
    return groupTo[batches.firstSegment[batch + 1] - 1];
  }

  /**
   * Replaces a date's thresholds by others, given by name from an offset, until those names next
   * move.
   */
  void setThresholds(int date, double[] levels, int offset) {
    for (int name = 0; name < groupOf.length; name++) {
      set(
          threshold,
          (long) date * model.names + groupOf[name],
          levels[offset + name] - model.shift[name]);
    }
    for (int at = date; at < ready.length; at += dates) {
      ready[at] = true;
    }
  }
}
