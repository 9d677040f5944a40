package dev.cdo2.cli;

import dev.cdo2.calibration.Calibration;
import dev.cdo2.calibration.Quote;
import dev.cdo2.internal.skew.BaseCurve;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A calibration as a table for people, or as JSON.
 *
 * @param compound by quote, its compound correlations; empty for a mixture
 */
record CalibrationOutput(Calibration fitted, List<double[]> compound) {
  void print(Output output, List<String> fileWarnings) {
    output.print(
        () ->
            new JsonText()
                .put("correlation", correlation())
                .put("objective", fitted.objective())
                .put("fit", fits()),
        this::fits,
        this::table,
        Stream.concat(fileWarnings.stream(), fitted.warnings().stream()).toList());
  }

  private JsonText correlation() {
    if (fitted.correlation() instanceof Correlation.Mixture mixture) {
      return new JsonText()
          .put(
              "mixture",
              mixture.components().stream()
                  .map(
                      each ->
                          new JsonText()
                              .put("correlation", each.correlation())
                              .put("weight", each.weight()))
                  .toList())
          .put("mixing", mixture.mixing().name().toLowerCase(Locale.ROOT));
    }
    return new JsonText()
        .put(
            "base",
            ((BaseCorrelation) fitted.correlation())
                .points().stream()
                    .map(
                        point -> {
                          JsonText json =
                              new JsonText()
                                  .put("detach", point.detach())
                                  .put("correlation", point.correlation());
                          point.years().ifPresent(years -> json.put("years", years));
                          return json;
                        })
                    .toList());
  }

  private double base(Calibration.Fit fit) {
    return BaseCurve.of((BaseCorrelation) fitted.correlation(), fit.years(), 1)
        .at(fit.quote().tranche().detach().amount(1));
  }

  private List<JsonText> fits() {
    return IntStream.range(0, fitted.fit().size())
        .mapToObj(
            i -> {
              Calibration.Fit fit = fitted.fit().get(i);
              Quote quote = fit.quote();
              JsonText json =
                  new JsonText()
                      .put("attach", quote.tranche().attach())
                      .put("detach", quote.tranche().detach())
                      .put("years", fit.years())
                      .put("quote", quote.tranche().couponBp().isPresent() ? "upfront" : "spread")
                      .put("market", quote.mid())
                      .put("model", fit.model())
                      .put("weight", quote.weight());
              quote
                  .bid()
                  .ifPresent(
                      bid ->
                          json.put("bid", bid)
                              .put("offer", quote.offer().orElseThrow())
                              .put("withinBidOffer", isWithin(fit)));
              return compound.isEmpty()
                  ? json
                  : json.put("baseCorrelation", base(fit))
                      .put("compoundCorrelations", compound.get(i));
            })
        .toList();
  }

  private static boolean isWithin(Calibration.Fit fit) {
    return fit.model() >= fit.quote().bid().orElseThrow()
        && fit.model() <= fit.quote().offer().orElseThrow();
  }

  private String table() {
    TextTable table =
        new TextTable()
            .row(
                "Tranche",
                "Years",
                "Unit",
                "Bid",
                "Mid",
                "Offer",
                "Model",
                "",
                compound.isEmpty() ? "" : "Base",
                compound.isEmpty() ? "" : "Compound");
    for (int i = 0; i < fitted.fit().size(); i++) {
      Calibration.Fit fit = fitted.fit().get(i);
      Quote quote = fit.quote();
      table.row(
          PriceOutput.label(quote.tranche()),
          TextTable.fixed(fit.years(), 2),
          quote.tranche().couponBp().isPresent() ? "%" : "bp",
          side(quote.bid()),
          TextTable.fixed(quote.mid(), 2),
          side(quote.offer()),
          TextTable.fixed(fit.model(), 2),
          quote.bid().isEmpty() ? "" : isWithin(fit) ? "inside" : "OUTSIDE",
          compound.isEmpty() ? "" : TextTable.fixed(base(fit), 4),
          compound.isEmpty()
              ? ""
              : compound.get(i).length == 0
                  ? "none"
                  : Arrays.stream(compound.get(i))
                      .mapToObj(root -> TextTable.fixed(root, 4))
                      .collect(Collectors.joining(", ")));
    }
    if (!(fitted.correlation() instanceof Correlation.Mixture mixture)) {
      return table.toString();
    }
    TextTable components = new TextTable().row("Correlation", "Weight");
    mixture
        .components()
        .forEach(
            each ->
                components.row(
                    TextTable.fixed(each.correlation(), 4), TextTable.fixed(each.weight(), 4)));
    return table
        + "\n"
        + components
        + "\nObjective "
        + TextTable.fixed(fitted.objective(), 4)
        + ".\n";
  }

  private static String side(OptionalDouble price) {
    return price.isPresent() ? TextTable.fixed(price.getAsDouble(), 2) : "";
  }
}
