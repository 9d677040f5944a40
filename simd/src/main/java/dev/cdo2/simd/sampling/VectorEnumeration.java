package dev.cdo2.simd.sampling;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.lanes.Fill;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** Every pattern of defaults of a few names, a row for each, with factor nodes across the lanes. */
public final class VectorEnumeration implements ConditionalLoss {
  private final Columns columns;
  private final ResolvedTrade payoff;
  private final NameProbabilities names;
  private final Payoffs payoffs;
  private final double[][] shares;
  private final Kernel ones;
  private final Kernel patterns = new Patterns();

  public VectorEnumeration(Columns columns, ResolvedTrade payoff, FactorModel model) {
    this.columns = columns;
    this.payoff = payoff;
    names = new NameProbabilities(columns, payoff, model);
    payoffs = new Payoffs(columns, payoff, 1 << payoff.names, true);
    shares = IntStream.range(0, payoff.pools).mapToObj(payoff::shares).toArray(double[][]::new);
    ones = new Fill(payoffs.weight, 1);
  }

  @Override
  public void refresh() {
    names.refresh();
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    names.evaluate(date, low, high);
    ones.run(0, ROW);
    patterns.run(0, payoff.names);
    payoffs.clearTotals();
    payoffs.add();
    Arrays.fill(out, 0, payoff.tranches * ROW, 0);
    for (int t = 0; t < payoff.tranches; t++) {
      for (int i = 0; i < payoffs.run; i++) {
        out[t * ROW + i % ROW] += payoffs.total(t, i / ROW, i % ROW);
      }
    }
  }

  /** Each name of a range doubles the rows: those so far, and the same with its default. */
  private final class Patterns extends Kernel {
    @Override
    protected void pass(int from, int to) {
      for (int name = from; name < to; name += one) {
        long half = (long) ROW << name;
        int row = names.rowAt[name];
        for (long i = 0; i < half; i += step) {
          DoubleVector chance = load(payoffs.weight, i);
          DoubleVector defaulted = chance.mul(load(names.rows, row + (i & (ROW - 1))));
          store(payoffs.weight, i, chance.sub(defaulted));
          store(payoffs.weight, half + i, defaulted);
          DoubleVector loss =
              load(names.lossFactors, (row & names.lossMask) + (i & (ROW - 1)))
                  .mul(splat(names.names.model.severity[name]));
          for (int pool = 0; pool < payoff.pools; pool += one) {
            long at = (long) pool * payoffs.run + i;
            store(
                payoffs.sums,
                half + at,
                fma(loss, splat(shares[pool][name]), load(payoffs.sums, at)));
          }
        }
      }
    }
  }

  @Override
  public void close() {
    columns.close();
  }
}
