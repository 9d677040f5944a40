package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.RiskReport;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a user gets that the scalar reference cannot repeat, or not within minutes: the spreads
 * under {@code auto}, with any correction, and the risk. The default back end records and checks
 * them. A step's scale is the difference that is allowed.
 */
record UserFigures(List<Step> auto, List<Step> risk) {
  static final UserFigures NONE = new UserFigures(List.of(), List.of());

  /** A risk figure may move by this share of the largest of its measure. */
  private static final double OF_RISK = 0.005;

  /** Four standard errors of the difference between two simulations. */
  private static final double STANDARD_ERRORS = 4 * Math.sqrt(2);

  static Pricer open(Source source, Deal deal, Engine engine) {
    return source.place().check(Pricer.builder(deal.trade(), deal.market()).engine(engine)::build);
  }

  static UserFigures of(Pricer pricer, boolean auto, boolean risk) {
    Result result = pricer.price();
    return new UserFigures(
        IntStream.range(0, auto ? result.trancheCount() : 0)
            .mapToObj(t -> spread(result, t))
            .toList(),
        IntStream.range(0, risk ? result.trancheCount() : 0)
            .boxed()
            .flatMap(t -> measures(pricer.risk().report(t), t))
            .toList());
  }

  private static Step spread(Result result, int t) {
    double spread = result.parSpreadBp(t);
    double allowed =
        Math.max(1, Math.abs(spread)) * (Checker.OWN_NODES + 2 * result.errorBound())
            + STANDARD_ERRORS * result.standardErrorBp(t);
    return new Step(
        "par spread of tranche " + (t + 1) + " under auto", allowed, new double[] {spread});
  }

  private static Stream<Step> measures(RiskReport report, int t) {
    // A tranche at par has a value of 0, whose noise is that of its other figures.
    double noise =
        1e-9
                * report.figures().stream()
                    .mapToDouble(figure -> Math.abs(figure.value()))
                    .max()
                    .orElse(0)
            + 1e-30;
    return Stream.of(RiskReport.Measure.values())
        .filter(measure -> !report.figures(measure).isEmpty())
        .map(
            measure -> {
              List<RiskReport.Figure> figures = report.figures(measure);
              double allowed =
                  noise
                      + OF_RISK
                          * figures.stream()
                              .mapToDouble(figure -> Math.abs(figure.value()))
                              .max()
                              .orElse(0)
                      + STANDARD_ERRORS
                          * figures.stream()
                              .mapToDouble(RiskReport.Figure::standardError)
                              .max()
                              .orElse(0);
              return new Step(
                  measure.name().toLowerCase(Locale.ROOT) + " of tranche " + (t + 1),
                  allowed,
                  figures.stream().mapToDouble(RiskReport.Figure::value).toArray());
            });
  }

  void check(Golden golden, Deal deal, Verdict verdict) {
    if (equals(NONE)) {
      return;
    }
    try (Pricer pricer =
        open(golden.source(), deal, auto.isEmpty() ? golden.engine() : Engine.AUTO)) {
      if (pricer.price().engine() != golden.engine()) {
        verdict.fail("auto now takes " + pricer.price().engine() + ", and took " + golden.engine());
        return;
      }
      UserFigures now = of(pricer, !auto.isEmpty(), !risk.isEmpty());
      verdict.compare("", auto, now.auto, 1);
      verdict.compare("", risk, now.risk, 1);
    }
  }
}
