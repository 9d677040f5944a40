package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.pricing.Pricer;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Jumps to default that each take a price, shared out among threads that have a pricer each. */
final class RepricedJumps {
  private final Map<Integer, double[]> byName = new ConcurrentHashMap<>();
  private final Queue<Integer> waiting = new ConcurrentLinkedQueue<>();
  private final int count;
  private final int tranches;

  private RepricedJumps(int[] names, int tranches) {
    Arrays.stream(names).forEach(waiting::add);
    count = names.length;
    this.tranches = tranches;
  }

  /**
   * By a name's position in the market, its jump for each tranche. The calling thread does its
   * other work, and then joins in on the pricer that it has.
   */
  static Map<Integer, double[]> of(
      Pricer own,
      Supplier<Pricer> another,
      int threads,
      int[] names,
      Runnable otherWork,
      DoubleConsumer progress) {
    RepricedJumps jumps = new RepricedJumps(names, own.price().trancheCount());
    try (ExecutorService pool = Executors.newCachedThreadPool()) {
      try {

        IntStream.range(1, Math.min(threads, names.length / 4))
            .forEach(_ -> pool.execute(() -> jumps.help(another)));
        otherWork.run();
        jumps.work(own, progress);
      } finally {
        jumps.waiting.clear();
      }
    }
    Arrays.stream(names)
        .filter(name -> !jumps.byName.containsKey(name))
        .forEach(jumps.waiting::add);
    jumps.work(own, progress);
    return jumps.byName;
  }

  private void help(Supplier<Pricer> another) {
    try (Pricer pricer = another.get()) {
      work(pricer, _ -> {});
    } catch (InvalidInputException _) {
      // The name is left undone, so the calling thread meets the same refusal and reports it.
    }
  }

  private void work(Pricer pricer, DoubleConsumer progress) {
    for (Integer next = waiting.poll(); next != null; next = waiting.poll()) {
      int name = next;
      byName.put(
          name,
          IntStream.range(0, tranches)
              .mapToDouble(t -> pricer.risk().jumpToDefault(t, name))
              .toArray());
      progress.accept((double) byName.size() / count);
    }
  }
}
