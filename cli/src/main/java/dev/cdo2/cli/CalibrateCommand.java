package dev.cdo2.cli;

import dev.cdo2.calibration.Calibration;
import dev.cdo2.calibration.Calibrator;
import dev.cdo2.calibration.Quote;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.DealReader;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import dev.cdo2.market.Correlation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "calibrate",
    description =
        "Fit a correlation model to tranche quotes. The JSON is what market.correlation takes, or its path.",
    subcommands = {CalibrateCommand.Base.class, CalibrateCommand.Mixture.class})
final class CalibrateCommand {
  private CalibrateCommand() {}

  /** The pool and its quotes. */
  static final class Inputs {
    @Parameters(
        paramLabel = "DEAL",
        description = "A plain CDO on the quoted pool. It needs no correlation.")
    Path file;

    @Option(
        names = "--quotes",
        required = true,
        paramLabel = "TABLE",
        description =
            "Columns attach, detach, quote, couponBp, bid, offer, mid; and maturity, weight.")
    String quotes = "";

    final Findings findings = new Findings();

    <T> T fit(Function<Calibrator, T> fit) {
      DealFile deal = DealReader.withoutCorrelation(file);
      findings.warnings.addAll(deal.warnings());
      List<Quote> read = QuotesReader.read(quotes, deal, findings);
      Place place = () -> quotes;
      return findings.doubting(
          () -> place.check(() -> fit.apply(Calibrator.of(deal.trade(), deal.market(), read))));
    }
  }

  @Command(
      name = "base-correlation",
      description =
          "Bootstrap base correlations by maturity, and find each quote's compound correlations.")
  static final class Base implements Runnable {
    @Mixin Inputs inputs;
    @Mixin Output output;

    @Override
    public void run() {
      inputs
          .fit(
              calibrator -> {
                Calibration fitted = calibrator.baseCorrelation();
                return new CalibrationOutput(
                    fitted,
                    fitted.fit().stream()
                        .map(fit -> calibrator.compoundCorrelations(fit.quote()))
                        .toList());
              })
          .print(output, inputs.findings.warnings);
    }
  }

  @Command(name = "mixture", description = "Fit a Gaussian mixture to every quote at once.")
  static final class Mixture implements Runnable {
    @Mixin Inputs inputs;
    @Mixin Output output;

    @Option(
        names = "--components",
        paramLabel = "N",
        description = "Correlations in the mixture (default 3).")
    int components = 3;

    @Option(names = "--mixing", paramLabel = "M", description = "portfolio (the default) or name.")
    Correlation.Mixture.Mixing mixing = Correlation.Mixture.Mixing.PORTFOLIO;

    @Option(names = "--seed", paramLabel = "N", description = "Seed for the search (default 1).")
    long seed = 1;

    @Override
    public void run() {
      new CalibrationOutput(
              inputs.fit(
                  calibrator ->
                      calibrator.mixture(
                          components, mixing, seed, new Progress(output.command, "Searching"))),
              List.of())
          .print(output, inputs.findings.warnings);
    }
  }
}
