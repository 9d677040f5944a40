package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Correlation;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "price", description = "Price every tranche of a deal.")
final class PriceCommand implements Runnable {
  /**
   * The work, counted in names on dates, that the scalar reference does in the half second that
   * vector code needs to start.
   */
  private static final int SMALL_WORK = 40_000;

  /** A pair of children costs as much as this many names. */
  private static final int PAIR = 25;

  @Mixin DealOptions options;
  @Mixin EngineOption engine;
  @Mixin Output output;

  @Override
  public void run() {
    Deal deal = Deal.read(options.file);
    Pricer.Builder builder = options.builder(deal, engine.value);
    boolean scalar = options.backend == Backend.AUTO && endsBeforeVectorsCompile(deal);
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

  private boolean endsBeforeVectorsCompile(Deal deal) {
    Correlation model = deal.market().correlation();
    long children = deal.trade().children().size();
    Place place = options.file::toString;
    return (engine.value == Engine.NAP || engine.value == Engine.NAP_BETA)
        && (model instanceof Correlation.Betas || model instanceof Correlation.Flat)
        && place
                    .check(() -> deal.trade().schedule().timeline(deal.market().valuationDate()))
                    .periods()
                    .size()
                * (deal.market().credits().size()
                    + PAIR * (children * (children + 1) / 2 + deal.trade().tranches().size()))
            < SMALL_WORK;
  }
}
