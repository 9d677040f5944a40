package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import dev.cdo2.trade.Loan;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The columns beside the notionals that say how each loan is repaid. */
final class LoanColumns {
  private final Table table;
  private final OptionalInt maturity;
  private final OptionalInt amortisation;
  private final boolean tape;
  private final Optional<Maturities> times;
  private final Numbers rates;
  private final Numbers losses;
  private final Numbers recoveries;

  /** A row's terms. A loan that is never repaid has infinite years. */
  record Terms(
      double years, Optional<LocalDate> asOf, Amortisation kind, double rate, double loss) {
    static final Terms NONE =
        new Terms(Double.POSITIVE_INFINITY, Optional.empty(), Amortisation.BULLET, 0, 1);

    Loan of(double notional) {
      Loan loan =
          switch (kind) {
            case BULLET ->
                Double.isInfinite(years)
                    ? Loan.ofBalances(notional, new double[0], new double[0])
                    : Loan.bullet(notional, years);
            case LINEAR -> Loan.linear(notional, years);
            case ANNUITY -> Loan.annuity(notional, years, rate);
          };
      return asOf.map(loan::asOf).orElse(loan).withLossGivenDefault(loss);
    }
  }

  /** Takes the columns; a tape's losses weigh one obligor's loans against each other. */
  LoanColumns(Table table, boolean tape, Optional<LocalDate> today, Findings findings) {
    this.table = table;
    this.tape = tape;
    amortisation = Role.AMORTISATION.find(table, tape).stream().map(table::take).findFirst();
    maturity =
        Role.MATURITY.find(table, tape).stream()
            .filter(column -> tape || !isRemark(column, today))
            .map(table::take)
            .findFirst();
    times = maturity.stream().mapToObj(column -> new Maturities(table, column, today)).findFirst();
    times.ifPresent(Maturities::judge);
    boolean annuities =
        amortisation.isPresent()
            && table.rows().stream()
                .anyMatch(
                    row ->
                        Amortisation.of(row.cell(amortisation.getAsInt()))
                            .equals(Optional.of(Amortisation.ANNUITY)));
    OptionalInt rate =
        annuities
            ? Role.RATE.find(table, true).stream().map(table::take).findFirst()
            : OptionalInt.empty();
    rate.ifPresent(column -> table.retitle(column, Role.RATE.title));
    rates = Numbers.of(table, Quantity.INTEREST, rate, findings);
    if (tape) {
      Tape.settle(table, Role.LGD, false);
    }
    losses = shares(List.of(Role.LGD.title));
    recoveries = shares(NameLayouts.RECOVERY);
    List<String> open =
        table.rows().stream()
            .filter(row -> tape && maturity.isPresent() && row.cell(maturity.getAsInt()).isEmpty())
            .map(Row::where)
            .toList();
    if (!open.isEmpty()) {
      findings.warn(
          Warning.ROW_IN_DOUBT,
          Findings.some(open)
              + ": "
              + table.describe(maturity.getAsInt())
              + " is empty, so the loan is taken to outlast the trade; fill it in if it does not");
    }
  }

  /** Their units are judged where the market reads them. */
  private Numbers shares(List<String> titles) {
    return Numbers.of(
        table,
        Quantity.RECOVERY,
        table.titled(titles).stream().filter(_ -> tape).limit(1).map(table::take).toList(),
        _ -> false,
        new Findings());
  }

  /**
   * Whether every row says the same, and that is no time ahead, as where an export names its
   * series.
   */
  private boolean isRemark(int column, Optional<LocalDate> today) {
    List<Row> rows = table.rows().stream().filter(row -> !row.isGap(column)).toList();
    return rows.stream().map(row -> row.cell(column)).distinct().count() == 1
        && new Findings()
                .read(() -> new YearsColumn(table, column, today).years(rows.getFirst()))
                .orElse(0.0)
            <= 0;
  }

  /** Whether the rows are loans, of which a name may have several. */
  boolean exist() {
    return maturity.isPresent() || amortisation.isPresent() || tape;
  }

  Terms read(Row row) {
    double years = times.map(column -> column.years(row)).orElse(Double.POSITIVE_INFINITY);
    if (years < 1e-4) {
      throw table
          .at(row, maturity.getAsInt())
          .error(
              "the loan has matured; remove the row, or give the time at which it is now expected to be repaid");
    }
    Amortisation kind =
        amortisation.isEmpty() || row.cell(amortisation.getAsInt()).isEmpty()
            ? Amortisation.BULLET
            : kind(row, amortisation.getAsInt());
    if (kind != Amortisation.BULLET && Double.isInfinite(years)) {
      throw table
          .at(row, amortisation.getAsInt())
          .error("a loan that amortises needs a maturity; give it in a column \"maturity\"");
    }
    double rate =
        kind != Amortisation.ANNUITY
            ? 0
            : rates
                .find(
                    row,
                    given -> Checks.between("a loan's rate", given, -0.1, 1, "write 7% as 0.07"))
                .orElseThrow(
                    () ->
                        table
                            .at(row, amortisation.getAsInt())
                            .error(
                                "an annuity needs its interest rate; give it in a column \"rate\", such as 7%"));
    return new Terms(
        years,
        times.flatMap(column -> column.asOf(row)),
        kind,
        rate,
        recoveries
            .find(row, Checks::recovery)
            .map(share -> 1 - share)
            .or(() -> losses.find(row, RecoveryColumns::loss))
            .orElse(1.0));
  }

  private Amortisation kind(Row row, int column) {
    return Amortisation.of(row.cell(column))
        .orElseThrow(
            () ->
                table
                    .at(row, column)
                    .error(
                        (row.isGap(column)
                                ? "\"" + row.cell(column) + "\" gives no amortisation"
                                : "unknown amortisation \"" + row.cell(column) + "\"")
                            + "; write bullet, linear or annuity, or leave it empty and give the loan's balances in trade.balances"));
  }
}
