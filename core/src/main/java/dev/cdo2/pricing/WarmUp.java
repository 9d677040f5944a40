package dev.cdo2.pricing;

import com.sun.management.ThreadMXBean;
import dev.cdo2.Engine;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.valuation.Valuation;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Exercises some pricers, and {@link Rehearsal}s beside them, until none allocates. */
final class WarmUp {
  private static final long TURN_NANOS = 40_000_000;
  private static final long MOST_NANOS = 30_000_000_000L;
  private static final int CLEAN_WINDOWS = 3;

  /**
   * Some engines and models always allocate, and are warm when the compiler has been all but idle
   * for this long.
   */
  private static final long QUIET_NANOS = 1_500_000_000;

  private static final int QUIET_MILLIS = 30;

  private WarmUp() {}

  /** The pricers share one market. */
  static void run(List<Pricer> pricers) {

    Map<List<?>, Supplier<Pricer>> kinds = new LinkedHashMap<>();
    for (Pricer pricer : pricers) {
      Valuation valuation = pricer.valuation;
      Engine engine = valuation.engine();
      boolean plain = valuation.payoff().layers.length == 1 || engine == Engine.EXACT;
      // A recovery tick can take a pool off its lattice, and the recursion then has other kernels.
      for (boolean odd :
          engine == Engine.EXACT || engine == Engine.CONVOLUTION
              ? List.of(false, true)
              : List.of(false)) {
        kinds.putIfAbsent(
            List.of(
                engine,
                valuation.backend(),
                RecoveryModel.of(valuation.marks().market()),
                plain,
                odd,
                pricer.risk != null),
            () -> rehearsal(pricer, plain, odd));
      }
    }
    List<Pricer> rehearsals =
        Resources.openAll(List.copyOf(kinds.values()), Supplier::get, Pricer::close);
    try {
      WarmUpDriver own = new WarmUpDriver(pricers);
      try {
        untilClean(
            Stream.concat(
                    rehearsals.stream().map(each -> new WarmUpDriver(List.of(each))),
                    Stream.of(own))
                .toArray(WarmUpDriver[]::new));
      } finally {
        own.restore();
      }
    } finally {
      rehearsals.forEach(Pricer::close);
    }
  }

  private static Pricer rehearsal(Pricer pricer, boolean plain, boolean odd) {
    Valuation valuation = pricer.valuation;
    Pricer rehearsal =
        Pricer.builder(
                Rehearsal.trade(plain, odd),
                Rehearsal.market(RecoveryModel.of(valuation.marks().market()), odd))
            .engine(valuation.engine())
            .backend(valuation.backend())
            .paths(1)
            .build();
    rehearsal.updateDefault(Rehearsal.DEFAULTING, 0.5);
    if (pricer.risk != null) {
      rehearsal.risk();
    }
    return rehearsal;
  }

  private static void untilClean(WarmUpDriver[] drivers) {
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
    for (long now = start;
        clean < CLEAN_WINDOWS && now - quietFrom < QUIET_NANOS && now - start < MOST_NANOS;
        now = System.nanoTime()) {
      long allocated = threads.getCurrentThreadAllocatedBytes();
      for (WarmUpDriver driver : drivers) {
        driver.runFor(TURN_NANOS);
      }
      clean = threads.getCurrentThreadAllocatedBytes() == allocated ? clean + 1 : 0;
      if (compiler.getTotalCompilationTime() - compiled > QUIET_MILLIS) {
        compiled = compiler.getTotalCompilationTime();
        quietFrom = System.nanoTime();
      }
    }
  }
}
