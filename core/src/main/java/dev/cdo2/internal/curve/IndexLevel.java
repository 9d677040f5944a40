package dev.cdo2.internal.curve;

import java.time.LocalDate;

/**
 * What the market quotes for an index at one maturity: a clean upfront, as a share of the notional,
 * beside a coupon. A par spread is a coupon with no upfront.
 */
public record IndexLevel(LocalDate maturity, double couponBp, double upfront) {}
