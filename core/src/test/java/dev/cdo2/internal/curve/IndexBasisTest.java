package dev.cdo2.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IndexBasisTest {
  private static final LocalDate TODAY = LocalDate.of(2027, 1, 15);
  private static final List<Period> TENORS =
      List.of(Period.ofYears(1), Period.ofYears(3), Period.ofYears(5), Period.ofYears(7));

  /** The legs here are summed piece by piece, by the closed forms that QuantLib is held against. */
  @Property(seed = "24", tries = 100)
  void theScaledNamesRepriceEveryLevel(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Market.Builder builder =
        Market.builder(DiscountCurve.flat(random.nextDouble(0.06)))
            .valuationDate(TODAY)
            .correlation(new Correlation.Flat(0));
    for (int i = 0; i < 12; i++) {
      double level = i == 0 && random.nextBoolean() ? 1500 : random.nextDouble(30, 500);
      double slope = level > 1000 ? -0.08 : random.nextDouble(0.2);
      builder.credit(
          Credit.of(
              "N" + i,
              CreditCurve.ofParSpreads(
                  TENORS,
                  IntStream.range(0, 4).mapToDouble(k -> level * (1 + slope * k)).toArray()),
              random.nextDouble(0.2, 0.45)));
    }
    Market market = builder.build();
    HazardCurves curves = new HazardCurves(market);
    List<NameCurve> names =
        market.credits().stream().map(credit -> new NameCurve(curves, credit).want()).toList();
    double[] weights = random.doubles(names.size(), 0.5, 2).toArray();
    double basis = random.nextDouble(0.7, 1.3);
    List<IndexLevel> levels =
        TENORS.stream()
            .skip(random.nextInt(1, 4))
            .map(tenor -> market.roll().maturity(TODAY, tenor))
            .map(
                end ->
                    IndexLevel.ofParSpread(
                        end,
                        basis
                            * random.nextDouble(0.95, 1.05)
                            * parSpreadBp(curves, names, weights, end)))
            .toList();

    IndexBasis index = new IndexBasis(curves, levels, names, weights);

    List<NameCurve> scaled = IntStream.range(0, names.size()).mapToObj(index::scaled).toList();
    levels.forEach(
        level ->
            assertThat(parSpreadBp(curves, scaled, weights, level.maturity()))
                .isCloseTo(level.quote(), withinPercentage(1e-6)));
  }

  private static double parSpreadBp(
      HazardCurves curves, List<NameCurve> names, double[] weights, LocalDate end) {
    double protection = 0;
    double annuity = 0;
    for (int i = 0; i < weights.length; i++) {
      NameCurve name = names.get(i);
      StandardCds swap = StandardCds.to(end, TODAY, name.shape.bootstrap.nodes, curves.discount);
      swap.fix(name.hazards);
      swap.value(name.hazards[swap.lastSegment], 0, 0, 0);
      protection += weights[i] * (1 - name.recovery()) * swap.legs.protection;
      annuity += weights[i] * swap.legs.annuity;
    }
    return 1e4 * protection / annuity;
  }
}
