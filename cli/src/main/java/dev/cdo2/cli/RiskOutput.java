package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.pricing.Result;
import java.util.List;
import java.util.stream.IntStream;

/** Risk as tables for people, as JSON, or as rows. */
record RiskOutput(RiskSheet sheet) {
  private boolean isSampled() {
    return sheet.result().paths() > 0 && !sheet.result().isCorrected();
  }

  /** Each tranche lists at most so many names. */
  JsonText json(int mostNames) {
    Result result = sheet.result();
    return new JsonText()
        .put("engine", result.engine())
        .put("engineReason", result.engineReason())
        .put("backend", result.backend())
        .put("method", sheet.method())
        .put(
            "tranches",
            IntStream.range(0, result.trancheCount()).mapToObj(t -> json(t, mostNames)).toList())
        .put(
            "children",
            IntStream.range(0, sheet.childShares().length)
                .mapToObj(
                    c ->
                        new JsonText()
                            .put("name", sheet.childLabel(c))
                            .put("expectedLossShare", sheet.childShares()[c]))
                .toList())
        .put(
            "pools",
            IntStream.range(0, sheet.pools().size())
                .mapToObj(
                    j ->
                        new JsonText()
                            .put("pool", sheet.pools().get(j))
                            .put("overlap", sheet.overlap()[j]))
                .toList());
  }

  private JsonText json(int t, int mostNames) {
    RiskSheet.OfTranche risk = sheet.tranches().get(t);
    Result result = sheet.result();
    JsonText json =
        new JsonText()
            .put("name", sheet.trancheLabel(t))
            .put("attach", result.attach(t))
            .put("detach", result.detach(t))
            .put("parSpreadBp", result.parSpreadBp(t))
            .put("presentValue", result.presentValue(t))
            .put("spreadDv01", risk.spreadDv01());
    if (isSampled()) {
      json.put("spreadDv01StandardError", risk.errors().spreadDv01())
          .put("spreadGammaStandardError", risk.errors().spreadGamma())
          .put("correlation01StandardError", risk.errors().correlation01())
          .put("rate01StandardError", risk.errors().rate01())
          .put("thetaStandardError", risk.errors().theta());
    }
    if (!basePoints().isEmpty()) {
      json.put(
          "baseCorrelation01",
          IntStream.range(0, basePoints().size())
              .mapToObj(
                  p -> {
                    JsonText point =
                        new JsonText()
                            .put("point", basePoints().get(p))
                            .put("value", risk.baseCorrelation01()[p]);
                    return isSampled()
                        ? point.put("standardError", risk.errors().baseCorrelation01()[p])
                        : point;
                  })
              .toList());
    }
    return json.put("spreadGamma", risk.spreadGamma())
        .put("correlation01", risk.correlation01())
        .put("rate01", risk.rate01())
        .put("theta", risk.theta())
        .put("indexHedgeRatio", risk.indexHedgeRatio())
        .put("childHedgeRatios", risk.childHedgeRatios())
        .put(
            "names",
            risk.names().stream()
                .limit(mostNames)
                .map(
                    name -> {
                      JsonText entry = fill(new JsonText(), name);
                      if (isSampled() && name.cs01ByQuote().length > 0) {
                        entry.put("cs01ByQuoteStandardError", name.errors().cs01ByQuote());
                      }
                      return name.cs01ByQuote().length == 0
                          ? entry
                          : entry
                              .put("quoteYears", name.credit().curve().times())
                              .put("cs01ByQuote", name.cs01ByQuote());
                    })
                .toList());
  }

  private JsonText fill(JsonText json, RiskSheet.OfName name) {
    json.put("name", name.credit().name())
        .put("cs01", name.cs01())
        .put("jumpToDefault", name.jumpToDefault())
        .put("recovery01", name.recovery01())
        .put("beta01", name.beta01())
        .put("cdsHedge", name.cdsHedge());
    return isSampled()
        ? json.put("cs01StandardError", name.errors().cs01())
            .put("jumpToDefaultStandardError", name.errors().jumpToDefault())
            .put("recovery01StandardError", name.errors().recovery01())
            .put("beta01StandardError", name.errors().beta01())
        : json;
  }

  List<JsonText> rows() {
    return IntStream.range(0, sheet.tranches().size())
        .boxed()
        .flatMap(
            t ->
                sheet.tranches().get(t).names().stream()
                    .map(
                        name -> {
                          JsonText row =
                              fill(new JsonText().put("tranche", sheet.trancheLabel(t)), name);
                          double[] years = name.credit().curve().times();
                          IntStream.range(0, name.cs01ByQuote().length)
                              .forEach(
                                  k ->
                                      row.put(
                                          "cs01_"
                                              + Checks.show(Math.rint(100 * years[k]) / 100)
                                              + "y",
                                          name.cs01ByQuote()[k]));
                          return row;
                        }))
        .toList();
  }

