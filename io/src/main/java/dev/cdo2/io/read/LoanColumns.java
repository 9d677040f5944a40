package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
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
import java.util.Set;

/** The columns beside the notionals that say how each loan is repaid. */
final class LoanColumns {
  private static final Set<String> BULLET = Set.of("bullet", "interestonly");
  private static final Set<String> LINEAR = Set.of("linear", "straightline");

  private final Table table;
  private final OptionalInt maturity;
  private final OptionalInt amortisation;
  private final boolean tape;
  private final Optional<YearsColumn> times;
  private final Numbers losses;
  private final Numbers recoveries;

  /** A row's terms. A loan that is never repaid has infinite years. */
  record Terms(double years, boolean linear, double loss) {
    static final Terms NONE = new Terms(Double.POSITIVE_INFINITY, false, 1);

    Loan of(double notional) {
      Loan loan =
          Double.isInfinite(years)
              ? Loan.ofBalances(notional, new double[0], new double[0])
              : linear ? Loan.linear(notional, years) : Loan.bullet(notional, years);
      return loan.withLossGivenDefault(loss);
    }
  }

  /** Takes the columns; a tape's losses weigh one obligor's loans against each other. */
  LoanColumns(Table table, boolean tape, Optional<LocalDate> today) {
    this.table = table;
    amortisation = table.find(Tape.AMORTISATION);
    maturity =
        Tape.first(table, Tape.MATURITY).stream()
            .filter(column -> tape || !isRemark(column, today))
            .map(table::take)
            .findFirst();
    times = maturity.stream().mapToObj(column -> new YearsColumn(table, column, today)).findFirst();
    this.tape = tape;
    losses = shares(Tape.LOSS);
    recoveries = shares(NameLayouts.RECOVERY);
  }

  /** Their units are judged where the market reads them. */
  private Numbers shares(List<String> titles) {
    return Numbers.of(
        table,
        Quantity.RECOVERY,
        Tape.first(table, titles).stream().filter(_ -> tape).map(table::take).boxed().toList(),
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
    double years = row.has(maturity) ? times.orElseThrow().years(row) : Double.POSITIVE_INFINITY;
    if (years < 1e-4) {
      throw table
          .at(row, maturity.getAsInt())
          .error(
              "the loan has matured; remove the row, or give the time at which it is now expected to be repaid");
    }
    boolean linear = row.has(amortisation) && isLinear(row, amortisation.getAsInt());
    if (linear && Double.isInfinite(years)) {
      throw table
          .at(row, amortisation.getAsInt())
          .error("a linear loan needs a maturity; give it in a column \"maturity\"");
    }
    return new Terms(
        years,
        linear,
        recoveries
            .find(row, Checks::recovery)
            .map(share -> 1 - share)
            .or(() -> losses.find(row, RecoveryColumns::loss))
            .orElse(1.0));
  }

  private boolean isLinear(Row row, int column) {
    String word = Spelling.key(row.cell(column));
    if (!BULLET.contains(word) && !LINEAR.contains(word)) {
      throw table
          .at(row, column)
          .error(
              "unknown amortisation \""
                  + row.cell(column)
                  + "\"; write bullet or linear, or leave it empty and give the loan's balances in trade.balances");
    }
    return LINEAR.contains(word);
  }
}
