package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.Engine;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The error that {@code auto} states for a large pool is true. */
class LargePoolsTest {
  static LongStream seeds() {
    // The further pools are in sectors, and a few of their losses reach a strike.
    return LongStream.concat(
        LongStream.range(Long.getLong("from", 0), Long.getLong("seeds", 10)),
        LongStream.of(79, 94, 249, 364));
  }

  private static Pricer.Builder pool(long seed, double spreadOfSizes, int giants) {
    SplittableRandom random = new SplittableRandom(seed);
    int drawn = random.nextInt(1000, 1500);
    double typical = Math.exp(random.nextDouble(Math.log(0.002), Math.log(0.05)));
    int kind = random.nextInt(3);
    int names = kind == 0 && seed % 4 == 1 ? drawn / 3 : drawn;
    double correlation = random.nextDouble(0.02, 0.5);
    int sectors = seed % 5 == 4 ? 2 + (int) (seed % 13) : 0;
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.03))
            .correlation(
                sectors == 0
                    ? new Correlation.Flat(correlation)
                    : new Correlation.Sectors(correlation, correlation * (1 + seed % 3) / 4));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(3, 2)).recoveryWritesDown(random.nextBoolean());
    for (int name = 0; name < names; name++) {
      Credit credit =
          Credit.of(
              "L" + name,
              CreditCurve.ofHazard(typical * random.nextInt(1, 8) / 4),
              random.nextDouble(0.2, 0.7));
      market.credit(sectors == 0 ? credit : credit.withSector("S" + name % sectors));
      trade.notional(
          "P",
          "L" + name,
          name < giants
              ? names * random.nextDouble(0.005, 0.03)
              : Math.exp(spreadOfSizes * random.nextGaussian()));
      if (kind == 0) {
        trade.loans(
            "L" + name,
            List.of(
                random.nextBoolean()
                    ? (name % 2 == 0
                        ? Loan.linear(1, random.nextDouble(1, 6))
                        : Loan.annuity(1, random.nextDouble(1, 6), 0.08))
                    : Loan.bullet(1, random.nextDouble(1, 6))));
      }
    }
    trade.prepaymentRate(kind == 0 && seed % 2 == 1 ? 0.3 : 0);
    double[] strikes = {
      0, 100 * typical * random.nextDouble(0.3, 1.5), 100 * typical * random.nextDouble(2, 5), 100
    };
    IntStream.range(0, 3)
        .forEach(
            t ->
                trade.tranche(
                    Tranche.of(Strike.percent(strikes[t]), Strike.percent(strikes[t + 1]))));
    return Pricer.builder(
        trade.build(), (kind == 1 ? market.stochasticRecovery(Krekel.STANDARD) : market).build());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void cumulantsAreWithinTheirStatedError(long seed) {
    Pricer.Builder pool = pool(seed, 0.4 * (seed % 4), seed % 3 == 0 ? 5 : 0);
    try (Pricer fitted = pool.engine(Engine.CUMULANT).build();
        Pricer exact = pool.engine(Engine.EXACT).integrationTolerance(2e-5).build()) {
      Result result = fitted.price();
      for (int t = 0; t < 3; t++) {
        double spread = exact.price().parSpreadBp(t);
        assertThat(result.parSpreadBp(t))
            .as("tranche %d", t)
            .isCloseTo(spread, within(0.02 + result.errorBound() * spread));
        assertThat(fitted.probabilitiesOfLoss()[t])
            .as("any loss of %d", t)
            .isCloseTo(exact.probabilitiesOfLoss()[t], within(0.005));
      }
    }
  }

  @Test
  void autoTakesThemOnlyWithinTheTolerance() {
    try (Pricer usual = pool(2, 0.5, 3).build();
        Pricer strict = pool(2, 0.5, 3).tolerance(1e-4).build()) {
      assertThat(usual.price().engine()).isEqualTo(Engine.CUMULANT);
      assertThat(usual.price().errorBound()).isLessThan(0.005);
      assertThat(strict.price().engine()).isEqualTo(Engine.EXACT);
    }
  }
}
