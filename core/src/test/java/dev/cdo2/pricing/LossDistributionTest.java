package dev.cdo2.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LossDistributionTest {
  private static Trade.Builder whole() {
    return Trade.builder(Schedule.ofYears(5, 1))
        .tranche(Tranche.of(Strike.percent(0), Strike.percent(100)));
  }

  /** Four independent names, each with a chance of 10% in five years. */
  private static Market market() {
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0)).correlation(new Correlation.Flat(0));
    IntStream.range(0, 4)
        .forEach(
            i -> market.credit(Credit.of("N" + i, CreditCurve.ofHazard(-Math.log(0.9) / 5), 0.4)));
    return market.build();
  }

  @Test
  void ofIndependentNamesItIsBinomial() {
    LossDistribution law = LossDistribution.of(whole().build(), market(), 5);
    assertThat(law.probabilities())
        .containsExactly(new double[] {0.6561, 0.2916, 0.0486, 0.0036, 0.0001}, within(1e-8));
    assertThat(law.mean()).isCloseTo(0.24, within(1e-8));
    assertThat(law.quantile(0.99)).isCloseTo(1.2, within(1e-12));
    assertThat(law.expectedShortfall(0.99))
        .isCloseTo(0.6 * (2 * 0.0063 + 3 * 0.0036 + 4 * 0.0001) / 0.01, within(1e-6));
  }

  @Test
  void aLoanLosesNothingOnceItIsRepaid() {
    Trade trade = whole().loans("N0", List.of(Loan.bullet(1, 2))).build();
    assertThat(LossDistribution.of(trade, market(), 5).mean())
        .isCloseTo(0.6 * (0.3 + 1 - Math.pow(0.9, 0.4)), within(1e-6));
  }
}
