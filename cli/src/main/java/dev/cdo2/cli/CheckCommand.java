package dev.cdo2.cli;

import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.DealReader;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description =
        "Show what was understood of a deal, and all its problems at once. The CSV lists its names.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DEAL", description = "The deal file (JSON).")
  Path file;

  @Mixin Output output;

  @Override
  public Integer call() {
    Findings findings = new Findings();
    Place place = file::toString;
    Optional<DealSummary> summary =
        DealReader.read(file, findings, true)
            .flatMap(
                deal ->
                    findings.read(
                        () -> place.check(() -> new DealSummary(deal, findings.warnings))));
    output.print(
        () -> {
          JsonText json =
              new JsonText().put("problems", findings.problems).put("notes", findings.notes);
          return summary.map(understood -> understood.addTo(json)).orElse(json);
        },
        () -> summary.map(DealSummary::names).orElse(List.of()),
        () ->
            findings.notes.stream().map(note -> note + "\n").collect(Collectors.joining())
                + summary.map(understood -> "\n" + understood + "\nNo problems.\n").orElse(""),
        findings.warnings);
    findings.problems.forEach(
        problem -> output.command.commandLine().getErr().println("error: " + problem));
    return findings.problems.isEmpty() ? 0 : Main.BAD_INPUT;
  }
}
