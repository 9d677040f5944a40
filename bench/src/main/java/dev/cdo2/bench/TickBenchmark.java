package dev.cdo2.bench;

import dev.cdo2.pricing.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One name's update and a price. */
@State(Scope.Thread)
public class TickBenchmark {
  @Param({"dense-1400", "market-225", "wide-40"})
  public String deal;

  private MovingPricer pricer;

  @Setup
  public void open() {
    pricer = new MovingPricer(Deals.named(deal), "nap", "simd");
    pricer.pricer.warmUp();
  }

  @TearDown
  public void close() {
    pricer.close();
  }

  @Benchmark
  public Result oneName() {
    return pricer.oneName();
  }
}
