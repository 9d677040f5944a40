package dev.cdo2.pricing;

import com.sun.management.ThreadMXBean;
import dev.cdo2.deal.MarketMoves;
import dev.cdo2.valuation.Valuation;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/** Works a pricer through every kind of update until the JIT compiler has nothing left to do. */
final class WarmUp {
  private static final long WINDOW_NANOS = 250_000_000;
  private static final long MOST_NANOS = 30_000_000_000L;

  /** Compilation shows only when it ends, so a pricer that still allocates gets longer. */
  private static final int QUIET_WINDOWS = 2;

  private static final int QUIET_WINDOWS_IF_ALLOCATING = 8;

  private final Pricer pricer;
  private final Valuation valuation;
  private final double[][] quotes;
  private final double[] zeroRates;
  private final MarketMoves moves;
  private final Result result;
  private int round;

  WarmUp(Pricer pricer, Valuation valuation) {
    this.pricer = pricer;
    this.valuation = valuation;
    quotes = valuation.market.quotes();
    zeroRates = valuation.market.zeroRates();
    moves = new MarketMoves(quotes, 0.3, false);
    result = pricer.price();
  }

  void run() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    if (compiler == null
        || !compiler.isCompilationTimeMonitoringSupported()
        || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)) {
      return;
    }
    try {
      long start = System.nanoTime();
      int quiet = 0;
      while (quiet < QUIET_WINDOWS_IF_ALLOCATING && System.nanoTime() - start < MOST_NANOS) {
        long compiled = compiler.getTotalCompilationTime();
        long allocated = threads.getCurrentThreadAllocatedBytes();
        long windowStart = System.nanoTime();
        do {
          exercise();
        } while (System.nanoTime() - windowStart < WINDOW_NANOS);
        boolean clean = threads.getCurrentThreadAllocatedBytes() == allocated;
        quiet = compiler.getTotalCompilationTime() - compiled <= 5 ? quiet + 1 : 0;
        if (clean && quiet >= QUIET_WINDOWS) {
          break;
        }
      }
    } finally {
      for (int name = 0; name < quotes.length; name++) {
        pricer.updateCurve(name, quotes[name]);
      }
    }
    pricer.price(result);
  }

  private void exercise() {
    moves.advance();
    for (int name = 0; name < quotes.length; name++) {
      pricer.updateCurve(name, moves.quotes(name));
    }
    pricer.price(result);
    int held = round++ % valuation.structure.names;
    int name = valuation.structure.marketIndex[held];
    pricer.updateCurve(name, quotes[name]);
    pricer.updateRecovery(name, valuation.market.recovery(name));
    pricer.updateBeta(name, valuation.market.portfolio.beta[held]);
    pricer.price(result);
    pricer.updateZeroRates(zeroRates);
    pricer.price(result);
  }
}
