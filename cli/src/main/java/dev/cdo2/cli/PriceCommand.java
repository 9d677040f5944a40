package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.internal.valuation.SmallWork;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Place;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "price", description = "Price every tranche of a deal, or every trade of a book.")
final class PriceCommand implements Callable<Integer> {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Override
  public Integer call() {
    if (BookFile.isBook(options.file)) {
      return priceBook(new BookFile(options.file));
    }
    Deal deal = Deal.read(options.file);
    Pricer.Builder builder = options.builder(deal, engine.value);
    Place place = options.file::toString;
    boolean scalar =
        options.backend == Backend.AUTO
            && place.check(() -> SmallWork.is(deal.trade(), deal.market(), engine.value));
    try (Pricer pricer = options.open(scalar ? builder.backend(Backend.SCALAR) : builder)) {
      Result result = pricer.price();
      PriceOutput prices = new PriceOutput(deal.trade(), pricer, result, true, !output.isTable());
      output.print(
          prices::json,
          prices::tranches,
          () -> Map.of("flows", prices.flows()),
          () ->
              prices.table()
                  + (scalar
                      ? "One price this small is done before vector code would be compiled.\n"
                      : ""),
          PriceOutput.warnings(deal, result));
    }
    return 0;
  }

  private int priceBook(BookFile book) {
    BookRun<PriceOutput> run =
        new BookRun<>(
            book,
            options,
            output.command,
            (_, trade, warnings) -> {
              try (Pricer pricer = options.builder(trade, book.market, engine.value).build()) {
                Result result = pricer.price();
                warnings.addAll(result.warnings());
                return new PriceOutput(trade, pricer, result, !output.isTable(), !output.isTable());
              }
            });
    double value = run.done.values().stream().mapToDouble(PriceOutput::value).sum();
    return run.print(
        output,
        () ->
            new JsonText()
                .put("presentValue", value)
                .put(
                    "trades",
                    run.each(
                        "id",
                        prices ->
                            List.of(
                                new JsonText()
                                    .put("presentValue", prices.value())
                                    .putAll(prices.json())))),
        () -> run.each("trade", PriceOutput::tranches),
        () -> Map.of("flows", run.each("trade", PriceOutput::flows)),
        () -> PriceOutput.table(run.done, value));
  }
}
