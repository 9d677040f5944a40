package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;

/** An attachment or detachment point, as money or as a share of what lies beneath. Immutable. */
public final class Strike {
  private final double value;
  private final boolean percent;

  private Strike(double value, boolean percent) {
    this.value = value;
    this.percent = percent;
  }

  /**
   * A share, 5 for 5%: of the pool's gross long notional for a tranche of a pool, and of the sum of
   * the long children's widths for a tranche of tranches.
   *
   * @throws InvalidInputException if it is not from 0 to 100
   */
  public static Strike percent(double percent) {
    return new Strike(
        Checks.between("a strike in percent", percent, 0, 100, "a tranche cannot pass 100%"), true);
  }

  /**
   * An amount of loss, in the unit of the notionals.
   *
   * @throws InvalidInputException if it is negative or not finite
   */
  public static Strike money(double amount) {
    return new Strike(
        Checks.between("a strike", amount, 0, Limits.MONEY, "give an amount of loss"), false);
  }

  /** Whether this strike is a share and not money. */
  public boolean isPercent() {
    return percent;
  }

  /** The strike in money, when 100% is {@code base}. */
  public double amount(double base) {
    return percent ? value / 100 * base : value;
  }

  /** Refuses a pair that is out of order, where that shows without knowing the base. */
  static void checkOrder(Strike attach, Strike detach) {
    if (attach.percent == detach.percent && attach.value >= detach.value) {
      throw Checks.invalid(
          "attach %s is not below detach %s; lower attach or raise detach", attach, detach);
    }
  }

  @Override
  public String toString() {
    return Checks.show(value) + (percent ? "%" : "");
  }
}
