package dev.cdo2.pricing;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Engine;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Trade;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/**
 * Exercises a pricer, and a {@link Rehearsal} beside it, until neither allocates.
 */
final class WarmUp {
  private static final long TURN_NANOS = 40_000_000;
private static final long MOST_NANOS = 30_000_000_000L;
private static final int CLEAN_WINDOWS = 3;

/** Some engines and models always allocate, and are warm when the compiler has been all but idle for this long. */
private static final long QUIET_NANOS = 1_500_000_000;
private static final int QUIET_MILLIS = 30;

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
      rehearsal.updateDefault(Rehearsal.DEFAULTING, 0.5);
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
    long quietFrom = start;
long compiled = compiler.getTotalCompilationTime();
int clean = 0;
for (long now = start; clean < CLEAN_WINDOWS && now - quietFrom < QUIET_NANOS && now - start < MOST_NANOS; now = System.nanoTime()) {
long allocated = threads.getCurrentThreadAllocatedBytes();
rehearsal.runFor(TURN_NANOS);
own.runFor(TURN_NANOS);
clean = threads.getCurrentThreadAllocatedBytes() == allocated ? clean + 1 : 0;
if (compiler.getTotalCompilationTime() - compiled > QUIET_MILLIS) {
compiled = compiler.getTotalCompilationTime();
quietFrom = System.nanoTime();
}}
  }
}
