package dev.cdo2.cli;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.LossDistribution;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "distribution",
    description =
        "The law of the loss that the tranches slice, or of one pool's: quantiles and expected shortfall.")
final class DistributionCommand implements Runnable {
  @Parameters(paramLabel = "DEAL", description = "The deal file (JSON).")
  Path file;

  @Option(
      names = "--years",
      paramLabel = "T",
      description = "The time, in years (default: maturity).")
  @Nullable Double years;

  @Option(
      names = "--date",
      paramLabel = "D",
      description = "The time, as year-month-day, on a market with a valuation date.")
  @Nullable LocalDate date;

  @Option(
      names = "--pool",
      paramLabel = "POOL",
      description = "A pool, in place of the children's total.")
  @Nullable String pool;

  @Option(
      names = "--levels",
      paramLabel = "P",
      split = ",",
      converter = DealOptions.Share.class,
      description = "Levels (default 50%%,90%%,95%%,99%%,99.9%%).")
  List<Double> levels = List.of(0.5, 0.9, 0.95, 0.99, 0.999);

  @Mixin Output output;

  @Override
  public void run() {
    Deal deal = Deal.read(file);
    double[] times = deal.trade().schedule().timeline(deal.market().valuationDate()).times();
    if (date != null
        && (years != null || deal.market().valuationDate().filter(date::isAfter).isEmpty())) {
      throw Checks.invalid(
          "--date needs a market.valuationDate before it, and no --years; give one of the two");
    }
    double time =
        date != null
            ? CdsDates.years(deal.market().valuationDate().orElseThrow(), date)
            : years != null ? years : times[times.length - 1];
    LossDistribution law =
        pool == null
            ? LossDistribution.of(deal.trade(), deal.market(), time)
            : LossDistribution.ofPool(deal.trade(), pool, deal.market(), time);
    output.print(
        () -> json(law, time),
        () -> points(law),
        () -> table(law, time),
        Stream.concat(deal.warnings().stream(), law.warnings().stream()).toList());
  }

  private JsonText json(LossDistribution law, double time) {
    return new JsonText()
        .put("engine", law.engine())
        .put("years", time)
        .put("mean", law.mean())
        .put(
            "levels",
            levels.stream()
                .map(
                    level ->
                        new JsonText()
                            .put("level", level)
                            .put("quantile", law.quantile(level))
                            .put("expectedShortfall", law.expectedShortfall(level)))
                .toList())
        .put("step", law.step())
        .put("probabilities", law.probabilities());
  }

  private static List<JsonText> points(LossDistribution law) {
    double[] probabilities = law.probabilities();
    return IntStream.range(0, probabilities.length)
        .mapToObj(
            i -> new JsonText().put("loss", i * law.step()).put("probability", probabilities[i]))
        .toList();
  }

  private String table(LossDistribution law, double time) {
    int decimals = TextTable.decimalsFor(law.step() * law.probabilities().length);
    TextTable table = new TextTable().row("Level", "Quantile", "Expected shortfall");
    levels.forEach(
        level ->
            table.row(
                Checks.show(100 * level) + "%",
                TextTable.fixed(law.quantile(level), decimals),
                TextTable.fixed(law.expectedShortfall(level), decimals)));
    return table
        + "\nMean loss "
        + TextTable.fixed(law.mean(), decimals)
        + " at "
        + Checks.show(Math.rint(1e4 * time) / 1e4)
        + " years; engine "
        + law.engine()
        + ", in steps of "
        + Checks.show(law.step())
        + ".\n";
  }
}
