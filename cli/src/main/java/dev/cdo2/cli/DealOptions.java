package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.trade.Trade;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The deal and the choices of how to price it, which most commands share. */
final class DealOptions {
  @Parameters(
      paramLabel = "DEAL",
      description =
          "The deal file (JSON); for price, risk, explain, report and latency, it may be a book.")
  Path file;

  @Option(names = "--backend", paramLabel = "B", description = "One of ${COMPLETION-CANDIDATES}.")
  Backend backend = Backend.AUTO;

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      converter = Share.class,
      description = "Error allowed in a spread, as 0.5%% (the default) or 0.005.")
  @Nullable Double tolerance;

  @Option(
      names = "--integration-tolerance",
      paramLabel = "X",
      converter = Share.class,
      description = "Error allowed in the factor integral (default 0.01%%).")
  @Nullable Double integrationTolerance;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Simulate this many paths, in place of running to the tolerance.")
  @Nullable Long paths;

  @Option(names = "--seed", paramLabel = "N", description = "Seed for a simulation (default 1).")
  long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads for mc, for jumps to default and for the trades of a book (default: every core; one for latency).")
  @Nullable Integer threads;

  /** A share, as a fraction or with a percent sign. */
  static final class Share implements CommandLine.ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return text.endsWith("%")
            ? new BigDecimal(text.substring(0, text.length() - 1)).movePointLeft(2).doubleValue()
            : Double.parseDouble(text);
      } catch (NumberFormatException e) {
        throw new CommandLine.TypeConversionException(
            "\"" + text + "\" is not a share; write one such as 0.5% or 0.005");
      }
    }
  }

  int threads() {
    return threads != null ? threads : Runtime.getRuntime().availableProcessors();
  }

  Pricer.Builder builder(Deal deal, Engine engine) {
    return set(Pricer.builder(deal.trade(), deal.market()), engine);
  }

  /** Gives a builder these choices, and returns it. */
  Pricer.Builder set(Pricer.Builder builder, Engine engine) {
    builder.engine(engine).backend(backend).seed(seed).threads(threads());
    Optional.ofNullable(tolerance).ifPresent(builder::tolerance);
    Optional.ofNullable(integrationTolerance).ifPresent(builder::integrationTolerance);
    Optional.ofNullable(paths).ifPresent(builder::paths);
    return builder;
  }

  /** For one of a book's trades, which have a thread each. */
  Pricer.Builder builder(Trade trade, Market market, Engine engine) {
    return set(Pricer.builder(trade, market), engine).threads(1);
  }

  /** Builds the pricer, with the deal file's name on any refusal. */
  Pricer open(Pricer.Builder builder) {
    Place place = file::toString;
    return place.check(builder::build);
  }
}
