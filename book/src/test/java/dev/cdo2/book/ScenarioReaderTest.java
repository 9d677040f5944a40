package dev.cdo2.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioReaderTest {
  @TempDir Path folder;
  private final Findings findings = new Findings();

  private List<Scenario> read(String table) throws IOException {
    Path book =
        Files.writeString(
            folder.resolve("book.json"),
            """
            {"market": {"valuationDate": "2027-01-15", "discount": {"times": [1], "zeroRates": [0]}, "correlation": 0,
                        "names": [{"name": "Acme", "recovery": 0.4, "hazard": 0.01}, {"name": "Bolt", "recovery": 0.4, "hazard": 0.01}]},
             "trades": ["t.json"]}""");
    Path file = Files.writeString(folder.resolve("s.csv"), table.replace('~', '\n'));
    return ScenarioReader.read(
        new BookFile(book), Tables.open(file.toString(), ScenarioReader.KIND), findings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scenario,name,spreadBp~up,Bolt,50",
        "Scenario ID;Obligor name;Spread (bp)~up;BOLT;+50 bp",
        ",scenario,ticker,spreadBp,date,comment~0,up,Bolt,0.5%,20080915,as in 2008",
        "Stress tests~~scenario,name,spreadBp~up,Bolt,20~up,Bolt,30~~Source: risk"
      })
  void movesOneName(String table) throws IOException {
    List<Scenario> scenarios = read(table);
    assertThat(scenarios).hasSize(1);
    assertThat(scenarios.getFirst().everyName).isEqualTo(Move.NONE);
    assertThat(scenarios.getFirst().byName).isEqualTo(Map.of(1, new Move(1, 50, 0, false)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenario,who,spreadBp~up,Acme,5|column \"who\" looks like the names",
        "scenario,,spreadBp~up,Acme,5|column B (no title) looks like the names",
        "scenario,RED entity,spreadBp~up,X1Y,5|looks like the names",
        "scenario,spreadBp,~up,5,7|column C (no title) is not a shock",
        "scenario,widening~up,25 bp|is not a shock",
        "scenario,spread shock~up,2x|is not a shock",
        "scenario,name,jumps~up,Acme,TRUE|is not a shock",
        "scenario,spreadPercent~up,10bp|under spreadBp",
        "scenario,name,default~up,Acme,2030-01-01|happens today"
      })
  void nothingGoesUnread(String table, String message) {
    assertThatThrownBy(() -> read(table)).hasMessageContaining(message);
  }

  @Test
  void whatMayBeDoubledGetsAMessage() throws IOException {
    assertThat(read("scenario,spreadBp~Up 1,5~up1,5~up1,5~up1,#N/A")).hasSize(2);
    assertThat(findings.warnings)
        .anyMatch(warning -> warning.contains("\"#N/A\" is taken as an empty cell"))
        .anyMatch(warning -> warning.matches(".*row 2.*row 3.*case or spacing.*"))
        .anyMatch(warning -> warning.contains("row 4: it repeats row 3"));
  }

  @Test
  void aScenarioWithNoMoveIsNoFootnote() throws IOException {
    assertThat(read("scenario,spreadBp~up,5~max,5~~base: no move,")).hasSize(3);
  }
}
