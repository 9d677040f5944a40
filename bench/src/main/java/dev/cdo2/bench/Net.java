package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A net for changes that are meant to move no result. Golden files hold no risk, and this does. */
@Command(
    name = "net",
    description =
        "Record the prices and the risk of every stored case, or compare them with such a record.")
final class Net implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The record. It is written if it does not exist.")
  Path record = Path.of("");

  @Option(
      names = "--within",
      description = "The share of a figure by which it may differ (default 0: to the bit).")
  double within;

  @Override
  public Integer call() throws IOException {
    Map<String, Double> figures = new TreeMap<>();
    Path cases = Path.of(System.getProperty("cdo2.root"), "golden", "cases");
    try (Stream<Path> files = Files.walk(cases)) {
      files
          .filter(
              file ->
                  file.endsWith("deal.json") || file.toString().matches(".*awkward.[\\w-]+\\.json"))
          .sorted()
          .forEach(file -> add(cases.relativize(file).toString(), Deal.read(file), figures));
    }
    if (!Files.exists(record)) {
      Files.write(
          record,
          figures.entrySet().stream()
              .map(figure -> figure.getKey() + "=" + figure.getValue())
              .toList());
      System.out.println(figures.size() + " figures recorded");
      return 0;
    }
    int moved = 0;
    for (String line : Files.readAllLines(record)) {
      String key = line.substring(0, line.indexOf('='));
      double then = Double.parseDouble(line.substring(key.length() + 1));
      double now = figures.getOrDefault(key, Double.NaN);
      if (!(Math.abs(now - then) <= within * Math.abs(then))) {
        System.out.println(line + " is now " + now);
        moved++;
      }
    }
    System.out.println(moved + " of " + figures.size() + " figures have moved");
    return moved == 0 ? 0 : 1;
  }

  /** A loose tolerance keeps simulations short, and leaves convolution uncorrected. */
  private static void add(String label, Deal deal, Map<String, Double> figures) {
    try (Pricer pricer =
        Pricer.builder(deal.trade(), deal.market()).tolerance(0.2).paths(24_576).build()) {
      Result result = pricer.price();
      Risk risk = pricer.risk();
      int name = deal.market().credits().size() / 2;
      IntStream.range(0, result.trancheCount())
          .forEach(t -> figures.put(label + " spread " + t, result.parSpreadBp(t)));
      int t = result.trancheCount() / 2;
      Map.of(
              "cs01",
              risk.cs01(t, name),
              "recovery01",
              risk.recovery01(t, name),
              "beta01",
              risk.beta01(t, name),
              "jump",
              risk.jumpToDefault(t, name),
              "spreadDv01",
              risk.spreadDv01(t),
              "rate01",
              risk.rate01(t),
              "correlation01",
              risk.correlation01(t),
              "theta",
              risk.theta(t))
          .forEach((measure, value) -> figures.put(label + " " + measure, value));
    }
  }
}
