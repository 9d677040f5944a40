package dev.cdo2.book;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Trade;
import java.io.Serializable;

/**
 * How a book's trades are priced. Where {@code AUTO} simulates today's value, the P&amp;L comes
 * from {@code CONVOLUTION} if that can price the trade, with a warning.
 *
 * @param paths for a simulation, which runs the same paths in every scenario; 0 for those that
 *     reach the default tolerance today
 */
public record Pricing(Engine engine, Backend backend, long paths, long seed)
    implements Serializable {
  public Pricing {
    Checks.between(
        "the number of paths", (double) paths, 0, 1e12, "leave it out to run to the tolerance");
  }

  /** A builder with these choices. */
  public Pricer.Builder builder(Trade trade, Market market) {
    Pricer.Builder builder =
        Pricer.builder(trade, market).engine(engine).backend(backend).seed(seed);
    return paths == 0 ? builder : builder.paths(paths);
  }

  Settings settings() {
    return Settings.DEFAULT.withEngine(engine, backend).withSampling(paths, seed, 1);
  }
}
