package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Trade;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "steps",
    description =
        "Time Krekel's recovery against the marked-down one, and large pools of loans against the normal engine.")
final class StepLosses implements Callable<Integer> {
  private static final List<Double> PROBABILITIES = List.of(0.002, 0.004, 0.007, 0.015, 0.03, 0.06);

  @Option(
      names = "--loans",
      split = ",",
      description = "The sizes of the pools (default ${DEFAULT-VALUE}).")
  int[] sizes = {12_500, 25_000, 50_000, 100_000};

  @Override
  public Integer call() {
    try (MovingPricer markedDown = new MovingPricer(Deals.named("desk-index"), "auto", "simd");
        MovingPricer krekel = new MovingPricer(Deals.named("desk-index-krekel"), "auto", "simd")) {
      markedDown.pricer.warmUp();
      krekel.pricer.warmUp();
      double[] micros = Turns.micros(markedDown::everyName, krekel::everyName);
      System.out.printf(
          Locale.ROOT,
          "desk-index takes %.0f us, and desk-index-krekel %.0f us: %.2f times as long, with %d bytes.%n%n",
          micros[0],
          micros[1],
          micros[1] / micros[0],
          Turns.bytes(krekel::everyName, 20));
    }
    TextTable table =
        new TextTable()
            .row(
                "Loans",
                "Repaid",
                "Engine",
                "Stated error %",
                "ms",
                "Times normal",
                "First price, times normal",
                "Heap MB");
    for (boolean repaid : new boolean[] {false, true}) {
      for (int size : sizes) {
        compare(table, pool(size, repaid));
      }
    }
    System.out.print(table);
    return 0;
  }

  private static void compare(TextTable table, Deal deal) {
    double[] first = {Double.MAX_VALUE, Double.MAX_VALUE};
    double[] later = first.clone();
    long bytes = 0;
    Result result = null;
    for (int turn = 0; turn < 4; turn++) {
      long before = heap();
      long start = System.nanoTime();
      try (MovingPricer pricer =
          new MovingPricer(deal, turn % 2 == 0 ? "normal" : "auto", "simd")) {
        long opened = System.nanoTime();
        result = pricer.everyName();
        later[turn % 2] = Math.min(later[turn % 2], (double) (System.nanoTime() - opened));
        first[turn % 2] = Math.min(first[turn % 2], (double) (opened - start));
        bytes = heap() - before;
      }
    }
    table.row(
        TextTable.fixed(deal.market().credits().size(), 0),
        deal.trade().loans().isEmpty() ? "no" : "yes",
        Objects.requireNonNull(result).engine().toString(),
        TextTable.fixed(100 * result.errorBound(), 3),
        TextTable.fixed(later[1] / 1e6, 0),
        TextTable.fixed(later[1] / later[0], 2),
        TextTable.fixed(first[1] / first[0], 2),
        TextTable.fixed(bytes / 1e6, 0));
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Like {@code loans-3000}, with five loans that are each 0.4% of the pool. */
  private static Deal pool(int size, boolean repaid) {
    SplittableRandom random = new SplittableRandom(1);
    Trade model = Deals.named("loans-3000").trade();
    Market.Builder market =
        Market.builder(DiscountCurve.flat(0.038)).correlation(new Correlation.Flat(0.2));
    Trade.Builder trade =
        Trade.builder(model.schedule()).legs(model.legs()).recoveryWritesDown(true);
    model.tranches().forEach(trade::tranche);
    for (int i = 0; i < size; i++) {
      double years = random.nextDouble(0.5, 7);
      market.credit(
          Credit.of(
              "L" + i,
              CreditCurve.ofHazard(PROBABILITIES.get(random.nextInt(PROBABILITIES.size()))),
              random.nextInt(30, 81) / 100.0));
      trade.notional("P", "L" + i, i < 5 ? 0.0066 * size : Math.exp(random.nextGaussian()));
      if (repaid) {
        trade.loans(
            "L" + i, List.of(random.nextBoolean() ? Loan.bullet(1, years) : Loan.linear(1, years)));
      }
    }
    return new Deal(trade.build(), market.build(), List.of());
  }
}
