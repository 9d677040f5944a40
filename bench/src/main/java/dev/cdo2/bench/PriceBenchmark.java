package dev.cdo2.bench;

import dev.cdo2.pricing.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Whole prices of every tranche, updates included. */
public class PriceBenchmark {
  /** A warm pricer for one deal, engine and back end. */
  @State(Scope.Thread)
  public static class Job {
    @Param({
      "desk-index exact",
      "desk-index-krekel exact",
      "desk-high-yield exact",
      "desk-bespoke exact",
      "desk-index-mixture exact",
      "desk-index-fixed exact",
      "desk-squared convolution",
      "desk-squared nap-beta",
      "desk-squared-mixture convolution",
      "desk-squared-skew convolution",
      "market-225 nap",
      "dense-1400 nap",
      "wide-40 nap",
      "kreinin-1340 nap",
      "market-225 nap-beta",
      "dense-1400 nap-beta",
      "wide-40 nap-beta",
      "kreinin-1340 nap-beta",
      "market-225 mc",
      "market-225 amc",
      "hull-white-100 exact",
      "index-125 exact",
      "index-125 poisson",
      "index-125 normal",
      "index-125 lhp"
    })
    public String job;

    @Param({"simd", "scalar"})
    public String backend;

    MovingPricer pricer;

    @Setup
    public void open() {
      String[] words = job.split(" ", -1);
      pricer = new MovingPricer(Deals.named(words[0]), words[1], backend);
      if (backend.equals("simd")) {
        pricer.pricer.warmUp();
      }
    }

    @TearDown
    public void close() {
      pricer.close();
    }
  }

  @Benchmark
  public Result everyName(Job job) {
    return job.pricer.everyName();
  }
}
