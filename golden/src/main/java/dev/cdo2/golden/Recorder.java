package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a golden record. Only the scalar reference ever does. */
final class Recorder {
  private static final int MOST_VALUES = 48;

  /** Sampling runs to a fixed count, so that the reference repeats itself exactly. */
  private static final long MC_PATHS = 196_608;

  private static final long OTHER_PATHS = 1536;

  private Recorder() {}

  static Golden record(Source source, Deal deal, Engine engine) {
    try (Valuation valuation =
        open(source, deal, engine, Backend.SCALAR, FactorIntegral.DEFAULT_TOLERANCE)) {
      List<double[]> panels = new ArrayList<>();
      List<Golden.Probe> probes = new ArrayList<>();
      List<Golden.Priced> asRun = results(valuation);
      for (IntegratedLoss integrated : valuation.lossEngine().integral().stream().toList()) {
        panels.addAll(integrated.edges());
        valuation.pin(panels);
        // A skew's laws are finer on pinned panels, and the probes read them.
        var _ = valuation.losses();
        if (integrated.conditional() instanceof Traceable method) {
          IntStream.of(panels.size() / 4, panels.size() - 1)
              .distinct()
              .forEach(date -> probes.add(probe(method, date, panels.get(date))));
        }
      }
      List<Golden.Priced> pinned = results(valuation);
      List<Golden.Priced> tranches =
          IntStream.range(0, pinned.size())
              .mapToObj(t -> pinned.get(t).withSpread(asRun.get(t).parSpreadBp()))
              .toList();
      return new Golden(
          Golden.REVISION, source, valuation.engine(), tranches, panels, probes, UserFigures.NONE);
    }
  }

  static Valuation open(
      Source source, Deal deal, Engine engine, Backend backend, double tolerance) {
    Settings settings =
        Settings.DEFAULT
            .withTolerances(tolerance, Settings.DEFAULT.tolerance())
            .withEngine(engine, backend)
            .withSampling(engine == Engine.MC ? MC_PATHS : OTHER_PATHS, 1, 1);
    return source.place().check(() -> new Valuation(deal.trade(), deal.market(), settings));
  }

  static List<Golden.Priced> results(Valuation valuation) {
    int count = valuation.payoff().tranches;
    double[] losses = valuation.losses().expected;
    return IntStream.range(0, count)
        .mapToObj(
            t -> {
              Legs legs = valuation.legs(t, losses, new Legs());
              return new Golden.Priced(
                  legs.parSpreadBp(),
                  valuation.losses().standardErrorBp[t],
                  legs.protection(),
                  legs.annuity(),
                  IntStream.range(0, valuation.market().schedule.times.length)
                      .mapToDouble(date -> losses[date * count + t])
                      .toArray());
            })
        .toList();
  }

  /** Probes the middle of the narrowest panel, where the loss changes fastest. */
  private static Golden.Probe probe(Traceable method, int date, double[] edges) {
    int panel =
        IntStream.range(1, edges.length)
            .boxed()
            .min(Comparator.comparingDouble(e -> edges[e] - edges[e - 1]))
            .orElseThrow();
    return probe(method, date, edges[panel - 1], edges[panel], Panel.NODES / 2);
  }

  static Golden.Probe probe(Traceable method, int date, double low, double high, int node) {
    return new Golden.Probe(
        date,
        low,
        high,
        node,
        method.trace(date, low, high, node).stream().map(Recorder::thinned).toList());
  }

  /** Keeps a file short enough to review: every n-th value of a long step. */
  private static Step thinned(Step step) {
    double[] values = step.values();
    int stride = Math.max(1, Math.ceilDiv(values.length, MOST_VALUES));
    return new Step(
        step.name(),
        step.scale(),
        IntStream.iterate(0, i -> i < values.length, i -> i + stride)
            .mapToDouble(i -> values[i])
            .toArray());
  }
}
