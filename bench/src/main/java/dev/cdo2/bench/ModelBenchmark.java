package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Result;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Whole prices on vectors: the convolution engine, and each engine as recoveries become stochastic
 * or unrounded, and the desk cases under their own models.
 */
@State(Scope.Thread)
public class ModelBenchmark {
  @Param({
    "market-225 convolution fixed",
    "dense-1400 convolution fixed",
    "wide-40 convolution fixed",
    "kreinin-1340 convolution fixed",
    "market-225 convolution stochastic",
    "market-225 nap-beta stochastic",
    "market-225 mc stochastic",
    "index-125 exact stochastic",
    "index-125 exact unrounded",
    "desk-squared-mapped convolution own",
    "desk-squared-krekel convolution own",
    "desk-sectors exact own",
    "desk-t-copula exact own",
    "desk-double-t exact own",
    "desk-long-short exact own",
    "desk-squared-sectors convolution own",
    "desk-squared-double-t convolution own",
    "desk-squared-long-short convolution own"
  })
  public String job;

  private MovingPricer pricer;

  @Setup
  public void open() {
    String[] words = job.split(" ", -1);
    Deal deal = Deals.named(words[0]);
    SplittableRandom random = new SplittableRandom(1);
    Market market =
        deal.market().toBuilder(
                credit ->
                    words[2].equals("unrounded")
                        ? credit.withRecovery(credit.recovery() + random.nextDouble(-0.05, 0.05))
                        : credit)
            .stochasticRecovery(words[2].equals("stochastic") ? 0 : 1)
            .build();
    pricer =
        new MovingPricer(
            words[2].equals("own") ? deal : new Deal(deal.trade(), market, List.of()),
            words[1],
            "simd");
    pricer.pricer.warmUp();
  }

  @TearDown
  public void close() {
    pricer.close();
  }

  @Benchmark
  public Result everyName() {
    return pricer.everyName();
  }
}
