package dev.cdo2.trade;

import dev.cdo2.internal.input.Checks;

/** How what a pool gets back, repaid or recovered, pays its tranches down. Immutable. */
public final class Paydown {
  /** From the top: no tranche is paid down while one above it is outstanding. */
  public static final Paydown SEQUENTIAL = new Paydown(-1);

  /** Every tranche in proportion to what is left of it. */
  public static final Paydown PRO_RATA = new Paydown(Double.POSITIVE_INFINITY);

  private final double untilLoss;

  private Paydown(double untilLoss) {
    this.untilLoss = untilLoss;
  }

  /**
   * Pro rata, and then sequential for good from the period in which the losses so far pass a share
   * of the pool's first balance.
   *
   * @throws dev.cdo2.InvalidInputException if the share is not from 0 to 1
   */
  public static Paydown proRataUntilLoss(double share) {
    return new Paydown(Checks.between("proRataUntilLoss", share, 0, 1, "write 1.5% as 0.015"));
  }

  /**
   * The share of the pool whose loss makes it sequential; negative if it always is, and infinite if
   * it never is.
   */
  public double untilLoss() {
    return untilLoss;
  }

  /** Whether it is so from the start. */
  public boolean isSequential() {
    return untilLoss < 0;
  }

  @Override
  public String toString() {
    return isSequential()
        ? "sequential"
        : Double.isInfinite(untilLoss)
            ? "pro-rata"
            : "pro-rata until losses pass " + Checks.show(100 * untilLoss) + "%";
  }
}
