package dev.cdo2.pricing;

import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.risk.Estimate;
import dev.cdo2.internal.risk.TickRisk;
import dev.cdo2.internal.risk.TradeRisk;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.pricing.RiskReport.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fills one tranche's {@link RiskReport}. */
final class RiskFigures {
  private final Risk risk;
  private final TradeRisk source;
  private final Valuation valuation;
  private final int tranche;
  private final List<RiskReport.Figure> figures = new ArrayList<>();

  private RiskFigures(Risk risk, TradeRisk source, int tranche) {
    this.risk = risk;
    this.source = source;
    this.tranche = tranche;
    valuation = source.valuation;
  }

  static RiskReport of(Risk risk, TradeRisk source, int tranche, RiskScope scope) {
    RiskFigures report = new RiskFigures(risk, source, tranche);
    report.addWhole();
    report.addPoints();
    report.addNames(scope);
    return new RiskReport(report.figures);
  }

  private void add(Measure measure, String subject, String point, double years, Estimate estimate) {
    figures.add(
        new RiskReport.Figure(
            measure,
            subject,
            point,
            years,
            estimate.value()[tranche],
            estimate.standardError()[tranche]));
  }

  private void add(Measure measure, String subject, double value, double error) {
    figures.add(new RiskReport.Figure(measure, subject, "", 0, value, error));
  }

  private void add(
      Measure measure, String label, String point, TickRisk.Quote quote, int subject, int part) {
    TickRisk ticks = source.ticks(tranche);
    figures.add(
        new RiskReport.Figure(
            measure,
            label,
            point,
            0,
            ticks.value(tranche, quote, subject, part),
            ticks.standardError(tranche, quote, subject, part)));
  }

  private void addWhole() {
    add(Measure.PRESENT_VALUE, "", source.value(tranche), 0);
    add(Measure.SPREAD_DV01, "", risk.spreadDv01(tranche), risk.spreadDv01StandardError(tranche));
    add(Measure.SPREAD_GAMMA, "", "", 0, source.market().gamma());
    add(Measure.CORRELATION01, "", "", 0, source.market().correlation());
    add(Measure.RATE01, "", "", 0, source.market().rates());
    add(Measure.THETA, "", "", 0, source.market().theta());
  }

  private void addPoints() {
    double[] pillars = valuation.quotes().start.discount().times();
    IntStream.range(0, pillars.length)
        .forEach(k -> add(Measure.RATE01_BY_PILLAR, "", "", pillars[k], source.market().rateAt(k)));
    List<LiveIndex> indices = valuation.links.indices();
    for (int i = 0; i < indices.size(); i++) {
      CreditIndex index = indices.get(i).terms;
      for (int k = 0; k < index.levels().size(); k++) {
        add(
            Measure.INDEX_DV01,
            index.name(),
            index.levels().get(k).maturity().toString(),
            TickRisk.Quote.LEVEL,
            i,
            k);
      }
    }
    for (int m = 0; m < valuation.links.correlations().size(); m++) {
      LiveCorrelation model = valuation.links.correlations().get(m);
      String index =
          indices.stream()
              .filter(
                  each -> each.terms.correlation().isPresent() && each.correlation.equals(model))
              .map(each -> each.terms.name())
              .findFirst()
              .orElse("");
      for (int p = 0; model.start instanceof BaseCorrelation skew && p < model.points; p++) {
        BaseCorrelation.Point point = skew.points().get(p);
        add(
            Measure.BASE_CORRELATION01,
            index,
            point.detach().toString(),
            point.years().orElse(0),
            source.market().basePoint(m, p));
      }
    }
  }

  private void addNames(RiskScope scope) {
    int[] all = source.namesRead().stream().toArray();
    int[] alive =
        Arrays.stream(all).filter(name -> !valuation.quotes().names[name].isDefaulted()).toArray();
    boolean some =
        alive.length > scope.mostRepriced
            && (source.bumpsEachName()
                || (!valuation.payoff().isPlain() && source.defaults().reprices(alive[0])));
    int[] names =
        some
            ? Arrays.stream(alive)
                .boxed()
                .sorted(Comparator.comparingDouble(name -> -exposure(name)))
                .limit(scope.mostRepriced)
                .mapToInt(name -> name)
                .sorted()
                .toArray()
            : all;
    source
        .defaults()
        .prepare(
            some ? names : alive,
            source.bumpsEachName() || valuation.terms().getFirst().problem().transform() == null
                ? _ -> {}
                : scope.progress);
    for (int i = 0; i < names.length; i++) {
      addName(names[i], scope.everyTenor || source.splitsQuickly());
      if (source.bumpsEachName()) {
        scope.progress.accept((i + 1.0) / names.length);
      }
    }
  }

  /** What a name's default would cost the pools. */
  private double exposure(int name) {
    int held = valuation.market().held[name];
    return held == LiveMarket.NOT_HELD
        ? 0
        : valuation.market().state.loss[held]
            * Arrays.stream(valuation.payoff().groupOf(held).shares).map(Math::abs).sum();
  }

  private void addName(int name, boolean byTenor) {
    Credit credit = valuation.quotes().start.credits().get(name);
    String label = credit.name();
    add(Measure.CS01, label, risk.cs01(tranche, name), risk.cs01StandardError(tranche, name));
    double[] years = credit.curve().times();
    for (int k = 0;
        byTenor && k < Math.min(years.length, valuation.market().quoteCount(name));
        k++) {
      figures.add(
          new RiskReport.Figure(
              Measure.CS01_BY_TENOR,
              label,
              "",
              years[k],
              risk.cs01AtQuote(tranche, name, k),
              risk.cs01AtQuoteStandardError(tranche, name, k)));
    }
    if (valuation.quotes().names[name].isDefaulted()) {
      Stream.of(Measure.REMAPPED_CS01, Measure.JUMP_TO_DEFAULT, Measure.JUMP_TO_ZERO_RECOVERY)
          .forEach(measure -> add(measure, label, 0, 0));
    } else {
      if (valuation.links.isLinked()) {
        add(Measure.REMAPPED_CS01, label, "", TickRisk.Quote.NAME, name, TickRisk.EVERY);
      } else {
        add(
            Measure.REMAPPED_CS01,
            label,
            risk.cs01(tranche, name),
            risk.cs01StandardError(tranche, name));
      }
      add(Measure.JUMP_TO_DEFAULT, label, "", 0, source.defaults().of(name, false));
      add(Measure.JUMP_TO_ZERO_RECOVERY, label, "", 0, source.defaults().of(name, true));
    }
    add(
        Measure.RECOVERY01,
        label,
        risk.recovery01(tranche, name),
        risk.recovery01StandardError(tranche, name));
    add(Measure.BETA01, label, risk.beta01(tranche, name), risk.beta01StandardError(tranche, name));
  }
}
