package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code exact} is within 0.05% or 0.02 bp of the true spread, or its error bound says how far it
 * is.
 */
class RandomPoolsTest {
  private static final List<Backend> BOTH = List.of(Backend.SIMD, Backend.SCALAR);

  @Property(seed = "21", tries = 80, shrinking = ShrinkingMode.OFF)
  void bothBackEndsMeetAFineLattice(@ForAll long seed) {
    RandomPool pool = new RandomPool(seed);
    assertKeepsThePromise(pool.deal(), new FineLattice(pool).spreads());
  }

  /**
   * High correlations, with a strike just above the loss so far, beside a heavy atom, or at the
   * greatest loss.
   */
  @ParameterizedTest
  @ValueSource(
      longs = {101680, 105958, 101868, 101560, 103787, 101336, 102978, 203022, 205348, 304047})
  void theHardestPools(long seed) {
    bothBackEndsMeetAFineLattice(seed);
  }

  @ParameterizedTest
  @CsvSource({
    "twin-strikes,2,601.28",
    "twin-strikes,5,33.27",
    "fit-distressed,1,204.5",
    "fit-seasoned,0,4492.4"
  })
  void knownAnswers(String name, int tranche, double spread) {
    for (Backend backend : BOTH) {
      Result result =
          Cases.price(Cases.pricer(Cases.deal("faults/" + name), Engine.AUTO).backend(backend));
      assertThat(result.errorBound()).isZero();
      assertThat(result.parSpreadBp(tranche)).isCloseTo(spread, within(5e-4 * spread));
    }
  }

  /**
   * Twelve names, whose tranche needs three defaults in three months: every set of defaults is
   * summed.
   */
  @Test
  void aRareTailMeetsEnumeration() {
    Deal deal = Cases.deal("faults/rare-tail");
    ResolvedTrade payoff = ResolvedTrade.of(deal.trade(), deal.market(), new ArrayList<>());
    HazardCurves curves = new HazardCurves(deal.market());
    double beta = Math.sqrt(0.144);
    double residual = Math.sqrt(1 - 0.144);
    double expected = 0;
    for (double x = -9; x < 5; x += 0.02) {
      double[] chance = {1};
      double[] loss = {0};
      for (int name = 0; name < payoff.names; name++) {
        Credit credit = deal.market().credits().get(payoff.marketIndex[name]);
        double p = curves.defaultProbability(credit, 91 / 365.0);
        double given = p == 1 ? 1 : Normal.cdf((Normal.quantile(p) - beta * x) / residual);
        double lost =
            p == 1
                ? 1 - credit.recovery()
                : Normal.cdf((Normal.quantile(p * (1 - credit.recovery())) - beta * x) / residual)
                    / given;
        int sets = chance.length;
        chance = Arrays.copyOf(chance, 2 * sets);
        loss = Arrays.copyOf(loss, 2 * sets);
        for (int set = 0; set < sets; set++) {
          chance[sets + set] = chance[set] * given;
          loss[sets + set] = loss[set] + payoff.size[name] * lost;
          chance[set] *= 1 - given;
        }
      }
      for (int set = 0; set < chance.length; set++) {
        double share = Math.clamp(loss[set] / payoff.gross[0], 0.1844, 0.2303) - 0.1844;
        expected += 0.02 * Normal.density(x) * chance[set] * share * payoff.gross[0];
      }
    }
    for (Backend backend : BOTH) {
      Result result = Cases.price(Cases.pricer(deal, Engine.EXACT).backend(backend));
      assertThat(result.expectedLoss(0, result.dateCount() - 1))
          .isCloseTo(expected, within(2e-3 * expected));
    }
  }

  private static void assertKeepsThePromise(Deal deal, double[] truth) {
    for (Backend backend : BOTH) {
      Result result = Cases.price(Cases.pricer(deal, Engine.EXACT).backend(backend));
      for (int t = 0; t < truth.length; t++) {
        double allowed = Math.max(0.02, Math.max(5e-4, result.errorBound()) * Math.abs(truth[t]));
        assertThat(result.parSpreadBp(t))
            .as("%s, tranche %d", backend, t)
            .isCloseTo(truth[t], within(allowed));
      }
    }
  }
}
