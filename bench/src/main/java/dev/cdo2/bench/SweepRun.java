package dev.cdo2.bench;

import dev.cdo2.InvalidInputException;
import dev.cdo2.sweep.MixedDeal;
import dev.cdo2.sweep.Sweep;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the tests' sweep on many more seeds. */
@Command(
    name = "sweep",
    description =
        "Hold random deals that mix every feature to the scalar back end and to a ledger.")
final class SweepRun implements Callable<Integer> {
  @Option(names = "--from", description = "The first seed (default 0).")
  long from;

  @Option(names = "--seeds", description = "How many (default 1000).")
  long seeds = 1000;

  @Option(names = "--paths", description = "The ledger's paths (default 10000).")
  int paths = 10_000;

  @Override
  public Integer call() {
    Map<String, Integer> counts = new TreeMap<>(Map.of("wrong", 0, "refused", 0));
    for (long seed = from; seed < from + seeds; seed++) {
      MixedDeal deal = new MixedDeal(seed);
      try {
        Sweep sweep = new Sweep(deal);
        List<String> faults = sweep.faults(paths);
        faults.stream().findFirst().ifPresent(System.out::println);
        counts.merge("by " + sweep.result().engine(), 1, Integer::sum);
        counts.merge("with a ledger", deal.hasLedger() ? 1 : 0, Integer::sum);
        counts.merge("wrong", faults.isEmpty() ? 0 : 1, Integer::sum);
      } catch (InvalidInputException e) {
        System.out.println(deal + " is refused: " + e.getMessage());
        counts.merge("refused", 1, Integer::sum);
      }
    }
    System.out.println(seeds + " deals: " + counts);
    return counts.getOrDefault("wrong", 0) + counts.getOrDefault("refused", 0) == 0 ? 0 : 1;
  }
}