  String table(int top) {
    List<RiskSheet.OfTranche> tranches = sheet.tranches();
    Columns<RiskSheet.OfTranche> whole =
        byTranche("Tranche").add("Spread DV01", RiskSheet.OfTranche::spreadDv01);
    if (isSampled()) {
      whole.add("Std error", risk -> risk.errors().spreadDv01());
    }
    StringBuilder text =
        new StringBuilder(
            whole
                .add("Gamma", RiskSheet.OfTranche::spreadGamma)
                .add("Correlation 01", RiskSheet.OfTranche::correlation01)
                .add("Rate 01", RiskSheet.OfTranche::rate01)
                .add("Theta", RiskSheet.OfTranche::theta)
                .add("Index hedge", RiskSheet.OfTranche::indexHedgeRatio)
                .toString());
    if (tranches.stream().anyMatch(risk -> risk.errors().spreadDv01() > 0)) {
      text.append('\n')
          .append(
              byTranche("Std errors")
                  .add("Gamma", risk -> risk.errors().spreadGamma())
                  .add("Correlation 01", risk -> risk.errors().correlation01())
                  .add("Rate 01", risk -> risk.errors().rate01())
                  .add("Theta", risk -> risk.errors().theta()));
    }
    if (!basePoints().isEmpty()) {
      Columns<RiskSheet.OfTranche> byPoint = byTranche("Base correlation 01");
      IntStream.range(0, basePoints().size())
          .forEach(p -> byPoint.add(basePoints().get(p), risk -> risk.baseCorrelation01()[p]));
      text.append('\n').append(byPoint);
    }
    if (sheet.childShares().length > 0) {
      List<Integer> children = IntStream.range(0, sheet.childShares().length).boxed().toList();
      Columns<Integer> byChild =
          new Columns<>("Child", children.stream().map(sheet::childLabel).toList(), children)
              .add("Loss share", c -> sheet.childShares()[c]);
      IntStream.range(0, tranches.size())
          .forEach(
              t ->
                  byChild.add(
                      "Hedge " + sheet.trancheLabel(t),
                      c -> tranches.get(t).childHedgeRatios()[c]));
      text.append('\n').append(byChild);
    }
    IntStream.range(0, top == 0 ? 0 : tranches.size())
        .forEach(t -> text.append('\n').append(names(t, top)));
    return text
        + "\nEngine "
        + sheet.result().engine()
        + " ("
        + sheet.result().backend()
        + "), by "
        + (sheet.method().equals("pathwise") ? "one set of paths" : sheet.method() + "s")
        + ". Figures are changes in the holder's value, in money; a hedge is protection to sell.\n";
  }

  private Columns<RiskSheet.OfName> names(int t, int top) {
    List<RiskSheet.OfName> all = sheet.tranches().get(t).names();
    List<RiskSheet.OfName> names = all.stream().limit(top).toList();
    Columns<RiskSheet.OfName> table =
        new Columns<>(
                sheet.trancheLabel(t) + ": " + names.size() + " of " + all.size() + " names",
                names.stream().map(name -> name.credit().name()).toList(),
                names)
            .add("CS01", RiskSheet.OfName::cs01);
    if (isSampled()) {
      table.add("Std error", name -> name.errors().cs01());
    }
    return table
        .add("Jump to default", RiskSheet.OfName::jumpToDefault)
        .add("Recovery 01", RiskSheet.OfName::recovery01)
        .add("Beta 01", RiskSheet.OfName::beta01)
        .add("CDS hedge", RiskSheet.OfName::cdsHedge);
  }

  private Columns<RiskSheet.OfTranche> byTranche(String heading) {
    return new Columns<>(
        heading,
        IntStream.range(0, sheet.tranches().size()).mapToObj(sheet::trancheLabel).toList(),
        sheet.tranches());
  }

  /** The labels of the market's base correlations, if it has any. */
  private List<String> basePoints() {
    return Marks.of(sheet.deal().trade(), sheet.deal().market()).market().correlation()
            instanceof BaseCorrelation skew
        ? skew.points().stream()
            .map(
                point ->
                    point.detach()
                        + (point.years().isPresent()
                            ? " " + TextTable.fixed(point.years().getAsDouble(), 2) + "y"
                            : ""))
            .toList()
        : List.of();
  }
}
