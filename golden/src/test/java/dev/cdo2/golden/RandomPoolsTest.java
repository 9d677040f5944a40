package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Result;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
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
  @ValueSource(longs = {101680, 105958, 101868, 101560, 103787, 101336, 102978, 203022, 205348})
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
