package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.Place;
import dev.cdo2.pricing.Pricer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The deal and the choices of how to price it, which most commands share. */
final class DealOptions {
  @Parameters(paramLabel = "DEAL", description = "The deal file (JSON).")
  Path file;

  @Option(names = "--engine", paramLabel = "E", description = "One of ${COMPLETION-CANDIDATES}.")
  Engine engine = Engine.NAP;

  @Option(names = "--backend", paramLabel = "B", description = "One of ${COMPLETION-CANDIDATES}.")
  Backend backend = Backend.AUTO;

  @Option(
      names = "--integration-tolerance",
      paramLabel = "X",
      description = "Relative error allowed in the factor integral (default 1e-4).")
  @Nullable Double integrationTolerance;

  Pricer open(Deal deal) {
    Pricer.Builder builder =
        Pricer.builder(deal.trade(), deal.market()).engine(engine).backend(backend);
    if (integrationTolerance != null) {
      builder.integrationTolerance(integrationTolerance);
    }
    Place place = file::toString;
    return place.check(builder::build);
  }
}
