package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Numbers;
import dev.cdo2.io.table.Quantity;
import dev.cdo2.io.table.Row;
import dev.cdo2.io.table.Table;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * Where a table of names has its recoveries: in a column, as losses given default, or as one figure
 * for all.
 */
final class RecoveryColumns {
  /** A loss and a recovery that are each rounded to whole percents add up to 1 within this. */
  private static final double ROUNDING = 0.005;

  private final Table table;
  private final OptionalInt recovery;
  private final OptionalInt loss;
  private final OptionalDouble constant;
  private final Numbers recoveries;
  private final Numbers losses;

  RecoveryColumns(Table table, Optional<Json> given, Findings findings) {
    this.table = table;
    // A loss given default is no recovery, even where "columns" gives it for one.
    table.titled(NameLayouts.RECOVERY).stream()
        .filter(
            column ->
                Role.LGD.isTitle(table.titleInFile(column))
                    || Role.words(table.titleInFile(column)).matches(".*\\blgd\\b.*"))
        .forEach(column -> table.retitle(column, Role.LGD.title));
    recovery = table.find(NameLayouts.RECOVERY);
    if (given.isPresent() && recovery.isPresent()) {
      throw given
          .get()
          .error(
              table.where()
                  + " has recoveries of its own; remove this one, or "
                  + Table.howToIgnore(table.title(recovery.getAsInt())));
    }
    constant = given.stream().mapToDouble(RecoveryReader::recovery).findFirst();
    recoveries = Numbers.of(table, Quantity.RECOVERY, recovery, findings);
    boolean alone = recovery.isEmpty() && constant.isEmpty();
    Tape.settle(table, Role.LGD, alone);
    loss = table.find(Role.LGD.title);
    if (!alone) {
      loss.ifPresent(this::checkAgrees);
    }
    if (alone && loss.isEmpty()) {
      throw table.error(
          "no column is titled \"recovery\" or \"lgd\" among "
              + table.titles(table.free())
              + "; add it, or "
              + Table.howToMap("recovery")
              + ", or with \"lgd\" there for a loss given default, or as {\"file\": ..., \"recovery\": 0.4} for one recovery for all");
    }
    // Beside recoveries the losses only fill gaps, so their unit is not judged.
    losses = Numbers.of(table, Quantity.LOSS, loss.stream().boxed().toList(), _ -> alone, findings);
  }

  private double stated(Row row) {
    return constant.orElseGet(() -> recoveries.get(row, recovery.getAsInt(), Checks::recovery));
  }

  private void checkAgrees(int column) {
    for (Row row : table.rows()) {
      double[] both =
          new Findings()
              .read(() -> new double[] {table.number(row, column), 1 - stated(row)})
              .orElse(new double[2]);
      if (Math.min(Math.abs(both[0] - both[1]), Math.abs(both[0] / 100 - both[1])) > ROUNDING) {
        throw table
            .at(row, column)
            .error(
                "this loss given default is not 1 less the recovery; make the two agree, or "
                    + Table.howToIgnore(table.titleInFile(column)));
      }
    }
  }

  double read(Row row) {
    boolean fromLoss =
        constant.isEmpty() && (recovery.isEmpty() || (!row.has(recovery) && row.has(loss)));
    return fromLoss
        ? BigDecimal.ONE
            .subtract(BigDecimal.valueOf(losses.get(row, loss.getAsInt(), RecoveryColumns::loss)))
            .doubleValue()
        : stated(row);
  }

  static double loss(double share) {
    return Checks.between("a loss given default", share, 0, 1, "write 45% as 0.45");
  }

  boolean holds(int column) {
    return recovery.orElse(-1) == column || loss.orElse(-1) == column;
  }
}
