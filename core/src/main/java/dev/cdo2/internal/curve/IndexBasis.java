package dev.cdo2.internal.curve;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Brings the constituents of an index into line with its levels. Each level has a factor that
 * scales the names' par spreads at its tenor, with lines between the tenors. Where that has no
 * solution, as one inverted curve can bring about, each factor scales the hazard rates up to its
 * tenor from the one before.
 */
public final class IndexBasis {
  private static final int ROUNDS = 300;

  private final Market market;
  private final HazardCurves curves;
  private final List<IndexLevel> levels;

  /** By level: the shortest tenor, in years, that reaches its maturity; and its factor. */
  private final double[] tenors;

  private final double[] factors;
  private final boolean byHazards;

  private IndexBasis(Market market, List<IndexLevel> levels, boolean byHazards) {
    this.byHazards = byHazards;
    this.market = market;
    this.levels = levels.stream().sorted(Comparator.comparing(IndexLevel::maturity)).toList();
    curves = new HazardCurves(market);
    tenors =
        this.levels.stream()
            .mapToDouble(
                level ->
                    IntStream.rangeClosed(0, 12 * Limits.YEARS)
                            .filter(months -> !maturity(months / 12.0).isBefore(level.maturity()))
                            .findFirst()
                            .orElse(12 * Limits.YEARS)
                        / 12.0)
            .toArray();
    if (Arrays.stream(tenors).distinct().count() < tenors.length) {
      throw Checks.invalid("two index levels are for one tenor; keep one");
    }
    factors = Arrays.stream(tenors).map(_ -> 1).toArray();
  }

  /**
   * The market in which the constituents reprice every level. With several levels, their curves
   * gain those tenors.
   *
   * @param weight of a name in the index; 0 for one outside it, which is left alone
   */
  public static Market adjust(
      Market market,
      ToDoubleFunction<String> weight,
      List<IndexLevel> levels,
      Consumer<String> warnings) {
    List<Credit> live = constituents(market, weight);
    if (live.isEmpty()
        || live.stream()
            .anyMatch(
                credit ->
                    credit.curve().form() != CreditCurve.Form.PAR_SPREAD
                        && credit.curve().form() != CreditCurve.Form.UPFRONT)) {
      throw Checks.invalid(
          "an index level scales par spreads; give every name's curve as spreads or upfronts");
    }
    IndexBasis bySpreads = new IndexBasis(market, levels, false);
    List<Credit> atPar = live.stream().map(bySpreads::inParSpreads).toList();
    IndexBasis basis = solved(bySpreads, atPar, weight);
    if (basis.byHazards) {
      warnings.accept(
          "no scaling of the names' spreads reaches the index's levels, so their forward hazard rates were scaled, by "
              + Arrays.stream(basis.factors)
                  .mapToObj(factor -> Checks.show(Math.rint(1e4 * factor) / 1e4))
                  .collect(Collectors.joining(" and ")));
    }
    Map<String, Credit> scaled =
        atPar.stream().collect(Collectors.toMap(Credit::name, basis::scaled));
    return market.toBuilder(
            credit -> basis.quotedAs(credit.curve(), scaled.getOrDefault(credit.name(), credit)))
        .build();
  }

  private static IndexBasis solved(
      IndexBasis bySpreads, List<Credit> names, ToDoubleFunction<String> weight) {
    try {
      bySpreads.solve(names, weight);
      return bySpreads;
    } catch (InvalidInputException refused) {
      try {
        IndexBasis byHazards = new IndexBasis(bySpreads.market, bySpreads.levels, true);
        byHazards.solve(names, weight);
        return byHazards;
      } catch (InvalidInputException _) {
        throw refused;
      }
    }
  }

  /** The names of an index that have not defaulted. */
  public static List<Credit> constituents(Market market, ToDoubleFunction<String> weight) {
    return market.credits().stream()
        .filter(
            credit ->
                credit.curve().form() != CreditCurve.Form.DEFAULTED
                    && weight.applyAsDouble(credit.name()) > 0)
        .toList();
  }

  private static Period period(double years) {
    return Period.ofMonths((int) Math.round(12 * years));
  }

  private static List<Period> periods(double[] years) {
    return Arrays.stream(years).mapToObj(IndexBasis::period).toList();
  }

