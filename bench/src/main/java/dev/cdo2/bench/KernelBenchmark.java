package dev.cdo2.bench;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.reference.ReferenceNap;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Each step of NAP on the 16 nodes of one panel, as a vector kernel and in the scalar reference.
 */
@State(Scope.Thread)
public class KernelBenchmark {
  @Param({"dense-1400", "wide-40"})
  public String deal;

  private Valuation valuation;
  private VectorSteps vector;
  private ReferenceNap scalar;

  static Valuation valuation(String name) {
    Deal deal = Deals.named(name);
    Settings settings = Settings.DEFAULT.withEngine(Engine.NAP, Backend.AUTO);
    return new Valuation(deal.trade(), deal.market(), settings);
  }

  @Setup
  public void open() {
    valuation = valuation(deal);
    vector = new VectorSteps(valuation);
    scalar = new ReferenceNap(valuation.payoff(), valuation.market().model, ParentLaw.NORMAL);
    scalar.refresh();
    probabilitiesScalar();
    scalar.poolMoments();
  }

  @TearDown
  public void close() {
    vector.close();
    valuation.close();
  }

  @Benchmark
  public void probabilities() {
    vector.probabilities();
  }

  @Benchmark
  public void probabilitiesScalar() {
    for (int node = 0; node < Panel.NODES; node++) {
      scalar.probabilities(
          valuation.market().schedule.times.length - 1,
          Panel.node(node, VectorSteps.LOW, VectorSteps.HIGH));
    }
  }

  @Benchmark
  public void poolMoments() {
    vector.poolMoments();
  }

  @Benchmark
  public void poolMomentsScalar() {
    for (int node = 0; node < Panel.NODES; node++) {
      scalar.poolMoments();
    }
  }

  @Benchmark
  public void interpolation() {
    vector.interpolation();
  }

  @Benchmark
  public void childMoments() {
    vector.children.run();
  }

  @Benchmark
  public void childMomentsScalar() {
    for (int node = 0; node < Panel.NODES; node++) {
      scalar.childMeans();
    }
  }

  @Benchmark
  public void childCovariances() {
    vector.parent.run();
  }

  @Benchmark
  public void childCovariancesScalar() {
    for (int node = 0; node < Panel.NODES; node++) {
      scalar.childCovariances();
    }
  }
}
