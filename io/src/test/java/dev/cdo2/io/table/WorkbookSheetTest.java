package dev.cdo2.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.io.text.CsvText;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sheet gives what that sheet gives when saved as CSV. */
class WorkbookSheetTest {
  private static final TableKind KIND = new TableKind(List.of(Titles.among(Titles.NAME)));
  private static final Path SAVED = Path.of("src/test/resources/libreoffice");

  /** A workbook's format, and the pattern with which Java shows the same. */
  private static final List<List<String>> NUMBERS =
      Stream.of(
              "0.0000|0.0000",
              "0.00%|0.00%",
              "#,##0.00%;[Red]-#,##0.00%|#,##0.00%",
              "0.00%;\\(0.00%\\)|0.00%;(0.00%)",
              "\"$\"#,##0.0000|$#,##0.0000",
              "#,##0.0000\\ [$€-407]|#,##0.0000 €",
              "[$GBP]\\ #,##0.0000|GBP #,##0.0000",
              "_(\"$\"* #,##0.0000_);_(\"$\"* \\(#,##0.0000\\);_(\"$\"* \"-\"??_)|$ #,##0.0000;$ (#,##0.0000)",
              "0.0000\" bp\"|0.0000 bp",
              "0.0000\\%|0.0000'%'",
              "0.00000000E+00|0.00000000E00")
          .map(pair -> List.of(pair.split("\\|")))
          .toList();

  private static final List<List<String>> DATES =
      Stream.of(
              "yyyy-mm-dd|yyyy-MM-dd",
              "d-mmm-yy|d-MMM-yy",
              "[$-409]mmmm\\ d\\,\\ yyyy;@|MMMM d, yyyy",
              "yyyymmdd|yyyyMMdd",
              "yyyy/mm/dd hh:mm|yyyy/MM/dd '00:00'")
          .map(pair -> List.of(pair.split("\\|")))
          .toList();

  @TempDir Path folder;

  private static List<String> understood(Path file) {
    Table table = Tables.open(file.toString(), KIND);
    DateColumn days = new DateColumn(table, 2);
    return table.rows().stream()
        .map(
            row ->
                row.cell(0)
                    + " "
                    + (row.isGap(1)
                        ? "gap"
                        : table.amount(row, 1) + " " + (NumberStyle.power(row.cell(1)) < 0))
                    + " "
                    + days.date(row))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"formats.xlsx", "formats-1904.xlsx"})
  void asLibreOfficeSavedThem(String workbook) {
    assertThat(understood(SAVED.resolve(workbook)))
        .isEqualTo(understood(SAVED.resolve("formats.csv")))
        .hasSize(18)
        .contains(
            "N0 0.02 true 2028-01-11", "N6 -1500.25 false 2034-07-17", "N9 0.015 true 2037-10-20");
  }

  @Property(seed = "12", tries = 60)
  void inAnyFormat(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Path scratch = Files.createDirectories(Path.of("target", "formats"));
    CsvText csv = new CsvText().row(List.of("name", "figure", "day"));
    StringBuilder shown = new StringBuilder(csv.toString());
    try (OutputStream out = Files.newOutputStream(scratch.resolve("t.xlsx"));
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Sheet");
      sheet.value(0, 0, "name");
      sheet.value(0, 1, "figure");
      sheet.value(0, 2, "day");
      for (int r = 1; r <= 20; r++) {
        BigDecimal figure =
            BigDecimal.valueOf(random.nextLong(1, 100_000_000) >> random.nextInt(20) | 1, 4);
        figure = random.nextBoolean() ? figure : figure.negate();
        LocalDate day = LocalDate.of(2020, 1, 1).plusDays(random.nextInt(15_000));
        List<String> number = NUMBERS.get(random.nextInt(NUMBERS.size()));
        List<String> date = DATES.get(random.nextInt(DATES.size()));
        sheet.value(r, 0, "N" + r);
        sheet.value(r, 1, figure);
        sheet.value(r, 2, day);
        sheet.style(r, 1).format(number.getFirst()).set();
        sheet.style(r, 2).format(date.getFirst()).set();
        shown.append(
            "N%d,\"%s\",\"%s\"\n"
                .formatted(
                    r,
                    new DecimalFormat(number.getLast(), DecimalFormatSymbols.getInstance(Locale.US))
                        .format(figure),
                    day.format(DateTimeFormatter.ofPattern(date.getLast(), Locale.US))));
      }
    }
    assertThat(understood(scratch.resolve("t.xlsx")))
        .isEqualTo(understood(Files.writeString(scratch.resolve("t.csv"), shown)));
  }

  /** A workbook of one sheet, with a header and then the given XML. Style 1 is 0.00. */
  private Table sheet(String rest) throws IOException {
    Path file = folder.resolve("t.xlsx");
    Map<String, String> parts =
        Map.of(
            "_rels/.rels",
            "<R><Relationship Id='a' Type='x/officeDocument' Target='xl/workbook.xml'/></R>",
            "xl/workbook.xml",
            "<workbook xmlns:r='r'><sheet name='S' r:id='s'/></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<R><Relationship Id='s' Type='x/worksheet' Target='/xl/s.xml'/><Relationship Id='t' Type='x/styles' Target='t.xml'/></R>",
            "xl/t.xml",
            "<t><cellXfs><xf/><xf numFmtId='2'/></cellXfs></t>",
            "xl/s.xml",
            "<w><sheetData><row>"
                + text("name")
                + text("a")
                + text("b")
                + "</row>"
                + rest
                + "</w>");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return Tables.open(file.toString(), KIND);
  }

  private static String text(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  @Test
  void isoDatesAndMergedCells() throws IOException {
    Table table =
        sheet(
            "<row>"
                + text("X")
                + "<c><v>5</v></c></row><row><c r='B3' t='d'><v>2028-01-17T00:00:00</v></c></row></sheetData>"
                + "<mergeCell ref='A2:A3'/><mergeCell ref='B2:C2'/>");
    assertThat(table.rows().getFirst().cells()).containsExactly("X", "5", "5");
    assertThat(table.rows().getLast().cell(0)).isEqualTo("X");
    assertThat(new DateColumn(table, 1).date(table.rows().getLast())).isEqualTo("2028-01-17");
  }

  @Test
  void aFormulaWithoutAValueIsNoEmptyCell() throws IOException {
    Table table =
        sheet(
            "<row>"
                + text("X")
                + "<c><f>1+1</f><v/></c><c t='str'><f>\"\"</f><v/></c></row></sheetData>");
    assertThat(table.rows().getFirst().isGap(2)).isTrue();
    assertThatThrownBy(() -> table.number(table.rows().getFirst(), 1))
        .hasMessageContainingAll("row 2", "calculate");
  }

  @Test
  void digitsThatTheFormatHidesAreReadWithAWarning() throws IOException {
    Table table = sheet("<row>" + text("X") + "<c s='1'><v>0.0085</v></c></row></sheetData>");
    Findings findings = new Findings();
    assertThat(table.number(table.rows().getFirst(), table.require("a"))).isEqualTo(0.0085);
    table.finish(findings, List.of());
    assertThat(findings.warnings).anyMatch(warning -> warning.contains("holds 0.0085"));
  }
}
