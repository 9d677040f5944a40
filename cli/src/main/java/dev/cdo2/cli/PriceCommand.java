package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.Place;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "price", description = "Price every tranche of a deal.")
final class PriceCommand implements Runnable {

  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Override
  public void run() {
    Deal deal = Deal.read(options.file);
    Pricer.Builder builder = options.builder(deal, engine.value);
    Place place = options.file::toString;
    boolean scalar =
        options.backend == Backend.AUTO && place.check(() -> SmallWork.is(deal, engine.value));
    try (Pricer pricer = options.open(scalar ? builder.backend(Backend.SCALAR) : builder)) {
      Result result = pricer.price();
      PriceOutput prices = new PriceOutput(deal, result);
      output.print(
          prices::json,
          prices::tranches,
          () ->
              prices.table()
                  + (scalar
                      ? "One price this small is done before vector code would be compiled.\n"
                      : ""),
          PriceOutput.warnings(deal, result));
    }
  }
}
