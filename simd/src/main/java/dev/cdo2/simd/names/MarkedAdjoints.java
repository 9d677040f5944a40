package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import jdk.incubator.vector.DoubleVector;

/**
 * Under stochastic recovery a name's loss follows q / p. This passes the derivative in the loss on
 * to those two probabilities.
 */
final class MarkedAdjoints extends Kernel {
  private final NameColumns names;
  private final ConditionalProbabilities own;
  private final ConditionalProbabilities marked;
  private final MemorySegment byProbability;

  /** The derivatives in the losses, over p; replaced by those in q. */
  private final MemorySegment byLoss;

  private final NameAdjoints markedAdjoints;
  private final Gradient inMarked;
  private final MarkedDownLoss down;
  private int firstName;

  MarkedAdjoints(
      Columns columns,
      NameColumns names,
      ConditionalProbabilities own,
      MemorySegment byProbability,
      MemorySegment byLoss) {
    this.names = names;
    this.own = own;
    this.byProbability = byProbability;
    this.byLoss = byLoss;
    marked = Objects.requireNonNull(own.losses.marked);
    markedAdjoints =
        new NameAdjoints(columns, Objects.requireNonNull(names.marked), marked, byLoss);
    inMarked = new Gradient(names.model);
    down = Objects.requireNonNull(names.down);
  }

  void add(int batch, int firstName) {
    this.firstName = firstName;
    run(names.batches.start(batch), names.batches.start(batch + 1));
    markedAdjoints.add(batch, firstName);
  }

  void finishDate(int date, Gradient out) {
    markedAdjoints.finishDate(date, inMarked);
    for (int name = 0; name < names.model.names; name++) {
      down.addMarked(name, date, inMarked.cumulativeHazard[name * names.dates + date], out);
      out.beta[name] += inMarked.beta[name];
      inMarked.cumulativeHazard[name * names.dates + date] = 0;
      inMarked.beta[name] = 0;
    }
  }

  /** Over a batch's names. */
  @Override
  protected void pass(int from, int to) {
    for (int name = from; name < to; name += one) {
      DoubleVector scale = splat(names.model.severity[name] * down.perRatio(name));
      for (long lane = 0; lane < ROW; lane += step) {
        long row = (long) (names.groupOf[name] - from) * ROW + lane;
        long at = (long) (name - firstName) * ROW + lane;
        DoubleVector byMarked = load(byLoss, at).mul(scale);
        DoubleVector ratio =
            min(
                load(marked.probability, row).div(load(own.probability, row).add(splat(1e-300))),
                splat(1));
        store(byProbability, at, load(byProbability, at).sub(byMarked.mul(ratio)));
        store(byLoss, at, byMarked);
      }
    }
  }
}
