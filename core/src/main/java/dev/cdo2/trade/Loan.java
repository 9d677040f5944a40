package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;

/** How the balance of one loan runs off. Times are in years from today. Immutable. */
public final class Loan {

  private final double notional;
  private final double[] times;
  private final double[] balances;
  private final boolean linear;
  private final double lossGivenDefault;

  private Loan(
      double notional, double[] times, double[] balances, boolean linear, double lossGivenDefault) {
    this.notional =
        Checks.between(
            "a loan's notional",
            notional,
            1 / Limits.MONEY,
            Limits.MONEY,
            "a loan cannot be held short");
    this.times = times;
    this.balances = balances;
    this.linear = linear;
    this.lossGivenDefault = lossGivenDefault;
  }

  /**
   * A loan that is repaid whole at its maturity.
   *
   * @throws InvalidInputException unless the notional is positive and the maturity is ahead
   */
  public static Loan bullet(double notional, double years) {
    return new Loan(notional, new double[] {checked(years)}, new double[1], false, 1);
  }

  /**
   * A loan whose balance falls in a straight line to 0 at its maturity.
   *
   * @throws InvalidInputException unless the notional is positive and the maturity is ahead
   */
  public static Loan linear(double notional, double years) {
    return new Loan(notional, new double[] {checked(years)}, new double[1], true, 1);
  }

  private static double checked(double years) {
    return Checks.between(
        "a loan's years to maturity", years, 1e-4, 1000, "leave out a loan that has matured");
  }

  /**
   * A loan that has each balance from its time on. With no times it is never repaid.
   *
   * @throws InvalidInputException if the times do not rise, or a balance is negative or above the
   *     one before
   */
  public static Loan ofBalances(double notional, double[] years, double[] balances) {
    if (years.length != balances.length) {
      throw Checks.invalid(
          "there are %d times and %d balances; give one balance for each time",
          years.length, balances.length);
    }
    for (int i = 0; i < years.length; i++) {
      Checks.between(
          "a balance's time",
          years[i],
          i == 0 ? 0 : years[i - 1] + 1e-9,
          1000,
          "give each time once, in rising order");
      if (!(balances[i] >= 0)) {
        throw Checks.invalid(
            "a balance of %s is negative; give what is still owed", Checks.show(balances[i]));
      }
      if (balances[i] > (i == 0 ? notional : balances[i - 1]) * (1 + 1e-9)) {
        throw Checks.invalid(
            "a balance of %s is above the one before it; give what is still owed, which cannot rise",
            Checks.show(balances[i]));
      }
    }
    return new Loan(notional, years.clone(), balances.clone(), false, 1);
  }

  /**
   * This loan with a loss given default, which weighs it against its obligor's other loans. The
   * obligor's recovery in the market is that of them all together.
   *
   * @throws InvalidInputException if it is not from 0 to 1
   */
  public Loan withLossGivenDefault(double share) {
    return new Loan(
        notional,
        times,
        balances,
        linear,
        Checks.between("a loss given default", share, 0, 1, "write 45% as 0.45"));
  }

  /** Today's balance. */
  public double notional() {
    return notional;
  }

  /** Its weight among its obligor's loans; 1 unless it was given one. */
  public double lossGivenDefault() {
    return lossGivenDefault;
  }

  /**
   * The times at which its balance steps down, or reaches 0. Between them it is level, or falls in
   * a straight line.
   */
  public double[] times() {
    return times.clone();
  }

  /** What is owed just after a time. */
  public double balanceAfter(double years) {
    double balance = linear ? notional * (1 - years / times[0]) : notional;
    for (int i = 0; i < times.length && times[i] <= years; i++) {
      balance = Math.min(notional, balances[i]);
    }
    return balance;
  }
}
