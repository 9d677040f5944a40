package dev.cdo2.cli;

import dev.cdo2.Engine;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.skew.BaseCurve;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.pricing.LossDistribution;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.RiskScope;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everything that the report's page shows, as JSON for its script. */
final class ReportData {
  private static final int LARGEST = 15;
  private static final int CURVE_POINTS = 100;

  private ReportData() {}

  static JsonText of(Deal deal, DealOptions options, Engine engine, DoubleConsumer progress) {
    RiskSheet risk;
    PriceOutput prices;
    try (Pricer pricer = options.open(options.builder(deal, engine))) {
      risk =
          RiskSheet.of(
              deal,
              pricer,
              RiskScope.DEFAULT
                  .withMostRepricedNames(
                      pricer.risk().bumpsEachName() ? LARGEST : Integer.MAX_VALUE)
                  .withProgress(progress));
      prices = new PriceOutput(deal.trade(), pricer, risk.result(), false, true);
    }
    Result result = risk.result();
    Marks marks = Marks.of(deal.trade(), deal.market());
    ResolvedTrade payoff = ResolvedTrade.of(marks.trade(), marks.market(), new ArrayList<>());
    double years = result.time(result.dateCount() - 1);
    LossDistribution law = LossDistribution.of(deal.trade(), deal.market(), years);
    return new JsonText()
        .put("title", title(options.file))
        .put("valuationDate", deal.market().valuationDate().map(LocalDate::toString).orElse(""))
        .put("names", payoff.names)
        .put("someNames", risk.tranches().getFirst().tables().names().size() < payoff.names)
        .put("base", deal.trade().children().isEmpty() ? payoff.gross[0] : payoff.base)
        .put("basket", payoff.nth.length > 0)
        .put(
            "terms",
            deal.trade().tranches().stream()
                .map(
                    tranche ->
                        new JsonText()
                            .put("side", tranche.side())
                            .put("couponBp", tranche.couponBp().orElse(-1)))
                .toList())
        .put("price", prices.json())
        .put(
            "warnings",
            Stream.concat(PriceOutput.warnings(deal, result).stream(), law.warnings().stream())
                .distinct()
                .toList())
        .put(
            "law",
            new JsonText()
                .put("step", law.step())
                .put("probabilities", law.probabilities())
                .put("mean", law.mean())
                .put("engine", law.engine())
                .put("quantile", law.quantile(0.99))
                .put("shortfall", law.expectedShortfall(0.99)))
        .put("risk", new RiskOutput(risk).json(LARGEST))
        .put(
            "skew",
            marks.market().correlation() instanceof BaseCorrelation skew
                ? skew(BaseCurve.of(skew, years, payoff.gross[0]))
                : List.of())
        .put(
            "mixture",
            mixture(marks.market().correlation()).stream()
                .flatMap(mixture -> mixture.components().stream())
                .map(each -> new double[] {each.correlation(), each.weight()})
                .toList());
  }

  private static String title(Path file) {
    return Json.read(file)
        .find("description")
        .filter(Json::isText)
        .map(Json::text)
        .orElse(file.toString());
  }

  /** For a book's page. */
  static JsonText of(Path file, BookFile book, BookRiskOutput risk) {
    JsonText json = risk.netted.whole();
    risk.netted.lists().forEach(json::put);
    return json.put("title", title(file))
        .put("valuationDate", book.market.valuationDate().map(LocalDate::toString).orElse(""))
        .put("names", risk.netted.names(false))
        .put("trades", risk.run.each("id", trade -> List.of(BookRiskOutput.whole(trade))))
        .put("failed", risk.run.failed())
        .put("warnings", risk.run.warnings);
  }

  private static Optional<Correlation.Mixture> mixture(Correlation correlation) {
    return correlation instanceof BaseCorrelation skew
        ? skew.copula()
        : correlation instanceof Correlation.Mixture mixture
            ? Optional.of(mixture)
            : Optional.empty();
  }

  /** The curve's points, then the line through them, as pairs of strike and correlation. */
  private static List<List<double[]>> skew(BaseCurve curve) {
    double last = curve.strikes[curve.strikes.length - 1];
    return Stream.of(
            Arrays.stream(curve.strikes),
            IntStream.rangeClosed(0, CURVE_POINTS)
                .mapToDouble(i -> Math.min(1, 1.1 * last) * i / CURVE_POINTS))
        .map(
            strikes ->
                strikes.mapToObj(strike -> new double[] {100 * strike, curve.at(strike)}).toList())
        .toList();
  }
}
