package dev.cdo2.io.read;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.curve.IndexLevel;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Market;
import java.time.LocalDate;
import java.util.Optional;

/**
 * One level of an index as it is quoted: a par spread, a quoted spread with its coupon, or a price
 * with its coupon.
 *
 * @param recovery at which a quoted spread is converted, in place of the constituents' mean
 */
record IndexQuote(
    Place place,
    LocalDate maturity,
    Optional<Double> spreadBp,
    Optional<Double> price,
    Optional<Double> couponBp,
    Optional<Double> recovery) {
  static double checkedPrice(double price) {
    return Checks.between("a price", price, 2, 200, "give it in percent of par, such as 106.5");
  }

  IndexLevel level(Market market, double meanRecovery) {
    if (price.isPresent() == spreadBp.isPresent()) {
      throw place.error("a level needs spreadBp or price; give just one of them");
    }
    if (price.isPresent()) {
      return new IndexLevel(
          maturity,
          couponBp.orElseThrow(() -> place.error("a price needs the index's coupon; add couponBp")),
          1 - price.get() / 100);
    }
    double spread = spreadBp.orElseThrow();
    return couponBp
        .map(
            paid ->
                new IndexLevel(
                    maturity,
                    paid,
                    place.check(
                        () ->
                            new HazardCurves(market)
                                .upfrontOfQuotedSpread(
                                    maturity, spread, paid, recovery.orElse(meanRecovery)))))
        .orElse(new IndexLevel(maturity, spread, 0));
  }
}
