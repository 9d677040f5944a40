package dev.cdo2.bench;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.book.LocalRun;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Tables;
import dev.cdo2.io.text.CsvText;
import dev.cdo2.io.text.Destination;
import dev.cdo2.market.Credit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "book",
    description =
        "Revalue a made-up book of trades like market-225 with nap-beta: one thread, two, and the bare pricer.")
final class BookRate implements Callable<Integer> {
  @Option(names = "--trades", description = "Default ${DEFAULT-VALUE}.")
  int trades = 200;

  @Option(names = "--scenarios", description = "Default ${DEFAULT-VALUE}.")
  int scenarios = 1000;

  @Option(
      names = "--write",
      paramLabel = "FOLDER",
      description = "Only write the book and its scenarios, to this folder.")
  @Nullable Path only;

  @Override
  public Integer call() throws IOException {
    Path folder =
        Files.createDirectories(only != null ? only : Deals.root().resolve("bench/target/book"));
    Deal like = Deals.named("market-225");
    write(folder, like);
    if (only != null) {
      return 0;
    }
    BookFile book = new BookFile(folder.resolve("book.json"));
    List<Scenario> all =
        ScenarioReader.read(
            book,
            Tables.open(folder.resolve("scenarios.csv").toString(), ScenarioReader.KIND),
            new Findings());
    try (MovingPricer bare = new MovingPricer(like, "nap-beta", "simd")) {
      double before = bare.medianMicros();
      double one = rate(book, all, 1);
      double micros = (before + bare.medianMicros()) / 2;
      double two = rate(book, all, 2);
      System.out.printf(
          Locale.ROOT,
          "Prices a second: bare pricer %,.0f; one thread %,.0f, %.0f%% of that; two threads %,.0f, %.2f times one.%n",
          1e6 / micros,
          one,
          1e-4 * one * micros,
          two,
          two / one);
    }
    return 0;
  }

  private double rate(BookFile book, List<Scenario> all, int threads) {
    long start = System.nanoTime();
    long prices = 0;
    try (LocalRun run =
        new LocalRun(
            book, all, new Pricing(Engine.NAP_BETA, Backend.SIMD, 0, 1), threads, _ -> {})) {
      while (run.hasNext()) {
        prices += run.next().pnl().length;
      }
    }
    return 1e9 * prices / (System.nanoTime() - start);
  }

  /**
   * Each trade has the deal's payoff with its names shuffled. Every scenario moves every curve, and
   * one in ten defaults a name.
   */
  private void write(Path folder, Deal like) throws IOException {
    Random random = new Random(1);
    List<String> names =
        like.market().credits().stream()
            .map(Credit::name)
            .collect(Collectors.toCollection(ArrayList::new));
    List<String> rows = Files.readAllLines(Deals.folder("market-225").resolve("notionals.csv"));
    Files.copy(
        Deals.folder("market-225").resolve("names.csv"),
        folder.resolve("names.csv"),
        StandardCopyOption.REPLACE_EXISTING);
    List<JsonText> entries = new ArrayList<>();
    for (int trade = 0; trade < trades; trade++) {
      Collections.shuffle(names, random);
      Files.write(
          folder.resolve(trade + ".csv"),
          IntStream.range(0, rows.size())
              .mapToObj(
                  row ->
                      row == 0
                          ? rows.getFirst()
                          : names.get(row - 1)
                              + rows.get(row).substring(rows.get(row).indexOf(',')))
              .toList());
      Files.writeString(
          folder.resolve(trade + ".json"),
          Files.readString(Deals.folder("market-225").resolve("deal.json"))
              .replace("notionals.csv", trade + ".csv"));
      entries.add(new JsonText().put("id", "T" + trade).put("trade", trade + ".json"));
    }
    JsonText discount =
        new JsonText()
            .put("times", like.market().discount().times())
            .put("zeroRates", like.market().discount().zeroRates());
    new Destination(folder.resolve("book.json"))
        .write(
            new JsonText()
                .put("market", new JsonText().put("discount", discount).put("names", "names.csv"))
                .put("trades", entries)
                .toString());
    CsvText table =
        new CsvText()
            .row(
                List.of(
                    "scenario",
                    "name",
                    "spreadPercent",
                    "recovery",
                    "correlation",
                    "rateBp",
                    "default"));
    for (int s = 0; s < scenarios; s++) {
      table.row(
          List.of(
              "S" + s,
              "",
              100 * Math.expm1(0.15 * random.nextGaussian()),
              0.02 * random.nextGaussian(),
              0.02 * random.nextGaussian(),
              20 * random.nextGaussian(),
              ""));
      if (s % 10 == 0) {
        table.row(List.of("S" + s, names.get(random.nextInt(names.size())), "", "", "", "", "yes"));
      }
    }
    new Destination(folder.resolve("scenarios.csv")).write(table.toString());
  }
}
