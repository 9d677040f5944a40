package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.Checks;
import java.time.LocalDate;

/**
 * ISDA's conversion between a quoted spread and a clean upfront at one maturity, on the one hazard
 * rate at which that spread is par. It allocates nothing.
 */
final class QuotedSpread {
  private final StandardCds swap;
  private final SwapStrip strip;
  private final double[] hazard = new double[1];

  QuotedSpread(LocalDate maturity, LocalDate today, ZeroCurve discount) {
    swap = StandardCds.to(maturity, today, new double[0], discount);
    strip = new SwapStrip(new StandardCds[] {swap}, discount);
  }

  /** As a share of the notional. */
  double upfront(double spreadBp, double couponBp, double recovery) {
    fit(spreadBp, 0, recovery);
    return strip.upfrontPercent(0, recovery, couponBp) / 100;
  }

  double spreadBp(double upfront, double couponBp, double recovery) {
    fit(couponBp, upfront, recovery);
    return strip.parSpreadBp(0, recovery);
  }

  private void fit(double couponBp, double upfront, double recovery) {
    hazard[0] = strip.solve(0, hazard, 1 - recovery, 1e-4 * couponBp, upfront);
    if (hazard[0] < 0) {
      swap.fix(hazard);
      hazard[0] = swap.solve(1 - recovery, 1e-4 * couponBp, upfront);
    }
    if (hazard[0] < 0 || Double.isInfinite(hazard[0])) {
      throw Checks.invalid(
          "no hazard rate reaches a %s of %s at a recovery of %s; check both",
          upfront == 0 ? "quoted spread" : "price",
          Checks.show(upfront == 0 ? couponBp : 100 - 100 * upfront),
          Checks.show(recovery));
    }
    strip.value(hazard);
  }
}
