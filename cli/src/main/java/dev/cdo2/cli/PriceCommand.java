package dev.cdo2.cli;

import dev.cdo2.io.Deal;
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
    try (Pricer pricer = options.open(options.builder(deal, engine.value))) {
      Result result = pricer.price();
      PriceOutput prices = new PriceOutput(deal, result);
      output.print(
          prices::json, prices::tranches, prices::table, PriceOutput.warnings(deal, result));
    }
  }
}
