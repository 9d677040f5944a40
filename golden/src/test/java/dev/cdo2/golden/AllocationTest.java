package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.time.LocalDate;
import java.time.Period;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Once warm, each engine takes each kind of update and a price without allocating. */
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @ParameterizedTest
  @CsvSource({
    "AUTO,4,1,1",
    "CONVOLUTION,4,1,1",
    "NAP,4,1,1",
    "NAP_BETA,4,1,1",
    "LHP,4,1,1",
    "AMC,2,1,1",
    "MC,2,1,1",
    "MC,2,1,50000",
    "EXACT,0,1,1",
    "POISSON,0,1,1",
    "NORMAL,0,1,1",
    "INVERSE_GAUSSIAN,0,1,1",
    "EXACT,0,0,1",
    "CONVOLUTION,4,0,1",
    "NAP,4,0,1",
    "MC,2,0,1"
  })
  void ofEveryKind(Engine engine, int children, double recoveryFloor, int paths) {
    Deal deal =
        engine == Engine.AUTO
            ? Cases.deal("core-low-correlation")
            : ErrorBoundTest.madeUp(new SplittableRandom(5), children);
    Credit quoted = deal.market().credits().getFirst();
    Market market =
        deal.market().toBuilder(
                credit ->
                    credit.equals(quoted)
                        ? credit.withCurve(
                            CreditCurve.ofParSpreads(List.of(Period.ofYears(5)), new double[] {90}))
                        : credit)
            .valuationDate(LocalDate.of(2027, 1, 15))
            .stochasticRecovery(recoveryFloor)
            .build();
    Pricer.Builder builder =
        Pricer.builder(deal.trade(), market).engine(engine).backend(Backend.SIMD).paths(paths);
    // The JVM makes a few bytes once when it optimises a method. What a pricer makes, the next
    // makes too.
    Map<String, Long> first = bytesByKind(builder, engine);
    assertThat(first.isEmpty() ? first : bytesByKind(builder, engine)).isEmpty();
  }

  private static Map<String, Long> bytesByKind(Pricer.Builder builder, Engine engine) {
    Map<String, Long> found = new HashMap<>();
    try (Pricer pricer = builder.build()) {
      Result result = pricer.price();
      assertThat(result.isCorrected()).isEqualTo(engine == Engine.AUTO);
      pricer.warmUp();
      double[] value = new double[1];
      Map<String, IntConsumer> updates =
          Map.of(
              "hazard",
              i -> pricer.updateCurve(1 + i, set(value, 0.01 + 1e-3 * i)),
              "spread",
              i -> pricer.updateCurve(0, set(value, 100 + i)),
              "recovery",
              i -> pricer.updateRecovery(i, 0.3 + 0.05 * (i % 4)),
              "odd recovery",
              i -> pricer.updateRecovery(10 + i, 0.3712 + 0.00137 * i),
              "default",
              i -> pricer.updateDefault(20 + i, 0.25),
              "beta",
              i -> pricer.updateBeta(i, 0.4 + 0.01 * i),
              "rates",
              i -> pricer.updateZeroRates(set(value, 0.02 + 1e-3 * i)));
      updates.forEach(
          (kind, update) -> {
            // The first call links the lambda, which allocates.
            update.accept(9);
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 8; i++) {
              update.accept(i);
              pricer.price(result);
            }
            long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            if (bytes > 0) {
              found.put(kind, bytes);
            }
          });
    }
    return found;
  }

  /** Memory that only some ticks need must not wait for the first of them. */
  @ParameterizedTest
  @EnumSource(names = {"CONVOLUTION", "NAP", "NAP_BETA"})
  void ofATickInOnePoolAfterOnlyTicksInAll(Engine engine) {
    Deal deal = ErrorBoundTest.madeUp(new SplittableRandom(5), 4);
    Pricer.Builder builder = Cases.pricer(deal, engine).backend(Backend.SIMD);
    try (Pricer warm = builder.build();
        Pricer pricer = builder.build()) {
      warm.warmUp();
      Result result = pricer.price();
      double[] hazard = {0.02};
      pricer.updateCurve(pricer.indexOf("C0"), hazard);
      pricer.price(result);
      int inOnePool = deal.market().credits().size() - 1;
      long before = THREADS.getCurrentThreadAllocatedBytes();
      pricer.updateCurve(inOnePool, hazard);
      pricer.price(result);
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isZero();
    }
  }

  private static double[] set(double[] array, double value) {
    array[0] = value;
    return array;
  }
}
