package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any column of any sample, in another unit, gives the clean result or a message that names it; and
 * with its unit given, the clean result.
 */
class UnitsTest {
  private static final String NAMES =
      "name,recovery,1Y,3Y,5Y~A,0.4,55.5,80,110~B,0.35,120,160,210~C,0.25,900,1100,1250~D,0.4,30,45,62";
  private static final List<String> UNITS = List.of("fraction", "%", "bp");

  /**
   * A table, for its key in the market or its option in a command.
   *
   * @param units a letter for each column: f, % or b for its unit, and - for none
   */
  record Sample(String role, String units, String table) {}

  @TempDir Path folder;

  static Stream<Sample> samples() {
    return Stream.of(
        new Sample("names", "-fbbb", NAMES),
        new Sample("names", "-fb", "name,recovery,5Y~A,0.4,350~B,0.3,420~C,0.3,2100~D,0.3,280"),
        new Sample(
            "names",
            "-fb%%",
            "name,recovery,coupon,upfront_3Y,upfront_5Y~A,0.4,100,-2.1,-2.8~B,0.35,100,1.5,4.6~C,0.25,500,14,22.5"),
        new Sample("names", "-ff", "name,recovery,hazard~A,0.4,0.004~B,0.4,0.012~C,0.3,0.03"),
        new Sample(
            "names",
            "-fff",
            "name,recovery,pd_1y,pd_5y~A,0.4,0.002,0.02~B,0.4,0.004,0.05~C,0.3,0.02,0.15"),
        new Sample(
            "names",
            "--bf",
            "name,tenor,spread,recovery~A,1Y,55,0.4~A,5Y,110,0.4~B,1Y,120,0.35~B,5Y,210,0.35"),
        new Sample("discount", "-f", "tenor,rate~1Y,0.043~3Y,0.039~5Y,0.038"),
        new Sample("discount", "-%", "tenor,zeroRate %~1Y,4.3~3Y,3.9~5Y,3.8"),
        new Sample("discount", "-f", "years,discountFactor~1,0.96~5,0.82"),
        new Sample("index", "-%bf", "tenor,price,coupon,recovery~5Y,95.5,100,0.4"),
        new Sample("index", "-bb", "tenor,spread,coupon~3Y,240,100~5Y,290,100"),
        new Sample("base", "ff", "detach,correlation~0.03,0.3~0.15,0.4~0.4,0.5"),
        new Sample(
            "matrix",
            "-ffff",
            "name,A,B,C,D~A,1,0.3,0.25,0.1~B,0.3,1,0.45,0.2~C,0.25,0.45,1,0.15~D,0.1,0.2,0.15,1"),
        new Sample("--quotes", "%%%b", "attach %,detach %,upfront,coupon~0,15,46,500~15,40,14,100"),
        new Sample("--quotes", "%%b", "attach %,detach %,spread~0,15,2000~15,40,470"),
        new Sample(
            "--scenarios",
            "-b%ffb",
            "scenario,spreadBp,spreadPercent,recovery,correlation,rateBp~up,25,10,-0.05,0.05,25~down,-10,-20,0.1,-0.1,-50"));
  }

  private Run run(Sample sample, String table, String options) throws IOException {
    Files.writeString(folder.resolve("names.csv"), NAMES.replace('~', '\n'));
    Path file = Files.writeString(folder.resolve("t.csv"), table.replace('~', '\n'));
    String source = "{\"file\": \"" + file + "\"" + options + "}";
    String market =
        "\"market\": {\"valuationDate\": \"2027-01-15\", \"discount\": %s, \"names\": %s, \"correlation\": %s%s}"
            .formatted(
                sample.role.equals("discount") ? source : "{\"times\": [5], \"zeroRates\": [0.04]}",
                sample.role.equals("names") ? source : "\"names.csv\"",
                sample.role.matches("base|matrix")
                    ? "{\"" + sample.role + "\": " + source + "}"
                    : "0.3",
                sample.role.equals("index") ? ", \"index\": " + source : "");
    String trade =
        "\"trade\": {\"schedule\": {\"maturity\": \"2031-12-20\", \"paymentsPerYear\": 1}, \"tranches\": [{\"attach\": \"0%\", \"detach\": \"15%\"}]}";
    Path deal = Files.writeString(folder.resolve("deal.json"), "{" + trade + ", " + market + "}");
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            "{\"trades\": [{\"id\": \"T\", " + trade + "}], " + market + "}");
    return switch (sample.role) {
      case "--quotes" -> Run.of("calibrate", "base-correlation", deal, sample.role, source);
      case "--scenarios" ->
          Run.of("revalue", book, sample.role, source, "-o", folder.resolve("out.csv"));
      default -> Run.of("price", deal, "--paths", 1);
    };
  }

  @ParameterizedTest
  @MethodSource("samples")
  void noColumnIsMisreadInSilence(Sample sample) throws IOException {
    Run clean = run(sample, sample.table, "");
    assertThat(clean.status()).as(clean.err()).isZero();
    assertThat(clean.err()).doesNotContain("units");
    List<String[]> rows =
        Stream.of(sample.table.split("~", -1)).map(row -> row.split(",", -1)).toList();
    for (int column = 0; column < sample.units.length(); column++) {
      int own = "f%b".indexOf(sample.units.charAt(column));
      String title = rows.getFirst()[column];
      for (int other = 0; own >= 0 && other < UNITS.size(); other++) {
        String table = rescaled(rows, column, 2 * (other - own));
        Run bare = run(sample, table, "");
        if (!bare.out().equals(clean.out())) {
          assertThat(bare.err()).as("%s as %s", title, UNITS.get(other)).contains('"' + title);
        }
        Run told =
            run(sample, table, ", \"units\": {\"" + title + "\": \"" + UNITS.get(other) + "\"}");
        assertThat(told.out())
            .as("%s, said to be %s: %s", title, UNITS.get(other), told.err())
            .isEqualTo(clean.out());
      }
    }
  }

  private static String rescaled(List<String[]> rows, int column, int power) {
    List<String> lines = new ArrayList<>(List.of(String.join(",", rows.getFirst())));
    for (String[] row : rows.subList(1, rows.size())) {
      String[] cells = row.clone();
      cells[column] = new BigDecimal(cells[column]).scaleByPowerOfTen(power).toPlainString();
      lines.add(String.join(",", cells));
    }
    return String.join("~", lines);
  }
}
