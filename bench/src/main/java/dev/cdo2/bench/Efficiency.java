package dev.cdo2.bench;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "mc",
    description =
        "Time to a given standard error: the vector simulation against the plain one, and two threads against one.")
final class Efficiency implements Runnable {
  private static final int ROUNDS = 8;

  @Parameters(
      paramLabel = "CASE",
      defaultValue = "market-225",
      description = "A deal under golden/cases.")
  String name;

  @Option(names = "--paths", description = "Paths in each run (default ${DEFAULT-VALUE}).")
  long paths = 786_432;

  /** One way of simulating: its best time, and its variances averaged over the rounds' seeds. */
  private final class Way {
    private final Deal deal;
    private final Backend backend;
    private final int threads;
    private final double[] variance;
    private double seconds = Double.MAX_VALUE;

    Way(Deal deal, Backend backend, int threads) {
      this.deal = deal;
      this.backend = backend;
      this.threads = threads;
      variance = new double[deal.trade().tranches().size()];
    }

    void run(int seed) {
      try (Pricer pricer =
          Pricer.builder(deal.trade(), deal.market())
              .engine(Engine.MC)
              .backend(backend)
              .threads(threads)
              .paths(paths)
              .seed(seed)
              .build()) {
        long start = System.nanoTime();
        Result result = pricer.price();
        seconds = Math.min(seconds, (System.nanoTime() - start) / 1e9);
        Arrays.setAll(variance, t -> variance[t] + Math.pow(result.standardErrorBp(t), 2) / ROUNDS);
      }
    }
  }

  @Override
  public void run() {
    Deal deal = Deals.named(name);
    Way plain = new Way(deal, Backend.SCALAR, 1);
    Way vector = new Way(deal, Backend.SIMD, 1);
    Way two = new Way(deal, Backend.SIMD, 2);
    for (int seed = 0; seed < ROUNDS; seed++) {
      for (Way way : List.of(vector, plain, two)) {
        way.run(seed);
      }
    }
    TextTable table =
        new TextTable().row("Tranche", "Plain error bp", "Vector error bp", "Times sooner");
    for (int t = 0; t < plain.variance.length; t++) {
      table.row(
          Integer.toString(t + 1),
          TextTable.fixed(Math.sqrt(plain.variance[t]), 3),
          TextTable.fixed(Math.sqrt(vector.variance[t]), 3),
          TextTable.fixed(
              plain.variance[t] * plain.seconds / (vector.variance[t] * vector.seconds), 0));
    }
    System.out.printf(
        Locale.ROOT,
        "%sA path takes %.0f ns plain and %.0f ns on vectors. Two threads are %.2f times one.%n",
        table,
        1e9 * plain.seconds / paths,
        1e9 * vector.seconds / paths,
        vector.seconds / two.seconds);
  }
}
