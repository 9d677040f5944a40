package dev.cdo2.cli;

import dev.cdo2.io.json.JsonText;
import dev.cdo2.pricing.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A deal's risk as tables for people, as JSON, or as rows. */
record RiskOutput(RiskSheet sheet) {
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
            tranches()
                .mapToObj(t -> tranche(t).put("names", names(t, false).limit(mostNames).toList()))
                .toList())
        .put("children", children().mapToObj(this::child).toList())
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

  private IntStream tranches() {
    return IntStream.range(0, sheet.tranches().size());
  }

  private IntStream children() {
    return IntStream.range(0, sheet.childShares().length);
  }

  private JsonText child(int c) {
    return new JsonText()
        .put("name", sheet.childLabel(c))
        .put("expectedLossShare", sheet.childShares()[c]);
  }

  private JsonText tranche(int t) {
    RiskSheet.OfTranche risk = sheet.tranches().get(t);
    Result result = sheet.result();
    return new JsonText()
        .put("name", sheet.trancheLabel(t))
        .put("attach", result.attach(t))
        .put("detach", result.detach(t))
        .put("parSpreadBp", result.parSpreadBp(t))
        .putAll(risk.tables().whole())
        .put("indexHedgeRatio", risk.indexHedgeRatio())
        .put("tradedIndexHedgeRatio", risk.tradedIndex().size())
        .put("tradedIndexCouponBp", risk.tradedIndex().couponBp())
        .put("childHedgeRatios", risk.childHedgeRatios());
  }

  private Stream<JsonText> names(int t, boolean asRows) {
    RiskSheet.OfTranche risk = sheet.tranches().get(t);
    return risk.tables().names().stream()
        .map(
            name -> {
              RiskSheet.Hedge traded = Objects.requireNonNull(risk.tradedCds().get(name));
              return risk.tables()
                  .name(
                      name,
                      new JsonText().put("cdsHedge", risk.cdsHedges().getOrDefault(name, 0.0)),
                      asRows)
                  .put("tradedCdsHedge", traded.size())
                  .put("tradedCdsCouponBp", traded.couponBp());
            });
  }

  List<JsonText> rows() {
    return byTranche(t -> names(t, true));
  }

  private List<JsonText> byTranche(IntFunction<Stream<JsonText>> rows) {
    return tranches()
        .boxed()
        .flatMap(
            t ->
                rows.apply(t)
                    .map(row -> new JsonText().put("tranche", sheet.trancheLabel(t)).putAll(row)))
        .toList();
  }

  /** The tables beside the names'. */
  Map<String, List<JsonText>> sheets() {
    Map<String, List<JsonText>> sheets =
        new LinkedHashMap<>(Map.of("tranches", tranches().mapToObj(this::tranche).toList()));
    sheet
        .tranches()
        .getFirst()
        .tables()
        .lists()
        .keySet()
        .forEach(
            key ->
                sheets.put(
                    key,
                    byTranche(
                        t ->
                            sheet
                                .tranches()
                                .get(t)
                                .tables()
                                .lists()
                                .getOrDefault(key, List.of())
                                .stream())));
    sheets.put(
        "children",
        byTranche(
            t ->
                children()
                    .mapToObj(
                        c ->
                            child(c)
                                .put(
                                    "childHedgeRatio",
                                    sheet.tranches().get(t).childHedgeRatios()[c]))));
    List<String> pools = sheet.pools();
    sheets.put(
        "pools",
        IntStream.range(0, pools.size() == 1 ? 0 : pools.size() * pools.size())
            .mapToObj(
                at ->
                    new JsonText()
                        .put("pool", pools.get(at / pools.size()))
                        .put("other", pools.get(at % pools.size()))
                        .put("overlap", sheet.overlap()[at / pools.size()][at % pools.size()]))
            .toList());
    return sheets;
  }

  String table(int top) {
    List<RiskSheet.OfTranche> tranches = sheet.tranches();
    List<String> labels = tranches().mapToObj(sheet::trancheLabel).toList();
    List<RiskTables> reports = tranches.stream().map(RiskSheet.OfTranche::tables).toList();
    StringBuilder text =
        new StringBuilder(
            RiskTables.wholeTable("Tranche", labels, reports)
                .add(
                    "Index hedge", each -> tranches.get(reports.indexOf(each)).tradedIndex().size())
                .toString());
    if (RiskTables.isSampled(sheet.result())) {
      text.append('\n')
          .append(
              RiskTables.addOthers(
                  new Columns<>("Std errors", labels, reports),
                  (each, measure) -> each.error(measure, "")));
    }
    text.append(RiskTables.pointTables(labels, reports));
    if (sheet.childShares().length > 0) {
      Columns<Integer> byChild =
          new Columns<>(
                  "Child",
                  children().mapToObj(sheet::childLabel).toList(),
                  children().boxed().toList())
              .add("Loss share", c -> sheet.childShares()[c]);
      tranches()
          .forEach(
              t ->
                  byChild.add(
                      "Hedge " + labels.get(t), c -> tranches.get(t).childHedgeRatios()[c]));
      text.append('\n').append(byChild);
    }
    tranches()
        .filter(_ -> top > 0)
        .forEach(
            t ->
                text.append('\n')
                    .append(
                        reports
                            .get(t)
                            .nameTable(labels.get(t), top)
                            .add(
                                "CDS hedge",
                                name ->
                                    Objects.requireNonNull(tranches.get(t).tradedCds().get(name))
                                        .size())));
    return text
        + "\nEngine "
        + sheet.result().engine()
        + " ("
        + sheet.result().backend()
        + "), by "
        + (sheet.method().equals("pathwise") ? "one set of paths" : sheet.method() + "s")
        + ". Figures are changes in the holder's value, in money; a hedge is protection to sell, in the standard contract.\n";
  }
}
