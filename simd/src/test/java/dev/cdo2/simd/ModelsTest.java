package dev.cdo2.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.math.Normal;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Sectors, Student t tails and short names, against enumeration and against ticks. */
class ModelsTest {
  private static final double WITHIN = 0.5;
  private static final double BETWEEN = 0.2;

  enum Model {
    SECTORS,
    DOUBLE_T,
    T_COPULA,
    SHORTS
  }

  /** A seeded deal of one payment, whose names are in three sectors. */
  private static final class Deal {
    final double[] hazard;
    final double[] notional;
    final Market market;
    final Trade trade;

    Deal(Model model, int names, boolean squared, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      hazard = random.doubles(names, 0.02, 0.12).toArray();
      notional = new double[names];
      Market.Builder credits =
          Market.builder(DiscountCurve.flat(0))
              .correlation(
                  model == Model.SECTORS
                      ? new Correlation.Sectors(WITHIN, BETWEEN)
                      : new Correlation.Flat(BETWEEN));
      if (model == Model.DOUBLE_T) {
        credits.tails(new Tails(4, 5));
      } else if (model == Model.T_COPULA) {
        credits.studentCopula(5);
      }
      Trade.Builder terms = Trade.builder(Schedule.ofYears(1, 1)).legs(LegConvention.PERIOD_END);
      for (int i = 0; i < names; i++) {
        notional[i] =
            (seed % 2 == 0 ? random.nextInt(1, 4) : random.nextDouble(1, 3))
                * (model == Model.SHORTS && i % 5 == 4 ? -1 : 1);
        credits.credit(
            Credit.of("N" + i, CreditCurve.ofHazard(hazard[i]), 0.4).withSector("S" + i % 3));
        for (int pool = 0; pool < (squared ? 2 : 1); pool++) {
          terms.notional("P" + pool, "N" + i, squared && i % 4 == pool ? 0 : notional[i]);
        }
      }
      for (int pool = 0; squared && pool < 2; pool++) {
        terms.child(Child.of("P" + pool, Strike.percent(3.1), Strike.percent(12.3)));
      }
      market = credits.build();
      trade =
          terms
              .tranche(Tranche.of(Strike.money(0), Strike.money(1.7)).withCouponBp(100))
              .tranche(Tranche.of(Strike.money(1.7), Strike.money(4.3)).withCouponBp(100))
              .build();
    }

    /** Each tranche's expected loss on a plain deal, over every pattern of defaults. */
    double[] enumerated(double within) {
      double[] expected = new double[2];
      for (double common = -7; common < 7; common += 0.25) {
        double[][] bySector = new double[3][];
        for (int sector = 0; sector < 3; sector++) {
          bySector[sector] = patterns(sector, common, within);
        }
        for (int pattern = 0; pattern < 512; pattern++) {
          double chance = 0.25 * Normal.density(common);
          double loss = 0;
          for (int sector = 0; sector < 3; sector++) {
            int own = pattern >> (3 * sector) & 7;
            chance *= bySector[sector][own];
            for (int k = 0; k < 3; k++) {
              loss += (own >> k & 1) * 0.6 * notional[sector + 3 * k];
            }
          }
          expected[0] += chance * Math.clamp(loss, 0, 1.7);
          expected[1] += chance * Math.clamp(loss - 1.7, 0, 2.6);
        }
      }
      return expected;
    }

    private double[] patterns(int sector, double common, double within) {
      double[] chances = new double[8];
      for (double own = -7; own < 7; own += 0.25) {
        double shared = Math.sqrt(BETWEEN) * common + Math.sqrt(within - BETWEEN) * own;
        for (int pattern = 0; pattern < 8; pattern++) {
          double chance = 0.25 * Normal.density(own);
          for (int k = 0; k < 3; k++) {
            double threshold = Normal.quantile(-Math.expm1(-hazard[sector + 3 * k]));
            double p = Normal.cdf((threshold - shared) / Math.sqrt(1 - within));
            chance *= (pattern >> k & 1) == 1 ? p : 1 - p;
          }
          chances[pattern] += chance;
        }
      }
      return chances;
    }
  }

  @ParameterizedTest
  @CsvSource({"SECTORS,0", "SECTORS,1", "SECTORS,3", "SHORTS,0", "SHORTS,1", "SHORTS,2"})
  void aPlainDealMeetsEnumeration(Model model, long seed) {
    Deal deal = new Deal(model, 9, false, seed);
    double[] expected = deal.enumerated(model == Model.SECTORS ? WITHIN : BETWEEN);
    for (Backend backend : List.of(Backend.SIMD, Backend.SCALAR)) {
      try (Pricer pricer = Pricer.builder(deal.trade, deal.market).backend(backend).build()) {
        Result result = pricer.price();
        assertThat(result.engine()).isEqualTo(Engine.EXACT);
        for (int t = 0; t < 2; t++) {
          assertThat(result.standardErrorBp(t)).isZero();
          assertThat(result.expectedLoss(t, 0)).isCloseTo(expected[t], withinPercentage(0.05));
        }
      }
    }
  }

  static Stream<Arguments> deals() {
    return Stream.of(Model.values())
        .flatMap(model -> Stream.of(Arguments.of(model, false), Arguments.of(model, true)));
  }

  private static Pricer.Builder pricer(Model model, boolean squared) {
    Deal deal = new Deal(model, 80, squared, 2);
    return Pricer.builder(deal.trade, deal.market)
        .engine(squared ? Engine.CONVOLUTION : Engine.EXACT);
  }

  @ParameterizedTest
  @MethodSource("deals")
  void vectorsMeetTheReference(Model model, boolean squared) {
    try (Pricer vector = pricer(model, squared).backend(Backend.SIMD).build();
        Pricer scalar = pricer(model, squared).backend(Backend.SCALAR).build()) {
      for (int t = 0; t < 2; t++) {
        assertThat(vector.price().parSpreadBp(t))
            .isCloseTo(scalar.price().parSpreadBp(t), withinPercentage(0.02));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("deals")
  void adjointsMeetTicks(Model model, boolean squared) {
    try (Pricer pricer = pricer(model, squared).build();
        Pricer fine = pricer(model, squared).integrationTolerance(1e-6).build()) {
      assertThat(pricer.risk().hasAdjoints(1)).isTrue();
      for (int name : new int[] {0, 2, 4, 41}) {
        double hazard = fine.market().credits().get(name).curve().quotes()[0];
        double slope = 0;
        for (double bp : new double[] {20, -20, 0}) {
          fine.updateCurve(name, new double[] {hazard + 1e-4 * bp / 0.6});
          slope += Math.signum(bp) * fine.price().presentValue(1) / 40;
        }
        assertThat(pricer.risk().cs01(1, name))
            .as("name %d", name)
            .isCloseTo(slope, withinPercentage(0.5));
      }
    }
  }
}
