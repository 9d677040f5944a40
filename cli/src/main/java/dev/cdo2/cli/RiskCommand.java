package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.RiskScope;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "risk",
    description =
        "Each name's CS01, jump to default, recovery and beta risk and hedge; and each tranche's market-wide risk. A book's is netted. The CSV lists the names.")
final class RiskCommand implements Callable<Integer> {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;
  @Mixin CrifOptions crif;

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
  public Integer call() {
    Checks.between("--top", top, 0, Limits.NAMES, "give a count of names");
    if (BookFile.isBook(options.file)) {
      BookFile book = new BookFile(options.file);
      BookRiskOutput risk = new BookRiskOutput(book, options, engine.value, output.command);
      risk.run.warnings.addAll(0, crif.write(options.file, book, risk.run.done));
      return risk.run.print(
          output, risk::json, () -> risk.netted.names(true), risk::sheets, () -> risk.table(top));
    }
    Deal deal = Deal.read(options.file);
    if (crif.file != null) {
      throw Checks.invalid(
          "--crif takes a book, and %s is a deal; list it among a book's trades", options.file);
    }
    try (Pricer pricer = options.open(options.builder(deal, engine.value))) {
      RiskScope scope =
          (byQuote ? RiskScope.DEFAULT.withEveryTenor() : RiskScope.DEFAULT)
              .withProgress(new Progress(output.command, "Bumping"));
      RiskOutput risk = new RiskOutput(RiskSheet.of(deal, pricer, scope));
      output.print(
          () -> risk.json(Limits.NAMES),
          risk::rows,
          risk::sheets,
          () -> risk.table(top),
          PriceOutput.warnings(deal, risk.sheet().result()));
    }
    return 0;
  }
}
