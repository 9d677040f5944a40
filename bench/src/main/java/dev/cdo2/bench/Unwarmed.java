package dev.cdo2.bench;

import com.sun.management.ThreadMXBean;
import dev.cdo2.io.text.TextTable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "unwarmed",
    description =
        "Use every engine in a random order, with no warmUp, until it allocates nothing; exit status 1 if one never does.")
final class Unwarmed implements Callable<Integer> {
  private static final long CLEAN_NANOS = 500_000_000;
  private static final long MOST_NANOS = 15_000_000_000L;

  @Option(names = "--seed", description = "For the order (default ${DEFAULT-VALUE}).")
  long seed = 1;

  @Override
  public Integer call() {
    List<String> jobs = new ArrayList<>();
    add(jobs, "exact", "hull-white-100", "index-125", "independent-100", "markdown-125");
    for (String engine : List.of("convolution", "nap", "nap-beta")) {
      add(
          jobs,
          engine,
          "market-225",
          "two-children",
          "kreinin-1340",
          "hull-white-100",
          "markdown-225");
    }
    for (String engine : List.of("mc", "amc", "lhp")) {
      add(jobs, engine, "index-125", "two-children", "markdown-225");
    }
    for (String engine : List.of("poisson", "normal", "inverse-gaussian")) {
      add(jobs, engine, "hull-white-100", "index-125");
    }
    Collections.shuffle(jobs, new Random(seed));
    TextTable table = new TextTable().row("Case and engine", "Seconds to 0 bytes");
    boolean all = true;
    for (String job : jobs) {
      OptionalDouble seconds = secondsToClean(job.split(" ", -1));
      table.row(job, seconds.isPresent() ? TextTable.fixed(seconds.getAsDouble(), 1) : "never");
      all &= seconds.isPresent();
    }
    System.out.print(table);
    return all ? 0 : 1;
  }

  private static void add(List<String> jobs, String engine, String... cases) {
    Arrays.stream(cases).forEach(name -> jobs.add(name + " " + engine));
  }

  private static OptionalDouble secondsToClean(String[] job) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (MovingPricer pricer = new MovingPricer(Deals.named(job[0]), job[1], "simd")) {
      long start = System.nanoTime();
      long allocatedAt = start;
      while (System.nanoTime() - allocatedAt < CLEAN_NANOS) {
        if (allocatedAt - start > MOST_NANOS) {
          return OptionalDouble.empty();
        }
        long before = threads.getCurrentThreadAllocatedBytes();
        pricer.everyName();
        allocatedAt =
            threads.getCurrentThreadAllocatedBytes() > before ? System.nanoTime() : allocatedAt;
      }
      return OptionalDouble.of((allocatedAt - start) / 1e9);
    }
  }
}
