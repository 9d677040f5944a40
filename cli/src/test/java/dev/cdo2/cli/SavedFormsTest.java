package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdo2.io.Deal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same deal, saved as people save it, gives the clean files' price. */
class SavedFormsTest {
  @TempDir Path folder;
  private double[] clean;

  @BeforeEach
  void priceTheCleanFiles() {
    clean = DealFolder.price(new DealFolder().write(folder)).each("parSpreadBp");
  }

  private void assertSame(Path deal) {
    assertThat(DealFolder.price(deal).each("parSpreadBp")).containsExactly(clean, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
  void encodings(String charset) {
    assertSame(new DealFolder().write(folder, Charset.forName(charset)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void wideTextWithNoMarkIsRefusedByName(String charset) {
    Path deal = new DealFolder().write(folder, Charset.forName(charset));
    assertThatThrownBy(() -> Deal.read(deal)).hasMessageContaining("no byte-order mark");
  }

  static Stream<UnaryOperator<String>> tableForms() {
    return Stream.of(
        text -> "\uFEFF" + text.replace("\n", "\r\n"),
        text -> text.replace("\n", "\r").strip(),
        text -> text.replace(',', '\t'),
        text -> text.replace(',', ';').replace('.', ','),
        text -> "sep=;\n" + text.replace(',', ';'),
        text ->
            text.replace(',', ';')
                .replace('.', ',')
                .replace("1250", "1.250")
                .replace("2000", "2\u00A0000"),
        text -> text.replace("1250", "\"1,250\"").replace("2000", "\"$2,000.00\""),
        text -> text.replace("0.4,", "40%,").replace("0.25,", "25 %,"),
        text -> text.replace(",", " ,\u00A0"),
        text -> "Portfolio as of March\n\n" + text.replace("\nZeta", "\n\n,,\nZeta"),
        text -> "Portfolio,March,,\n" + text,
        text -> text.replace("\n", ",,\n"),
        text -> text.replace("\n", ",sector\n"),
        text -> text.toUpperCase(Locale.ROOT),
        text -> text.startsWith("name,A") ? text.toLowerCase(Locale.ROOT) : text,
        text ->
            text.replace("name,", "Ticker,")
                .replace("recovery", "Recovery Rate")
                .replace("pd_1y", "PD 12M"),
        text -> text.replaceAll("([^,\n]+)", "\"$1\""),
        text ->
            text.startsWith("name,A")
                ? "pool,name,notional\nA,Société Générale,1250\nB,Zeta,2000\nA,AT&T,500.5\nb,AT&T,1000"
                : text);
  }

  @ParameterizedTest
  @MethodSource("tableForms")
  void tables(UnaryOperator<String> form) {
    assertSame(new DealFolder().tables(form).write(folder));
  }

  @Test
  void workbooks() throws IOException {
    DealFolder files =
        new DealFolder()
            .with("\"names.csv\"", "{\"file\": \"book.xlsx\", \"sheet\": \"Names\"}")
            .with("\"notionals.csv\"", "{\"file\": \"book.xlsx\", \"sheet\": \"pools\"}");
    try (OutputStream out = Files.newOutputStream(folder.resolve("book.xlsx"));
        Workbook book = new Workbook(out, "test", "1.0")) {
      fill(book.newWorksheet("Names"), "A title\n\n" + files.names);
      fill(book.newWorksheet("Pools"), files.notionals);
    }
    assertSame(files.write(folder));
    assertSame(
        new DealFolder()
            .with("names.csv", "book.xlsx")
            .with("notionals.csv", "book.xlsx")
            .write(folder));

    try (OutputStream out = Files.newOutputStream(folder.resolve("book.xlsx"));
        Workbook book = new Workbook(out, "test", "1.0")) {
      fill(book.newWorksheet("Open"), files.names);
      fill(book.newWorksheet("Close"), files.names);
    }
    DealFolder.price(new DealFolder().with("names.csv", "book.xlsx").write(folder))
        .assertRefused("[Open!A1:E4, Close!A1:E4]", "\"sheet\"");
  }

  private static void fill(Worksheet sheet, String csv) {
    List<String> lines = csv.lines().toList();
    for (int r = 0; r < lines.size(); r++) {
      String[] cells = lines.get(r).split(",", -1);
      for (int c = 0; c < cells.length; c++) {
        if (cells[c].matches("[\\d.]+")) {
          sheet.value(r, c, Double.valueOf(cells[c]));
        } else if (!cells[c].isEmpty()) {
          sheet.value(r, c, cells[c]);
        }
      }
    }
  }

  @Test
  void anAmbiguousNumberIsRefusedUntilTheDealSaysWhich() {
    DealFolder files = new DealFolder();
    files.notionals = "name;A;B\nZeta;1,250;2000\n";
    DealFolder.price(files.write(folder)).assertRefused("\"1,250\"", "decimal");
    assertThat(
            DealFolder.price(
                    files
                        .with(
                            "\"notionals.csv\"",
                            "{\"file\": \"notionals.csv\", \"decimal\": \".\"}")
                        .write(folder))
                .status())
        .isZero();
  }

  @Test
  void sectionsInOtherFilesAndMappedColumns() throws IOException {
    Files.createDirectory(folder.resolve("shared"));
    Files.writeString(
        folder.resolve("shared/market.json"),
        """
        {"discount": {"times": [5], "zeroRates": [0.04]}, "names": {"file": "../names.csv", "columns": {"beta": "Loading"}}}""");
    DealFolder files = new DealFolder().with("beta", "Loading");
    files.deal = files.deal.replaceFirst("\"market\": .*", "\"market\": \"shared/market.json\"}");
    assertSame(files.write(folder));
  }
}
