package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.Traceable;
import dev.cdo2.factor.Panel;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.Place;
import dev.cdo2.valuation.Settings;
import dev.cdo2.valuation.Valuation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a golden record. Only the scalar reference ever does. */
public final class Recorder {
  private static final int MOST_VALUES = 48;

  /** Sampling runs to a fixed count, so that the reference repeats itself exactly. */
  private static final long MC_PATHS = 196_608;

  private static final long OTHER_PATHS = 1536;

  private Recorder() {}

  public static Golden record(Path dealFile, Engine engine) {
    return record(dealFile, Deal.read(dealFile), engine);
  }

  static Golden record(Path dealFile, Deal deal, Engine engine) {
    try (Valuation valuation = open(dealFile, deal, engine, Backend.SCALAR)) {
      List<double[]> panels = new ArrayList<>();
      List<Golden.Probe> probes = new ArrayList<>();
      valuation.compute();
      if (valuation.lossEngine() instanceof IntegratedLoss integrated) {
        panels.addAll(integrated.edges());
        if (integrated.conditional() instanceof Traceable method) {
          IntStream.of(panels.size() / 4, panels.size() - 1)
              .distinct()
              .forEach(date -> probes.add(probe(method, date, panels.get(date))));
        }
      }
      return new Golden(dealFile, valuation.engine(), results(valuation), panels, probes);
    }
  }

  static Valuation open(Path dealFile, Deal deal, Engine engine, Backend backend) {
    Settings settings = new Settings();
    settings.engine = engine;
    settings.backend = backend;
    settings.paths = engine == Engine.MC ? MC_PATHS : OTHER_PATHS;
    Place place = dealFile::toString;
    return place.check(() -> new Valuation(deal.trade(), deal.market(), settings));
  }

  static List<Golden.Priced> results(Valuation valuation) {
    int count = valuation.structure.tranches;
    double[] losses = valuation.table();
    return IntStream.range(0, count)
        .mapToObj(
            t -> {
              valuation.legs.value(t, losses);
              return new Golden.Priced(
                  valuation.legs.parSpreadBp(),
                  valuation.losses.standardErrorBp[t],
                  valuation.legs.protection(),
                  valuation.legs.annuity(),
                  IntStream.range(0, valuation.market.times.length)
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
  private static Traceable.Step thinned(Traceable.Step step) {
    double[] values = step.values();
    int stride = Math.max(1, Math.ceilDiv(values.length, MOST_VALUES));
    return new Traceable.Step(
        step.name(),
        step.scale(),
        IntStream.iterate(0, i -> i < values.length, i -> i + stride)
            .mapToDouble(i -> values[i])
            .toArray());
  }
}
