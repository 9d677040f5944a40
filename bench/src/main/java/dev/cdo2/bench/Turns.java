package dev.cdo2.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Times several jobs in turns, so that whatever else the machine does falls on all alike. */
final class Turns {
  private static final int WARM_ROUNDS = 8;
  private static final int ROUNDS = 10;
  private static final long TURN_NANOS = 200_000_000;

  private Turns() {}

  /** Each job's mean time in its quickest turn. */
  static double[] micros(Runnable... jobs) {
    double[] least = new double[jobs.length];
    Arrays.fill(least, Double.MAX_VALUE);
    for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
      for (int j = 0; j < jobs.length; j++) {
        long start = System.nanoTime();
        int runs = 0;
        for (; System.nanoTime() - start < TURN_NANOS; runs++) {
          jobs[j].run();
        }
        least[j] =
            round < 0 ? least[j] : Math.min(least[j], (System.nanoTime() - start) / 1e3 / runs);
      }
    }
    return least;
  }

  /** What a warm job allocates in so many runs. */
  static long bytes(Runnable job, int runs) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int run = 0; run < runs; run++) {
      job.run();
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
