package dev.cdo2.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.market.CdsRoll;
import dev.cdo2.market.DiscountCurve;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BootstrapTest {
  private static final double[][] TENORS = {
    {0.5, 1, 2, 3, 4, 5, 7, 10}, {5}, {0.5, 0.75, 1}, {1, 30}
  };

  /** The quotes come from known rates, by the closed forms that QuantLib is held against. */
  @Property(seed = "1", tries = 400)
  void theSeriesFindTheRatesThatMadeTheQuotes(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] tenors = TENORS[random.nextInt(TENORS.length)];
    ZeroCurve discount = new ZeroCurve(DiscountCurve.flat(0));
    Bootstrap fit =
        new Bootstrap(
            tenors,
            LocalDate.of(2026, 1, 1).plusDays(random.nextInt(800)),
            List.of(CdsRoll.values()).get(random.nextInt(2)),
            discount);
    for (int round = 0; round < 2; round++) {
      discount.set(new double[] {random.nextDouble(-0.02, 0.15)});
      double level = Math.pow(10, random.nextDouble(-4, -0.3));
      double[] hazards = random.doubles(tenors.length, 0.5 * level, 1.5 * level).toArray();
      double recovery = random.nextDouble(0.8);
      double[] spreads = new double[tenors.length];
      double[] upfronts = new double[tenors.length];
      for (int k = 0; k < tenors.length; k++) {
        StandardCds swap = fit.swaps[k];
        swap.fix(hazards);
        upfronts[k] = 100 * swap.value(hazards[k], 1 - recovery, 0.01, 0) / swap.atSettlement(0, 1);
        spreads[k] = 1e4 * (1 - recovery) * swap.legs.protection / swap.legs.annuity;
      }
      fit.fit(spreads, false, 0, recovery);
      assertThat(fit.hazards).containsExactly(hazards, within(1e-10 * level));
      fit.fit(upfronts, true, 100, recovery);
      assertThat(fit.hazards).containsExactly(hazards, within(1e-10 * level + 1e-14));
    }
  }
}
