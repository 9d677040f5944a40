package dev.cdo2.bench;

import com.sun.management.ThreadMXBean;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Result;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "soak",
    description =
        "Tick six deals in one JVM under Epsilon GC, then open and close many pricers; exit status 1 on drift, a leak, or any allocation but a new warning's.")
final class Soak implements Callable<Integer> {
  private static final List<String> DEALS =
      List.of("market-225", "dense-1400", "kreinin-1340", "wide-40");

  @Option(
      names = "--ticks",
      description = "On the first deal, each followed by a price (default ${DEFAULT-VALUE}).")
  int ticks = 1_000_000;

  @Override
  public Integer call() {
    List<MovingPricer> pricers =
        DEALS.stream().map(name -> new MovingPricer(Deals.named(name), "nap", "simd")).toList();
    MovingPricer[] all = pricers.toArray(MovingPricer[]::new);
    MovingPricer[] indexed =
        Stream.of(Desk.scaled("desk-index", 2), Desk.mapped("desk-bespoke"))
            .map(deal -> new MovingPricer(deal, "auto", "simd"))
            .toArray(MovingPricer[]::new);
    Stream.of(all, indexed).flatMap(Arrays::stream).forEach(each -> each.pricer.warmUp());
    // The first round lets the JVM link and compile the loop itself.
    Loop loop = new Loop();
    loop.run(all, indexed, 20_000);
    loop.run(all, indexed, ticks);
    double drift = drift(all[0]);
    Stream.of(all, indexed).flatMap(Arrays::stream).forEach(MovingPricer::close);
    long leaked = leak();
    System.out.printf(
        Locale.ROOT,
        "%,d ticks: %d bytes allocated, %.1e from a fresh pricer%nApart from those, %d prices that gave a warning for the first time: %d bytes%n10,000 pricers opened and closed: %d bytes kept%n",
        ticks,
        loop.allocated,
        drift,
        loop.changedWarnings,
        loop.ofWarnings,
        leaked);
    return loop.allocated == 0 && drift <= 1e-4 && leaked <= 0 ? 0 : 1;
  }

  /**
   * In a class without text: when C2 first compiles a method, the JVM allocates all its class's
   * strings.
   */
  private static final class Loop {
    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private long allocated;

    /** A moving skew can change what its warning of arbitrage says, and new text is allocated. */
    private long ofWarnings;

    private int changedWarnings;
    private long bookkeeping;

    /** Each pricer with each list of warnings that it has changed to. */
    private final Set<List<?>> seen = new HashSet<>();

    void run(MovingPricer[] pricers, MovingPricer[] indexed, int count) {
      ofWarnings = 0;
      bookkeeping = 0;
      changedWarnings = 0;
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int tick = 0; tick < count; tick++) {
        pricers[0].oneName();
        if (tick % 200 == 0) {
          MovingPricer other = pricers[1 + tick / 200 % (pricers.length - 1)];
          other.everyName();
          other.oneName();
          MovingPricer underIndex = indexed[tick / 200 % indexed.length];
          watch(underIndex, MovingPricer::indexLevels);
          watch(underIndex, MovingPricer::correlations);
          watch(underIndex, MovingPricer::oneName);
        }
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before - ofWarnings - bookkeeping;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the contents would allocate.
    private void watch(MovingPricer pricer, Function<MovingPricer, Result> tick) {
      List<String> warnings = pricer.warnings();
      long before = threads.getCurrentThreadAllocatedBytes();
      List<String> now = tick.apply(pricer).warnings();
      if (now != warnings) {
        long priced = threads.getCurrentThreadAllocatedBytes();
        boolean isNew = seen.add(List.of(pricer, now));
        // Keeping that record is the soak's own work.
        bookkeeping += threads.getCurrentThreadAllocatedBytes() - priced;
        ofWarnings += isNew ? priced - before : 0;
        changedWarnings += isNew ? 1 : 0;
      }
    }
  }

  /** Gives every name its first curve back, one tick at a time, and compares with a new pricer. */
  private static double drift(MovingPricer ticked) {
    Deal deal = Deals.named(DEALS.getFirst());
    Result result = ticked.pricer.price();
    for (int name = 0; name < ticked.moves.names(); name++) {
      ticked.pricer.updateCurve(name, deal.market().credits().get(name).curve().quotes());
      ticked.pricer.price(result);
    }
    try (MovingPricer fresh = new MovingPricer(deal, "nap", "simd")) {
      Result expected = fresh.pricer.price();
      return IntStream.range(0, result.trancheCount())
          .mapToDouble(t -> Math.abs(result.parSpreadBp(t) / expected.parSpreadBp(t) - 1))
          .max()
          .orElseThrow();
    }
  }

  private static long leak() {
    Deal deal = Deals.sized(20, 3, 5);
    long before = NativeMemory.bytes();
    for (int i = 0; i < 10_000; i++) {
      new MovingPricer(deal, "nap-beta", "simd").close();
    }
    return NativeMemory.bytes() - before;
  }
}
