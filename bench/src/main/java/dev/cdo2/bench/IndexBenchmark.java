package dev.cdo2.bench;

import dev.cdo2.pricing.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A tick under an index, and a price. */
@State(Scope.Thread)
public class IndexBenchmark {
  @Param({"desk-index", "desk-bespoke"})
  public String deal;

  private MovingPricer pricer;

  @Setup
  public void open() {
    pricer =
        new MovingPricer(
            deal.equals("desk-index") ? Desk.scaled(deal, 2) : Desk.mapped(deal), "auto", "simd");
    pricer.pricer.warmUp();
  }

  @TearDown
  public void close() {
    pricer.close();
  }

  @Benchmark
  public Result levels() {
    return pricer.indexLevels();
  }

  @Benchmark
  public Result correlations() {
    return pricer.correlations();
  }

  @Benchmark
  public Result oneName() {
    return pricer.oneName();
  }
}
