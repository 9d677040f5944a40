package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.DealReader;
import dev.cdo2.io.text.Place;
import dev.cdo2.pricing.Explanation;
import dev.cdo2.pricing.Pricer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description =
        "Split the change in the value of each tranche, or of a book, between two markets into time, rates, spreads, recoveries, defaults and correlation.")
final class ExplainCommand implements Callable<Integer> {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "MARKET",
      description = "The later market: a market file, or a deal or a book that holds one.")
  Path to = Path.of("");

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "Names to reprice alone, largest move first (default 10).")
  int top = 10;

  @Override
  public Integer call() {
    Checks.between("--top", top, 0, Limits.NAMES, "give a count of names");
    if (BookFile.isBook(options.file)) {
      return explainBook(new BookFile(options.file), new BookFile(options.file, Optional.of(to)));
    }
    Deal deal = Deal.read(options.file);
    DealFile later = DealReader.onMarket(options.file, to);
    Place place = () -> options.file + " on " + to;
    Explanation why =
        place.check(
            () ->
                Explanation.between(
                    options.builder(deal, engine.value),
                    options.set(Pricer.builder(later.trade(), later.market()), engine.value),
                    top));
    List<String> labels = deal.trade().tranches().stream().map(PriceOutput::label).toList();
    List<ExplainOutput> tranches = tranches(why).toList();
    Function<Function<ExplainOutput, JsonText>, List<JsonText>> each =
        form ->
            IntStream.range(0, labels.size())
                .mapToObj(
                    t ->
                        new JsonText()
                            .put("name", labels.get(t))
                            .putAll(form.apply(tranches.get(t))))
                .toList();
    output.print(
        () ->
            new JsonText()
                .put("engine", why.engine())
                .put("tranches", each.apply(ExplainOutput::json)),
        () -> each.apply(ExplainOutput::row),
        () -> ExplainOutput.table(labels, tranches) + "Engine " + why.engine() + ".\n",
        Stream.of(deal.warnings(), later.warnings(), why.warnings())
            .flatMap(List::stream)
            .distinct()
            .toList());
    return 0;
  }

  private static Stream<ExplainOutput> tranches(Explanation why) {
    return IntStream.range(0, why.trancheCount()).mapToObj(t -> ExplainOutput.of(why, t));
  }

  private int explainBook(BookFile book, BookFile later) {
    BookRun<ExplainOutput> run =
        new BookRun<>(
            book,
            options,
            output.command,
            (position, trade, warnings) -> {
              Explanation why =
                  Explanation.between(
                      options.builder(trade, book.market, engine.value),
                      options.builder(later.trade(position, warnings), later.market, engine.value),
                      top);
              warnings.addAll(why.warnings());
              return ExplainOutput.sum(tranches(why), true);
            });
    later.warnings.stream()
        .filter(warning -> !book.warnings.contains(warning))
        .forEach(run.warnings::add);
    ExplainOutput whole = ExplainOutput.sum(run.done.values().stream(), false);
    return run.print(
        output,
        () -> whole.row().put("trades", run.each("id", trade -> List.of(trade.json()))),
        () -> run.each("trade", trade -> List.of(trade.row())),
        () -> Map.of("book", List.of(whole.row())),
        () ->
            ExplainOutput.byTrade(run.done)
                + "\n"
                + ExplainOutput.table(List.of("Book"), List.of(whole)));
  }
}
