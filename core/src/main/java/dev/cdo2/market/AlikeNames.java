package dev.cdo2.market;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the names of an index that has only its levels. */
final class AlikeNames {
  private AlikeNames() {}

  /**
   * The index with so many names, each of which is handed to the market. Their curve is flat and
   * near the last level, for the index's basis then fits it to every level.
   */
  static CreditIndex of(
      CreditIndex index,
      int count,
      @Nullable LocalDate today,
      CdsRoll roll,
      Consumer<Credit> market) {
    if (index.levels().isEmpty() || today == null) {
      throw Checks.invalid(
          "index \"%s\" has no names, so it needs levels and the market's valuationDate; add them, or list its constituents",
          index.name());
    }
    IndexLevel last = Collections.max(index.levels(), Comparator.comparing(IndexLevel::maturity));
    double recovery = index.alikeRecovery.orElse(last.recovery().orElse(IndexLevel.USUAL_RECOVERY));
    List<Period> tenors =
        index.levels().stream()
            .map(level -> roll.tenorReaching(today, level.maturity()))
            .distinct()
            .sorted(Comparator.comparingLong(Period::toTotalMonths))
            .toList();
    double[] spreads = new double[tenors.size()];
    Arrays.fill(spreads, roughSpreadBp(last, CdsDates.years(today, last.maturity()), recovery));
    CreditCurve curve = CreditCurve.ofParSpreads(tenors, spreads);
    CreditIndex.Builder named = index.toBuilder();
    for (int i = 1; i <= count; i++) {
      String label = index.name() + " #" + i;
      market.accept(Credit.of(label, curve, recovery).forIndexOnly());
      named.constituent(label, 1);
    }
    return named.build();
  }

  /**
   * A price's upfront is the spread less the coupon, times an annuity that is here not discounted.
   */
  private static double roughSpreadBp(IndexLevel level, double years, double recovery) {
    double spread = level.form() == IndexLevel.Form.PRICE ? level.couponBp() : level.quote();
    for (int round = 0; round < 8 && level.form() == IndexLevel.Form.PRICE; round++) {
      double hazard = Math.max(1e-6, 1e-4 * spread / Math.max(0.01, 1 - recovery));
      spread =
          Math.min(
              20_000,
              level.couponBp()
                  + 100 * (100 - level.quote()) * hazard / -Math.expm1(-hazard * years));
    }
    return Math.max(1, spread);
  }
}
