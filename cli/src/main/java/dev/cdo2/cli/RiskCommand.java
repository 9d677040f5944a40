package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.Deal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "risk",
    description =
        "Each name's CS01, jump to default, recovery and beta risk and hedge; and each tranche's market-wide risk. The CSV lists the names.")
final class RiskCommand implements Runnable {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Names in each tranche's table, largest CS01 first (default 10).")
  int top = 10;

  @Option(
      names = "--by-quote",
      description =
          "Split CS01 by quote even where that takes a repricing for each; adjoints and mc always do.")
  boolean byQuote;

  @Override
  public void run() {
    Checks.between("--top", top, 0, Limits.NAMES, "give a count of names");
    Deal deal = Deal.read(options.file);
    RiskSheet sheet =
        RiskSheet.of(
            deal,
            options,
            engine.value,
            byQuote,
            Limits.NAMES,
            new Progress(output.command, "Bumping"));
    RiskOutput risk = new RiskOutput(sheet);
    output.print(
        () -> risk.json(Limits.NAMES), risk::rows, () -> risk.table(top), sheet.warnings());
  }
}
