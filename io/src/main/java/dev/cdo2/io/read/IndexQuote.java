package dev.cdo2.io.read;

import dev.cdo2.io.text.Place;
import dev.cdo2.market.IndexLevel;
import java.time.LocalDate;
import java.util.Optional;

/**
 * One level of an index as it is quoted: a par spread, a quoted spread with its coupon, or a price
 * with its coupon.
 *
 * @param byTenor whether the maturity came from a tenor
 * @param recovery at which a quoted spread is converted
 */
record IndexQuote(
    Place place,
    LocalDate maturity,
    boolean byTenor,
    Optional<Double> spreadBp,
    Optional<Double> price,
    Optional<Double> couponBp,
    Optional<Double> recovery) {
  IndexLevel level() {
    if (price.isPresent() == spreadBp.isPresent()) {
      throw place.error("a level needs spreadBp or price; give just one of them");
    }
    if (price.isPresent() && couponBp.isEmpty()) {
      throw place.error("a price needs the index's coupon; add couponBp");
    }
    IndexLevel level =
        place.check(
            () ->
                price.isPresent()
                    ? IndexLevel.ofPrice(maturity, price.orElseThrow(), couponBp.orElseThrow())
                    : couponBp.isPresent()
                        ? IndexLevel.ofQuotedSpread(
                            maturity, spreadBp.orElseThrow(), couponBp.orElseThrow())
                        : IndexLevel.ofParSpread(maturity, spreadBp.orElseThrow()));
    return recovery.map(level::withRecovery).orElse(level);
  }
}
