package dev.cdo2.cli;

import dev.cdo2.book.Crif;
import dev.cdo2.book.HeldRisk;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Destination;
import dev.cdo2.io.text.RowWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The risk file for a margin system, if one is asked for. */
final class CrifOptions implements Writes {
  private static final String DOLLAR = "USD";

  @Option(
      names = "--crif",
      paramLabel = "FILE",
      description = "Also write a book's risk as a CRIF, in CSV or xlsx.")
  @Nullable Path file;

  @Option(
      names = "--currency",
      paramLabel = "CODE",
      description = "The currency of the CRIF's amounts (default USD).")
  String currency = DOLLAR;

  @Option(
      names = "--usd-rate",
      paramLabel = "X",
      description = "The dollars that one unit of that currency is worth.")
  @Nullable Double usdRate;

  @Override
  public Optional<Path> outputFile() {
    currency = currency.toUpperCase(Locale.ROOT);
    if (!currency.matches("[A-Z]{3}")) {
      throw Checks.invalid(
          "--currency is \"%s\"; give a code of three letters, such as EUR", currency);
    }
    if (currency.equals(DOLLAR) ? usdRate != null && usdRate != 1 : usdRate == null) {
      throw Checks.invalid(
          "a CRIF has its amounts in dollars too; give --usd-rate for any --currency but USD");
    }
    Checks.between(
        "--usd-rate",
        Objects.requireNonNullElse(usdRate, 1.0),
        1e-9,
        1e9,
        "give the dollars for one unit");
    return Optional.ofNullable(file);
  }

  /**
   * Writes it if it was asked for, and returns what it could not classify. The portfolio is named
   * as the book's file is.
   */
  List<String> write(Path bookFile, BookFile book, Map<String, HeldRisk> trades) {
    Path out = file;
    if (out == null) {
      return List.of();
    }
    if (trades.size() < book.ids.size()) {
      return List.of(
          Warning.CRIF_NOT_WRITTEN.of(
              out
                  + " is not written, for it would look whole without the trades that failed; mend those, or take them out of the book"));
    }
    Crif crif =
        new Crif(
            book,
            trades,
            new Crif.Terms(
                String.valueOf(bookFile.getFileName()).replaceFirst("(?i)\\.json$", ""),
                currency,
                Objects.requireNonNullElse(usdRate, 1.0)));
    if (RowWriter.isWorkbook(out)) {
      RowWriter.checkFits(out, crif.rows.size());
      new Destination(out).write(bytes -> RowWriter.workbook(bytes, Map.of("crif", crif.rows)));
    } else {
      new Destination(out).write(bytes -> RowWriter.csv(bytes).write(crif.rows));
    }
    return crif.warnings();
  }
}
