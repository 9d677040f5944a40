package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** How the balance of one loan runs off. Times are in years from today. Immutable. */
public final class Loan {
  private static final double SOONEST = 1e-4;

  private final double notional;
  private final Repayment repayment;
  private final double lossGivenDefault;
  private final Optional<LocalDate> asOf;

  /** When the balance steps down or ends, and the share that is owed just after a time. */
  private record Repayment(Supplier<double[]> times, DoubleUnaryOperator owed) {}

  private Loan(double notional, Repayment repayment) {
    this(notional, repayment, 1, Optional.empty());
  }

  private Loan(
      double notional, Repayment repayment, double lossGivenDefault, Optional<LocalDate> asOf) {
    this.asOf = asOf;
    this.notional =
        Checks.between(
            "a loan's notional",
            notional,
            1 / Limits.MONEY,
            Limits.MONEY,
            "a loan cannot be held short");
    this.repayment = repayment;
    this.lossGivenDefault = lossGivenDefault;
  }

  /**
   * A loan that is repaid whole at its maturity.
   *
   * @throws InvalidInputException unless the notional is positive and the maturity is ahead
   */
  public static Loan bullet(double notional, double years) {
    return ofBalances(notional, new double[] {checked(years)}, new double[1]);
  }

  /**
   * A loan whose balance falls in a straight line to 0 at its maturity.
   *
   * @throws InvalidInputException unless the notional is positive and the maturity is ahead
   */
  public static Loan linear(double notional, double years) {
    double end = checked(years);
    return new Loan(
        notional, new Repayment(() -> new double[] {end}, time -> Math.max(0, 1 - time / end)));
  }

  /**
   * A loan that is repaid in level monthly instalments of interest and principal, counted back from
   * its maturity.
   *
   * @param rate its interest for a year, such as 0.07, of which a twelfth is paid each month
   * @throws InvalidInputException unless the notional is positive, the maturity is ahead, and the
   *     rate is from -0.1 to 1
   */
  public static Loan annuity(double notional, double years, double rate) {
    double end = checked(years);
    int count = (int) Math.ceil(12 * end - 1e-6);
    double growth =
        Math.log1p(Checks.between("a loan's rate", rate, -0.1, 1, "write 7% as 0.07") / 12);
    double whole = Math.expm1(-count * growth);
    return new Loan(
        notional,
        new Repayment(
            () ->
                IntStream.range(0, count).mapToDouble(k -> end - (count - 1 - k) / 12.0).toArray(),
            time -> {
              double left = Math.clamp(Math.ceil(12 * (end - time) - 1e-12), 0, count);
              return whole == 0 ? left / count : Math.expm1(-left * growth) / whole;
            }));
  }

  private static double checked(double years) {
    return Checks.between(
        "a loan's years to maturity", years, SOONEST, 1000, "leave out a loan that has matured");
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
    double[] times = years.clone();
    double[] owed =
        Arrays.stream(balances).map(balance -> Math.min(1, balance / notional)).toArray();
    return new Loan(
        notional,
        new Repayment(
            times::clone,
            time -> {
              int found = Arrays.binarySearch(times, time);
              return found == -1 ? 1 : owed[found < 0 ? -found - 2 : found];
            }));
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
        repayment,
        Checks.between("a loss given default", share, 0, 1, "write 45% as 0.45"),
        asOf);
  }

  /**
   * The same loan with its times counted from a day, so that it is {@linkplain #on older} on a
   * later market.
   */
  public Loan asOf(LocalDate day) {
    return new Loan(notional, repayment, lossGivenDefault, Optional.of(day));
  }

  /**
   * How its notional runs off from a later day, if it is {@linkplain #asOf as of} one; and
   * otherwise itself. If it has matured by then, it is repaid at once.
   */
  public Loan on(LocalDate day) {
    double age = asOf.map(from -> CdsDates.years(from, day)).orElse(0.0);
    if (age <= 0) {
      return this;
    }
    double left = repayment.owed.applyAsDouble(age + 1e-9);
    Repayment rest =
        left == 0
            ? bullet(notional, SOONEST).repayment
            : new Repayment(
                () ->
                    Arrays.stream(times())
                        .map(time -> time - age)
                        .filter(time -> time > 1e-9)
                        .toArray(),
                time -> Math.min(1, repayment.owed.applyAsDouble(time + age) / left));
    return new Loan(notional, rest, lossGivenDefault, Optional.of(day));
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
    return repayment.times.get();
  }

  /** What is owed just after a time. */
  public double balanceAfter(double years) {
    return notional * repayment.owed.applyAsDouble(years);
  }
}
