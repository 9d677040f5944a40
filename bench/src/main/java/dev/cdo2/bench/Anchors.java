package dev.cdo2.bench;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "anchors",
    description =
        "Count the paths that auto takes on the accuracy map's random deals, and hold its stated error to a finer simulation after random ticks.")
final class Anchors implements Runnable {
  @Option(names = "--random", description = "How many deals (default ${DEFAULT-VALUE}).")
  int random = 150;

  @Option(
      names = "--seed",
      description = "For the deals and their ticks (default ${DEFAULT-VALUE}).")
  long seed = 2;

  @Option(
      names = "--markets",
      description = "Moved markets for each deal (default ${DEFAULT-VALUE}).")
  int markets = 2;

  @Option(
      names = "--fine",
      description = "The tolerance of the finer simulation (default ${DEFAULT-VALUE}).")
  double fine = 0.0015;

  /**
   * One price against the finer simulation.
   *
   * @param share the worst tranche's difference, over the stated error
   * @param least the same, less three standard errors of the finer simulation
   */
  private record Sample(String group, double share, double least) {}

  @Override
  public void run() {
    Map<String, Integer> paths = new TreeMap<>();
    List<Sample> samples = new ArrayList<>();
    SplittableRandom draws = new SplittableRandom(seed);
    for (Shape shape :
        Shape.random(seed, random).stream().filter(each -> each.children() > 0).toList()) {
      Deal deal = shape.deal();
      Pricer.Builder builder =
          Pricer.builder(deal.trade(), deal.market()).threads(2).seed(draws.nextLong());
      try (Pricer auto = builder.build();
          Pricer truth = builder.engine(Engine.MC).tolerance(fine).seed(draws.nextLong()).build()) {
        Result first = auto.price();
        String path = first.engine() + (first.isCorrected() ? ", corrected" : "");
        paths.merge(path, 1, Integer::sum);
        for (int market = 0; market < markets && first.engine() == Engine.CONVOLUTION; market++) {
          tick(
              deal,
              draws.split(),
              Math.exp(draws.nextDouble(Math.log(0.005), Math.log(0.3))),
              auto,
              truth);
          Result price = auto.price();
          Result simulated = truth.price();
          samples.add(
              new Sample(
                  path + (price.isErrorBoundStale() ? ", stale" : ""),
                  gap(price, simulated, 0) / price.errorBound(),
                  gap(price, simulated, 3) / price.errorBound()));
        }
      }
    }
    TextTable counts = new TextTable().row("Path", "Deals");
    paths.forEach((path, count) -> counts.row(path, count.toString()));
    TextTable errors =
        new TextTable()
            .row(
                "After ticks",
                "Prices",
                "Mean share of the stated error",
                "Largest",
                "Less the check's noise");
    samples.stream()
        .collect(Collectors.groupingBy(Sample::group, TreeMap::new, Collectors.toList()))
        .forEach(
            (group, own) -> {
              DoubleSummaryStatistics shares =
                  own.stream().mapToDouble(Sample::share).summaryStatistics();
              errors.row(
                  group,
                  Integer.toString(own.size()),
                  TextTable.fixed(shares.getAverage(), 2),
                  TextTable.fixed(shares.getMax(), 2),
                  TextTable.fixed(
                      own.stream().map(Sample::least).max(Comparator.naturalOrder()).orElseThrow(),
                      2));
            });
    System.out.print(counts + "\n" + errors);
  }

  private static double gap(Result price, Result truth, double standardErrors) {
    return IntStream.range(0, truth.trancheCount())
        .mapToDouble(
            t ->
                (Math.abs(price.parSpreadBp(t) - truth.parSpreadBp(t))
                        - standardErrors * truth.standardErrorBp(t))
                    / Math.max(1, truth.parSpreadBp(t)))
        .max()
        .orElseThrow();
  }

  /** Puts every name at its first market, moved in one of five ways by about a share of itself. */
  static void tick(Deal deal, SplittableRandom draws, double size, Pricer... pricers) {
    int kind = draws.nextInt(5);
    double common = draws.nextBoolean() ? size : -size;
    List<Credit> credits = deal.market().credits();
    int chosen = draws.nextInt(Math.min(credits.size(), 25));
    double beta = Math.sqrt(((Correlation.Flat) deal.market().correlation()).correlation());
    for (int name = 0; name < credits.size(); name++) {
      Credit credit = credits.get(name);
      double scale =
          switch (kind) {
            case 0 -> Math.exp(common);
            case 1 -> Math.exp(size * draws.nextGaussian() + common / 3);
            case 2 -> name == chosen ? 1 + 30 * size : 1;
            default -> 1;
          };
      double recovery = credit.recovery() + (kind == 3 ? common * draws.nextDouble(0.5) : 0);
      for (Pricer pricer : pricers) {
        pricer.updateCurve(name, new double[] {scale * credit.curve().quotes()[0]});
        pricer.updateRecovery(name, recovery);
        pricer.updateBeta(name, beta + (kind == 4 ? common / 6 : 0));
      }
    }
  }
}
