package dev.cdo2.calibration;

import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Fits correlation models to the quoted tranches of one pool, with the exact engine. Immutable. */
public final class Calibrator {
  private final Market market;
  private final List<Quote> quotes;
  private final List<Stack> stacks;
  private final Map<Stack, List<double[]>> compound = new ConcurrentHashMap<>();

  private Calibrator(Market market, List<Quote> quotes, List<Stack> stacks) {
    this.market = market;
    this.quotes = quotes;
    this.stacks = stacks;
  }

  /**
   * Takes the pool, the schedule and the conventions from a plain CDO, and the curves from a
   * market. The trade's tranches and the market's correlation are not used. Quotes that are
   * arbitrage in any model are refused.
   */
  public static Calibrator of(Trade trade, Market market, List<Quote> quotes) {
    if (!trade.children().isEmpty()) {
      throw Checks.invalid(
          "quotes are for tranches of one pool, and the trade has children; calibrate on the index's own deal");
    }
    if (quotes.isEmpty()) {
      throw Checks.invalid("there are no quotes; give at least one");
    }

    Marks marks =
        Marks.of(
            trade,
            market.toBuilder(credit -> credit.withLoadings())
                .correlation(new Correlation.Flat(0))
                .tails(Tails.GAUSSIAN)
                .studentCopula(Double.POSITIVE_INFINITY)
                .build());
    Market bare =
        marks.market().toBuilder(credit -> credit).correlation(new Correlation.Flat(0)).build();
    return new Calibrator(bare, List.copyOf(quotes), Stack.of(marks.trade(), bare, quotes));
  }

  /**
   * The base correlations that reprice every quote, a curve for each maturity. The tranches must
   * join up from the first that defaults have not used up.
   */
  public Calibration baseCorrelation() {
    BaseCorrelation.Builder skew = BaseCorrelation.builder();
    for (Stack stack : stacks) {
      try (StackModel model = new StackModel(stack, market, 1)) {
        double[] correlations = ImpliedCorrelations.base(model);
        for (int i = 0; i < correlations.length; i++) {
          Strike detach = stack.quotes().get(i).tranche().detach();
          double correlation = MixtureSearch.rounded(correlations[i]);
          var _ =
              stacks.size() == 1
                  ? skew.point(detach, correlation)
                  : skew.point(detach, correlation, stack.years());
        }
      }
    }
    return report(skew.build());
  }

  /**
   * The flat correlations at which one of the quotes alone is repriced, rising: none, one, or for a
   * mezzanine two.
   */
  public double[] compoundCorrelations(Quote quote) {
    Stack stack =
        stacks.stream()
            .filter(each -> each.quotes().contains(quote))
            .findFirst()
            .orElseThrow(
                () ->
                    Checks.invalid(
                        "the quote of %s is not one of this calibrator's; pass one of those",
                        quote));
    return compound
        .computeIfAbsent(stack, this::compoundOf)
        .get(stack.quotes().indexOf(quote))
        .clone();
  }

  /** A stack's quotes share the tables on which their roots are looked for. */
  private List<double[]> compoundOf(Stack stack) {
    try (StackModel model = new StackModel(stack, market, 1)) {
      return IntStream.range(0, stack.quotes().size())
          .mapToObj(quote -> ImpliedCorrelations.compound(model, quote))
          .toList();
    }
  }

  /**
   * The Gaussian mixture with the least {@linkplain Calibration#objective objective} that a global
   * search finds.
   *
   * @param components from 1 to 8; Li and Liang use 3
   * @param seed the same seed gives the same mixture
   * @param progress is told the share of the search that is done
   */
  public Calibration mixture(
      int components, Correlation.Mixture.Mixing mixing, long seed, DoubleConsumer progress) {
    Checks.between(
        "the number of components", components, 1, Limits.COMPONENTS, "3 fit five tranches");
    List<StackModel> models =
        Resources.openAll(
            stacks,
            stack ->
                new StackModel(
                    stack, market, mixing == Correlation.Mixture.Mixing.NAME ? components : 1),
            StackModel::close);
    try {
      return report(new MixtureSearch(models, components, mixing).run(seed, progress));
    } finally {
      models.forEach(StackModel::close);
    }
  }

  private Calibration report(Correlation correlation) {
    Market fitted = market.toBuilder(credit -> credit).correlation(correlation).build();
    Map<Quote, Calibration.Fit> fits = new HashMap<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (Stack stack : stacks) {
      try (Pricer pricer =
          Pricer.builder(stack.trade(), fitted)
              .integrationTolerance(StackModel.tolerance(market))
              .build()) {
        Result result = pricer.price();
        warnings.addAll(result.warnings());
        for (int i = 0; i < result.trancheCount(); i++) {
          Quote quote = stack.quotes().get(i);
          double model =
              quote.couponBp().isPresent() ? result.upfrontPercent(i) : result.parSpreadBp(i);
          fits.put(quote, new Calibration.Fit(quote, stack.years(), model));
          if (model < quote.bid().orElse(quote.mid()) - 0.01
              || model > quote.offer().orElse(quote.mid()) + 0.01) {
            warnings.add(
                Warning.QUOTE_MISSED.of(
                    "the model gives "
                        + quote.show(model)
                        + " for the quote of "
                        + quote
                        + (quote.bid().isPresent() ? ", outside its bid and offer" : "")
                        + (correlation instanceof BaseCorrelation
                            ? "; no correlation moves it, so bring the names' spreads to the index level"
                            : "")));
          }
        }
      }
    }
    return new Calibration(
        correlation,
        quotes.stream().map(quote -> Objects.requireNonNull(fits.get(quote))).toList(),
        List.copyOf(warnings));
  }
}
