package dev.cdo2.pricing;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Engine;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Trade;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/**
 * Exercises a pricer, and a {@link Rehearsal} beside it, until the JIT compiler has nothing to do.
 */
final class WarmUp {
  private static final long TURN_NANOS = 125_000_000;
  private static final long MOST_NANOS = 30_000_000_000L;
  private static final int QUIET_MILLIS = 10;
  private static final int QUIET_WINDOWS = 2;

  /** Compilation shows only when it ends, so a pricer that still allocates gets longer. */
  private static final int QUIET_WINDOWS_IF_ALLOCATING = 8;

  private WarmUp() {}

  static void run(Pricer pricer) {
    Valuation valuation = pricer.valuation;
    Trade trade =
        Rehearsal.trade(
            valuation.payoff().layers.length == 1 || valuation.engine() == Engine.EXACT);
    try (Pricer rehearsal =
        Pricer.builder(trade, Rehearsal.market())
            .engine(valuation.engine())
            .backend(valuation.backend())
            .paths(1)
            .build()) {
      if (pricer.risk != null) {
        rehearsal.risk();
      }
      WarmUpDriver own = new WarmUpDriver(pricer);
      try {
        untilQuiet(own, new WarmUpDriver(rehearsal));
      } finally {
        own.restore();
      }
    }
  }

  private static void untilQuiet(WarmUpDriver own, WarmUpDriver rehearsal) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    if (compiler == null
        || !compiler.isCompilationTimeMonitoringSupported()
        || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)) {
      return;
    }
    long start = System.nanoTime();
    int quiet = 0;
    while (quiet < QUIET_WINDOWS_IF_ALLOCATING && System.nanoTime() - start < MOST_NANOS) {
      long compiled = compiler.getTotalCompilationTime();
      long allocated = threads.getCurrentThreadAllocatedBytes();
      rehearsal.runFor(TURN_NANOS);
      own.runFor(TURN_NANOS);
      boolean clean = threads.getCurrentThreadAllocatedBytes() == allocated;
      quiet = compiler.getTotalCompilationTime() - compiled <= QUIET_MILLIS ? quiet + 1 : 0;
      if (clean && quiet >= QUIET_WINDOWS) {
        return;
      }
    }
  }
}
