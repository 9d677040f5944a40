package dev.cdo2.bench;

import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Risk;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Risk on one tranche, with every curve moved first, beside a price in the same JVM. */
@State(Scope.Thread)
public class RiskBenchmark {
  private static final int TRANCHE = 1;

  @Param({"market-225 convolution", "dense-1400 nap", "index-125 exact", "desk-index exact"})
  public String job;

  private MovingPricer pricer;
  private Risk risk;

  @Setup
  public void open() {
    String[] words = job.split(" ", -1);
    pricer = new MovingPricer(Deals.named(words[0]), words[1], "simd");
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
  public double everyCs01() {
    pricer.everyName();
    double sum = 0;
    for (int name = 0; name < pricer.moves.names(); name++) {
      sum += risk.cs01(TRANCHE, name);
    }
    return sum;
  }

  @Benchmark
  public double everyJump() {
    pricer.everyName();
    double sum = 0;
    for (int name = 0; name < pricer.moves.names(); name++) {
      sum += risk.jumpToDefault(TRANCHE, name);
    }
    return sum;
  }
}
