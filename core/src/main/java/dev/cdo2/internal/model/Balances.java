package dev.cdo2.internal.model;

import dev.cdo2.trade.Loan;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Loans that run off. The steps are the periods, and a default in one loses the balance at its
 * start. What is not lost has then been repaid or recovered.
 */
final class Balances implements LossShape {
  /**
   * By name: today, and then just after each date, the share of its notional that is owed, and the
   * share of today's loss that a default would cost.
   */
  private final double[][] owed;

  private final double[][] atRisk;

  private Balances(double[][] owed, double[][] atRisk) {
    this.owed = owed;
    this.atRisk = atRisk;
  }

  /**
   * Empty if nothing is repaid by the last of the times. Without a contract's recovery, each loan
   * counts by its own loss given default.
   */
  static Optional<LossShape> of(List<List<Loan>> loans, double[] times, boolean ownLosses) {
    Map<double[], double[]> distinct = new TreeMap<>(Arrays::compare);
    UnaryOperator<double[]> shared = row -> distinct.computeIfAbsent(row, _ -> row);
    double[][] owed =
        loans.stream()
            .map(each -> shared.apply(shares(each, times, _ -> 1)))
            .toArray(double[][]::new);
    double[][] atRisk = new double[owed.length][];
    Arrays.setAll(
        atRisk,
        name ->
            ownLosses && loans.get(name).size() > 1
                ? shared.apply(
                    shares(loans.get(name), times, loan -> loan.lossGivenDefault() + 1e-100))
                : owed[name]);
    return Arrays.stream(owed).anyMatch(row -> row[times.length] < 1)
        ? Optional.of(new Balances(owed, atRisk))
        : Optional.empty();
  }

  private static double[] shares(List<Loan> loans, double[] times, ToDoubleFunction<Loan> weight) {
    double[] row = new double[times.length + 1];
    for (Loan loan : loans) {
      for (int d = 0; d < row.length; d++) {
        row[d] +=
            weight.applyAsDouble(loan)
                * (d == 0 ? loan.notional() : loan.balanceAfter(times[d - 1]));
      }
    }
    for (int d = row.length - 1; d >= 0; d--) {
      row[d] = loans.isEmpty() ? 1 : Math.rint(row[d] / row[0] * 0x1p40) / 0x1p40;
    }
    return row;
  }

  @Override
  public double[] shares() {
    return new double[] {1};
  }

  @Override
  public int most() {
    return owed[0].length;
  }

  @Override
  public boolean runsOff() {
    return true;
  }

  @Override
  public void write(CreditState state, int name, int date, boolean lost, Steps out) {
    double size = state.loss[name] + state.recovered[name];
    double[] share = atRisk[name];
    for (int period = 0; period <= date && (share[period] > 0 || !lost); period++) {
      double loss = state.loss[name] * share[period];
      out.add(period, 0, lost ? loss : size - loss, lost ? share[period] : 0 - share[period]);
    }
    if (!lost && owed[name][date + 1] < 1) {
      out.add(Steps.SURVIVES, 0, size * (1 - owed[name][date + 1]), 0);
    }
  }

  @Override
  public double greatest(CreditState state, int name, boolean lost) {
    return state.loss[name] + (lost ? 0 : state.recovered[name]);
  }

  @Override
  public LossShape of(int[] names) {
    return new Balances(
        Arrays.stream(names).mapToObj(name -> owed[name]).toArray(double[][]::new),
        Arrays.stream(names).mapToObj(name -> atRisk[name]).toArray(double[][]::new));
  }
}
