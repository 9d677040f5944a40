package dev.cdo2.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code auto} where convolution is past the tolerance: it is corrected by one simulation. */
class AnchorTest {
  private static final Deal DEAL = Cases.deal("core-low-correlation");

  private static Pricer.Builder auto() {
    return Cases.pricer(DEAL, Engine.AUTO);
  }

  private static void scale(Deal deal, double factor, Pricer... pricers) {
    List<Credit> credits = deal.market().credits();
    for (Pricer pricer : pricers) {
      IntStream.range(0, credits.size())
          .forEach(
              name ->
                  pricer.updateCurve(
                      name,
                      Arrays.stream(credits.get(name).curve().quotes())
                          .map(quote -> factor * quote)
                          .toArray()));
    }
  }

  private static void assertWithinItsBound(Result price, Result truth) {
    for (int t = 0; t < price.trancheCount(); t++) {
      assertThat(price.parSpreadBp(t))
          .isCloseTo(
              truth.parSpreadBp(t),
              within(price.errorBound() * truth.parSpreadBp(t) + 3 * truth.standardErrorBp(t)));
    }
  }

  @Test
  void theFirstPriceIsTheSimulatedOne() {
    Result price = Cases.price(auto());
    Result simulated = Cases.price(Cases.pricer(DEAL, Engine.MC));
    assertThat(price.engine()).isEqualTo(Engine.CONVOLUTION);
    assertThat(price.isCorrected()).isTrue();
    assertThat(Cases.spreads(price)).containsExactly(Cases.spreads(simulated), within(1e-8));
    assertThat(price.standardErrorBp(0)).isEqualTo(simulated.standardErrorBp(0));
    assertThat(price.errorBound()).isBetween(1e-4, 0.005);
    assertThat(price.warnings()).isEmpty();
    assertThat(Cases.spreads(price))
        .containsExactly(Cases.spreads(Cases.price(auto().preferAdjoints(true))));
  }

  @Test
  void theBoundGrowsWithTheMoveUntilItIsStaleAndOneCallAnchorsAgain() {
    try (Pricer pricer = auto().build();
        Pricer truth = Cases.pricer(DEAL, Engine.MC).seed(7).paths(1_000_000).build()) {
      double first = pricer.price().errorBound();
      scale(DEAL, 1.005, pricer, truth);
      assertThat(pricer.price().errorBound()).isGreaterThan(first);
      assertThat(pricer.price().isErrorBoundStale()).isFalse();
      assertWithinItsBound(pricer.price(), truth.price());

      scale(DEAL, 1.25, pricer, truth);
      assertThat(pricer.price().isErrorBoundStale()).isTrue();
      assertThat(pricer.price().warnings()).singleElement().asString().contains("measureError");
      assertWithinItsBound(pricer.price(), truth.price());

      assertThat(pricer.measureError()).isLessThan(0.005).isEqualTo(pricer.price().errorBound());
      assertThat(pricer.price().isErrorBoundStale()).isFalse();
      assertWithinItsBound(pricer.price(), truth.price());

      pricer.updateDefault(0, 0.4);
      truth.updateDefault(0, 0.4);
      assertThat(pricer.price().isErrorBoundStale()).isTrue();
      assertThat(pricer.measureError()).isLessThan(0.005);
      assertWithinItsBound(pricer.price(), truth.price());
    }
  }

  @Test
  void itsRiskIsThatOfItsOwnPrices() {
    Credit credit = DEAL.market().credits().get(3);
    double hazard = credit.curve().quotes()[0];
    double bump = 1e-4 / (1 - credit.recovery());
    try (Pricer pricer = auto().integrationTolerance(1e-7).build()) {
      Result start = pricer.price();
      assertThat(pricer.risk().hasAdjoints(1)).isTrue();
      double cs01 = pricer.risk().cs01(1, 3);
      double jump = pricer.risk().jumpToDefault(1, 3);
      pricer.updateCurve(3, new double[] {hazard + bump});
      assertThat(cs01).isCloseTo(bought(start, pricer.price()), withinPercentage(0.1));
      pricer.updateDefault(3, credit.recovery());
      assertThat(jump).isCloseTo(bought(start, pricer.price()), withinPercentage(3));
    }
  }

  /** The second tranche's value at its first par spread, with any loss paid since. */
  private static double bought(Result start, Result now) {
    return now.protectionLeg(1)
        + now.realisedLoss(1)
        - 1e-4 * start.parSpreadBp(1) * now.riskyAnnuity(1);
  }

  @Test
  void anotherPricerCanContinueFromAResult() {
    Result first = Cases.price(auto());
    assertThat(Cases.spreads(Cases.price(auto().continuing(first))))
        .containsExactly(Cases.spreads(first));
    Deal other = Cases.deal("faults/quantile-square");
    assertThatThrownBy(() -> Cases.pricer(other, Engine.AUTO).continuing(first).build())
        .hasMessageContaining("other tranches");
  }

  @Test
  void underTheQuantileMappingTheBoundHoldsAfterATick() {
    Deal deal = Cases.deal("faults/quantile-square");
    try (Pricer pricer = Cases.pricer(deal, Engine.AUTO).build();
        Pricer truth = Cases.pricer(deal, Engine.MC).seed(7).build()) {
      assertThat(pricer.price().parSpreadBp(0)).isCloseTo(1700, withinPercentage(1));
      assertThat(Cases.price(Cases.pricer(deal, Engine.CONVOLUTION)).parSpreadBp(0))
          .isCloseTo(1700, withinPercentage(1));
      scale(deal, 1.03, pricer, truth);
      assertThat(pricer.price().errorBound()).isLessThan(0.01);
      assertWithinItsBound(pricer.price(), truth.price());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONVOLUTION", "MC"})
  void underTheQuantileMappingAWholeParentIsItsChildren(Engine engine) {
    Deal deal = Cases.deal("faults/quantile-square");
    List<Child> children = deal.trade().children();
    Result parent = whole(deal, children, engine);
    List<Result> alone =
        children.stream().map(child -> whole(deal, List.of(child), Engine.EXACT)).toList();
    double last = parent.expectedLoss(0, parent.dateCount() - 1);
    IntStream.range(0, parent.dateCount())
        .forEach(
            date ->
                assertThat(parent.expectedLoss(0, date))
                    .isCloseTo(
                        alone.stream().mapToDouble(each -> each.expectedLoss(0, date)).sum(),
                        within(0.01 * last)));
  }

  private static Result whole(Deal deal, List<Child> children, Engine engine) {
    Trade.Builder trade =
        Trades.like(
            deal.trade(),
            deal.trade().schedule(),
            children.stream().map(child -> child.pool().orElseThrow()).toList());
    children.forEach(trade::child);
    return Cases.price(
        Cases.pricer(
            new Deal(
                trade.tranche(Tranche.of(Strike.percent(0), Strike.percent(100))).build(),
                deal.market(),
                List.of()),
            engine));
  }
}