  private LocalDate maturity(double tenor) {
    return market
        .roll()
        .maturity(
            market
                .valuationDate()
                .orElseThrow(
                    () ->
                        Checks.invalid("an index level needs the market's valuationDate; add it")),
            period(tenor));
  }

  private Credit inParSpreads(Credit credit) {
    double[] own = credit.curve().times();
    if (tenors.length == 1
        && credit.curve().form() == CreditCurve.Form.PAR_SPREAD
        && credit.curve().couponBp() == 0) {
      return credit;
    }
    double[] times =
        DoubleStream.concat(
                Arrays.stream(own), Arrays.stream(tenors).filter(_ -> tenors.length > 1))
            .sorted()
            .distinct()
            .toArray();
    return credit.withCurve(
        CreditCurve.ofParSpreads(
            periods(times),
            Arrays.stream(times)
                .mapToObj(tenor -> curves.legs(credit, maturity(tenor)))
                .mapToDouble(legs -> 1e4 * legs[0] / legs[1])
                .toArray()));
  }

  /** A name that was quoted upfront stays so. */
  private Credit quotedAs(CreditCurve first, Credit credit) {
    double[] times = credit.curve().times();
    return first.form() == credit.curve().form()
        ? credit
        : credit.withCurve(
            CreditCurve.ofUpfronts(
                periods(times),
                Arrays.stream(times)
                    .mapToObj(tenor -> curves.legs(credit, maturity(tenor)))
                    .mapToDouble(
                        legs ->
                            100
                                * (legs[0] - 1e-4 * first.couponBp() * legs[1])
                                / curves.settlementDiscount())
                    .toArray(),
                first.couponBp()));
  }

  private Credit scaled(Credit credit) {
    double[] times = credit.curve().times();
    double[] quotes = credit.curve().quotes();
    if (byHazards) {
      double[] scales =
          Arrays.stream(times)
              .map(
                  time ->
                      factors[
                          (int)
                              Math.min(
                                  tenors.length - 1,
                                  Arrays.stream(tenors).filter(tenor -> tenor < time).count())])
              .toArray();
      return credit.withCurve(credit.curve().withQuotes(curves.parSpreads(credit, scales)));
    }
    Arrays.setAll(quotes, k -> quotes[k] * LinearCurve.at(times[k], tenors, factors));
    return credit.withCurve(credit.curve().withQuotes(quotes));
  }

  /**
   * The protection leg is nearly in proportion to a level's own factor, so each round multiplies
   * that by what the leg lacks.
   */
  private void solve(List<Credit> names, ToDoubleFunction<String> weight) {
    for (int round = 0; round < ROUNDS; round++) {
      double[] ratios =
          levels.stream().mapToDouble(level -> shortfall(level, names, weight)).toArray();
      for (int j = 0; j < factors.length; j++) {
        // The factor that sets the level as a whole is held close, to catch a wrong unit.
        double most = j == (byHazards ? 0 : factors.length - 1) ? 4 : 50;
        factors[j] =
            Checks.between(
                "the factor that takes the names to the index level of " + levels.get(j).maturity(),
                factors[j] * ratios[j],
                1 / most,
                most,
                "check the level: a spread is in basis points, and a price in percent of par");
      }
      if (Arrays.stream(ratios).allMatch(ratio -> Math.abs(ratio - 1) < 1e-11)) {
        return;
      }
    }
    throw Checks.invalid(
        "no curves reach these index levels; check them against the names' spreads");
  }

  private double shortfall(IndexLevel level, List<Credit> names, ToDoubleFunction<String> weight) {
    double protection = 0;
    double premium = 0;
    for (Credit credit : names) {
      try {
        double[] legs = curves.legs(scaled(credit), level.maturity());
        protection += weight.applyAsDouble(credit.name()) * legs[0];
        premium +=
            weight.applyAsDouble(credit.name())
                * (1e-4 * level.couponBp() * legs[1]
                    + level.upfront() * curves.settlementDiscount());
      } catch (InvalidInputException e) {
        throw Checks.invalid(
            "no curve of \"%s\" reaches these index levels (%s); check the levels against each other",
            credit.name(), String.valueOf(e.getMessage()).replaceFirst(";.*", ""));
      }
    }
    return premium / protection;
  }
}
