package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.io.table.Table;
import dev.cdo2.io.table.TableKind;
import dev.cdo2.io.table.Tables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  @TempDir Path folder;
  private Path deal;

  @BeforeEach
  void writeADeal() {
    deal = new DealFolder().with("\"couponBp\"", "\"name\": \"=1+1\", \"couponBp\"").write(folder);
  }

  @Test
  void aFailedWriteToStandardOutputIsAnError() {
    PrintWriter broken = new PrintWriter(Writer.nullWriter());
    broken.close();
    StringWriter err = new StringWriter();
    assertThat(Main.run(broken, new PrintWriter(err), false, "price", deal.toString()))
        .isEqualTo(1);
    assertThat(err.toString()).contains("standard output could not be written");
  }

  @Test
  void anInputIsNotReplacedThroughAnyLink() throws IOException {
    Path names = folder.resolve("names.csv");
    for (Path path :
        List.of(
            Files.createSymbolicLink(folder.resolve("soft.csv"), names),
            Files.createLink(folder.resolve("hard.csv"), names),
            Files.createSymbolicLink(folder.resolve("here"), folder).resolve("deal.json"))) {
      Run.of("price", deal, "-o", path).assertRefused("is an input");
      Run.of("report", deal, "-o", path).assertRefused("is an input");
    }
  }

  @Test
  void theFolderIsCheckedBeforeAnythingIsRead() {
    Run.of("risk", "absent.json", "-o", folder.resolve("no/out.csv"))
        .assertRefused("cannot be written");
  }

  @Test
  void aWorkbookHoldsNumbersAndText() throws IOException {
    Path out = folder.resolve("out.xlsx");
    assertThat(Run.of("price", deal, "-o", out).status()).isZero();
    Table table = Tables.open(out.toString(), new TableKind(List.of("parSpreadBp"::equals)));
    assertThat(table.rows().getFirst().cell(0)).isEqualTo("=1+1");
    Table flows = Tables.open(out.toString(), new TableKind(List.of("principal"::equals)));
    assertThat(flows.rows().getFirst().cell(0)).isEqualTo("=1+1");
    double spread = Run.of("price", deal, "--json").each("parSpreadBp", 0);
    assertThat(table.number(table.rows().getFirst(), table.require("parSpreadBp")))
        .isEqualTo(spread);
    try (var zip = java.nio.file.FileSystems.newFileSystem(out)) {
      assertThat(Files.readString(zip.getPath("xl/worksheets/sheet1.xml")))
          .contains("t=\"n\"><v>" + spread)
          .doesNotContain("<f>");
    }
  }

  @Test
  void aLongRunShowsOnATerminalThatItIsGoing() {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Main.run(
        new PrintWriter(out),
        new PrintWriter(err),
        true,
        "latency",
        deal.toString(),
        "--seconds",
        "1.5",
        "--backend",
        "scalar",
        "--engine",
        "lhp");
    assertThat(err.toString()).contains("Working, 2 s");
    assertThat(out.toString()).contains("p50").doesNotContain("Working");
  }

  @Test
  void aHugeTableInASmallHeapGetsTheLimit() throws Exception {
    try (Writer names = Files.newBufferedWriter(folder.resolve("names.csv"))) {
      names.write("name,recovery,beta,hazard\n");
      for (int i = 0; i < 750_000; i++) {
        names.write("Name " + i + ",0.4,0.5,0.01\n");
      }
    }
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "price",
                deal.toString())
            .start();
    assertThat(process.getErrorStream())
        .asString(StandardCharsets.UTF_8)
        .contains("limit of 100,000 names");
    assertThat(process.waitFor()).isEqualTo(2);
  }
}
