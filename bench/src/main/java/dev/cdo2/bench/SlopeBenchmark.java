package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The slope for a tick of every quote, level and base correlation, beside a price in the same JVM.
 */
@State(Scope.Thread)
public class SlopeBenchmark {
  private MovingPricer pricer;
  private Risk risk;
  private int tranches;

  @Setup
  public void open() {
    Deal deal = Deals.named("desk-squared-mapped");
    tranches = deal.trade().tranches().size();
    pricer = new MovingPricer(deal, "convolution", "simd");
    risk = pricer.pricer.risk();
    pricer.pricer.warmUp();
  }

  @TearDown
  public void close() {
    pricer.close();
  }

  @Benchmark
  public Result price() {
    return pricer.everyName();
  }

  /** The price is part of it. */
  @Benchmark
  public double oneTranche() {
    pricer.everyName();
    return slopes(0);
  }

  @Benchmark
  public double everyTranche() {
    pricer.everyName();
    double sum = 0;
    for (int tranche = 0; tranche < tranches; tranche++) {
      sum += slopes(tranche);
    }
    return sum;
  }

  private double slopes(int tranche) {
    double sum = risk.indexDv01(tranche, "IG", 0) + risk.baseCorrelationSlope(tranche, 0);
    for (int name = 0; name < pricer.moves.names(); name++) {
      sum += risk.remappedCs01(tranche, name);
    }
    return sum;
  }
}
