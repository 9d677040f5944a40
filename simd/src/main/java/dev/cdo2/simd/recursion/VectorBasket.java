package dev.cdo2.simd.recursion;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.BasketPlan;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** A basket's recursion on the count of defaults, with factor nodes across the lanes. */
public final class VectorBasket implements ConditionalLoss {
  private final Columns columns;
  private final BasketPlan plan;
  private final NameProbabilities names;
  private final int tranches;

  /** The names' rows at the start of the step in hand. */
  private final MemorySegment opening;

  /**
   * By count: its law at the step's end; and in the step's middle, its law and that of the others'
   * count, summed over names with two weights.
   */
  private final MemorySegment law;

  private final MemorySegment middle;
  private final MemorySegment outputs;
  private final Kernel clearNames;
  private final Kernel clearLaw;
  private final Kernel clearMiddle;
  private final Kernel clearOutputs;
  private final Kernel counts = new Counts();
  private final Kernel middles = new Middles();
  private final Kernel triggers = new Triggers();

  public VectorBasket(Columns columns, BasketPlan plan) {
    this.columns = columns;
    this.plan = plan;
    tranches = plan.payoff.tranches;
    names = new NameProbabilities(columns, plan.payoff, plan.model);
    opening = columns.rows(plan.payoff.names);
    law = columns.rows(plan.counts);
    middle = columns.rows(3L * plan.counts);
    outputs = columns.rows(2L * tranches);
    clearNames = new Fill(names.rows, 0);
    clearLaw = new Fill(law, 0);
    clearMiddle = new Fill(middle, 0);
    clearOutputs = new Fill(outputs, 0);
  }

  @Override
  public void refresh() {
    plan.refresh();
    names.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    int count = plan.payoff.names;
    int last = (date + 1) * plan.steps - 1;
    int first = plan.equalLosses ? last : last - plan.steps;
    clearOutputs.run(0, 2 * tranches * ROW);
    for (int step = first; step <= last; step++) {
      MemorySegment.copy(names.rows, 0, opening, 0, 8L * count * ROW);
      if (step < 0) {
        clearNames.run(0, count * ROW);
      } else {
        names.evaluate(date, plan.thresholds, step * count, low, high);
      }
      clearMiddle.run(0, 3 * plan.counts * ROW);
      if (step > first) {
        middles.run(0, count);
      }
      clearLaw.run(0, plan.counts * ROW);
      counts.run(0, count);
      triggers.run(0, tranches * ROW);
    }
    Columns.read(outputs, out, 2 * tranches * ROW);
  }

  /** Over a range of names. */
  private final class Counts extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long lane = 0; lane < ROW; lane += step) {
        store(law, lane, splat(1));
        for (int name = from; name < to; name += one) {
          DoubleVector p = load(names.rows, names.rowAt[name] + lane);
          DoubleVector below = splat(0);
          for (long at = lane; at < (long) plan.counts * ROW; at += (long) ROW * one) {
            DoubleVector was = load(law, at);
            store(law, at, fma(p, below.sub(was), was));
            below = was;
          }
        }
      }
    }
  }

  /** Over a range of names. */
  private final class Middles extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (long lane = 0; lane < ROW; lane += step) {
        store(middle, lane, splat(1));
        for (int name = from; name < to; name += one) {
          DoubleVector before = load(opening, names.rowAt[name] + lane);
          DoubleVector chance = load(names.rows, names.rowAt[name] + lane).sub(before);
          DoubleVector p = fma(chance, splat(0.5), before);
          DoubleVector loss = chance.mul(splat(plan.model.severity[name]));
          DoubleVector below = splat(0);
          DoubleVector chanceBelow = below;
          DoubleVector lossBelow = below;
          for (long at = lane; at < 3L * plan.counts * ROW; at += 3L * ROW * one) {
            DoubleVector was = load(middle, at);
            DoubleVector byChance = load(middle, at + ROW);
            DoubleVector byLoss = load(middle, at + 2 * ROW);
            store(middle, at, fma(p, below.sub(was), was));
            store(middle, at + ROW, fma(chance, was, fma(p, chanceBelow.sub(byChance), byChance)));
            store(middle, at + 2 * ROW, fma(loss, was, fma(p, lossBelow.sub(byLoss), byLoss)));
            below = was;
            chanceBelow = byChance;
            lossBelow = byLoss;
          }
        }
      }
    }
  }

  /**
   * What the step adds to a tranche's chance of a trigger pays the mean loss of the names that
   * could cause it.
   */
  private final class Triggers extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int i = from; i < to; i += step) {
        long others = (plan.payoff.nth[i / ROW] - 1L) * ROW;
        long lane = i & (ROW - 1);
        DoubleVector now = splat(1);
        for (long at = lane; at <= others + lane; at += (long) ROW * one) {
          now = now.sub(load(law, at));
        }
        DoubleVector mean =
            load(middle, 3 * others + 2 * ROW + lane)
                .div(load(middle, 3 * others + ROW + lane).abs().add(splat(1e-30)));
        long payout = (long) tranches * ROW + i;
        store(
            outputs,
            payout,
            fma(
                now.sub(load(outputs, i)),
                min(max(mean, splat(0)), splat(plan.payoff.gross[0])),
                load(outputs, payout)));
        store(outputs, i, now);
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
