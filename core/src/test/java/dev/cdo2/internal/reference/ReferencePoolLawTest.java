package dev.cdo2.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Enumerated;
import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.spi.PoolLaw;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The scalar law, against every pattern of outcomes. */
class ReferencePoolLawTest {
  private static final double[] STRIKES = {7.3, 22.1};
  private static final double[] NODES =
      IntStream.range(0, Panel.NODES).mapToDouble(i -> i / 4.0 - 2.5).toArray();

  private static PoolLaw placed(PoolLattice lattice, double[] mean, double[] variance) {
    PoolLaw law = new ReferencePoolLaw(lattice);
    law.refresh();
    law.place(lattice.model.dates - 1, NODES, mean, variance);
    return law;
  }

  private static FactorModel model(Enumerated names) {
    Trade trade = names.trade(0, 100);
    Market market = names.market().build();
    return new LiveMarket(
            ResolvedTrade.of(trade, market, new ArrayList<>()), trade.schedule(), market)
        .model;
  }

  @ParameterizedTest
  @EnumSource
  void theMeanAndTheVariance(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    double[] mean = new double[Panel.NODES];
    double[] variance = new double[Panel.NODES];
    placed(PoolLattice.forPuts(model(names), STRIKES, 1e-6), mean, variance);
    for (int node = 0; node < Panel.NODES; node++) {
      double first = names.given(NODES[node], Enumerated.YEARS, loss -> loss);
      assertThat(mean[node]).isCloseTo(first, within(1e-10));
      assertThat(variance[node])
          .isCloseTo(
              names.given(NODES[node], Enumerated.YEARS, loss -> (loss - first) * (loss - first)),
              within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED", "KREKEL"})
  void putsOnALatticeAreExact(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    PoolLattice lattice = PoolLattice.forPuts(model(names), STRIKES, 1e-6);
    PoolLaw law = placed(lattice, new double[Panel.NODES], new double[Panel.NODES]);
    assertThat(lattice.onLattice).isTrue();
    lattice.limit(STRIKES[1]);
    double[] puts = new double[STRIKES.length * Panel.NODES];
    law.puts(STRIKES, 0, STRIKES.length, puts);
    for (int at = 0; at < puts.length; at++) {
      double strike = STRIKES[at / Panel.NODES];
      assertThat(puts[at])
          .isCloseTo(
              names.given(
                  NODES[at % Panel.NODES], Enumerated.YEARS, loss -> Math.max(0, strike - loss)),
              within(1e-10));
    }
  }

  /** Cells keep three moments of each name, so they are exact for a cubic. */
  @ParameterizedTest
  @EnumSource
  void theReversePassGivesTheSlopesOfACubic(Enumerated.Recovery recovery) {
    Enumerated names = new Enumerated(recovery);
    FactorModel model = model(names);
    PoolLaw law =
        placed(PoolLattice.whole(model), new double[Panel.NODES], new double[Panel.NODES]);
    Cells cells = new Cells();
    cells.start(0.37, 110, Cells.MOST_IN_REVERSE);
    cells.want(2, 110);
    double[] weights = new double[Panel.NODES];
    weights[2] = 1;
    law.reverse(
        cells,
        (_, unit, count, out) -> {
          IntStream.range(0, count).forEach(k -> out[k] = Math.pow(k * unit, 3));
          return 0;
        },
        weights);
    law.keepSlopes();
    Gradient gradient = new Gradient(model);
    law.finishDate(model.dates - 1, gradient);

    assertThat(gradient.allBetas())
        .isCloseTo(slope(names, names.beta, _ -> 1), withinPercentage(1e-4));
    assertThat(Arrays.stream(gradient.cumulativeHazard).sum())
        .isCloseTo(slope(names, names.hazard, _ -> 1 / Enumerated.YEARS), withinPercentage(1e-4));
    assertThat(Arrays.stream(gradient.loss).sum())
        .isCloseTo(
            slope(names, names.recovery, i -> -1 / names.notional[i]), withinPercentage(1e-4));
  }

  /** For a move of every name's input at once, each by its own multiple. */
  private static double slope(Enumerated names, double[] input, IntToDoubleFunction multiple) {
    double[] start = input.clone();
    double sum = 0;
    for (int sign : new int[] {1, -1}) {
      Arrays.setAll(input, i -> start[i] + sign * 1e-6 * multiple.applyAsDouble(i));
      sum += sign * names.given(NODES[2], Enumerated.YEARS, loss -> loss * loss * loss) / 2e-6;
    }
    System.arraycopy(start, 0, input, 0, start.length);
    return sum;
  }
}
