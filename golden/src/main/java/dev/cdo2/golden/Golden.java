package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.text.Destination;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What the scalar reference said about one deal under one engine.
 *
 * @param revision of the methods that made it; a file without the key is of revision 1
 * @param panels for each date, the edges of the factor integral's panels; empty for a simulation
 * @param probes every step's values at a few factor nodes
 */
@SuppressWarnings("ArrayRecordComponent")
record Golden(
    int revision,
    Source source,
    Engine engine,
    List<Priced> tranches,
    List<double[]> panels,
    List<Probe> probes,
    UserFigures figures) {
  private static final int FORMAT = 1;

  /** The revision that {@link Recorder} writes. */
  static final int REVISION = 3;

  /**
   * One parent tranche's results: its spread as a user gets it, and the rest on the recorded
   * panels.
   */
  record Priced(
      double parSpreadBp,
      double standardErrorBp,
      double protectionLeg,
      double riskyAnnuity,
      double[] expectedLoss) {
    Priced withSpread(double spreadBp) {
      return new Priced(spreadBp, standardErrorBp, protectionLeg, riskyAnnuity, expectedLoss);
    }
  }

  /** The steps at one node of the panel from low to high, on one date; long steps are thinned. */
  record Probe(int date, double low, double high, int node, List<Step> steps) {}

  Golden with(UserFigures more) {
    return new Golden(revision, source, engine, tranches, panels, probes, more);
  }

  static Golden read(Path file) {
    Json json = Json.read(file);
    if (json.get("golden").integer() != FORMAT) {
      throw json.get("golden")
          .error("this release reads golden files of format " + FORMAT + "; use a later release");
    }
    json.only(
        "golden",
        "revision",
        "deal",
        "trade",
        "engine",
        "tranches",
        "panels",
        "probes",
        "auto",
        "risk");
    return new Golden(
        json.find("revision").map(Json::integer).orElse(1),
        new Source(json.get("deal").asPath(), json.find("trade").map(Json::text).orElse("")),
        json.get("engine").choice("engine", Engine.values()),
        json.get("tranches").items().stream().map(Golden::priced).toList(),
        json.get("panels").items().stream().map(Golden::edges).toList(),
        json.get("probes").items().stream()
            .map(probe -> probe(probe, json.get("panels").items().size()))
            .toList(),
        new UserFigures(
            json.find("auto").map(Golden::steps).orElse(List.of()),
            json.find("risk").map(Golden::steps).orElse(List.of())));
  }

  private static Priced priced(Json json) {
    json.only("parSpreadBp", "standardErrorBp", "protectionLeg", "riskyAnnuity", "expectedLoss");
    return new Priced(
        json.get("parSpreadBp").number(),
        json.find("standardErrorBp").map(Json::number).orElse(0.0),
        json.get("protectionLeg").number(),
        json.get("riskyAnnuity").number(),
        json.get("expectedLoss").numbers());
  }

  private static double[] edges(Json json) {
    double[] edges = json.numbers();
    if (edges.length < 2
        || IntStream.range(1, edges.length).anyMatch(e -> edges[e] <= edges[e - 1])) {
      throw json.error("panel edges must rise; record the file again");
    }
    return edges;
  }

  private static Probe probe(Json json, int dates) {
    json.only("date", "panel", "node", "factor", "steps");
    double[] panel = edges(json.get("panel"));
    int date = json.get("date").integer();
    int node = json.get("node").integer();
    if (date < 0 || date >= dates || node < 0 || node >= Panel.NODES) {
      throw json.error("there is no such date or node; record the file again");
    }
    return new Probe(date, panel[0], panel[1], node, steps(json.get("steps")));
  }

  private static List<Step> steps(Json json) {
    return json.items().stream()
        .map(
            step ->
                new Step(
                    step.get("step").text(),
                    step.get("scale").number(),
                    step.get("values").numbers()))
        .toList();
  }

  void write(Path file) {
    Path folder = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    JsonText json =
        new JsonText()
            .put("golden", FORMAT)
            .put("revision", revision)
            .put(
                "deal",
                folder
                    .relativize(source.file().toAbsolutePath().normalize())
                    .toString()
                    .replace('\\', '/'));
    if (!source.trade().isEmpty()) {
      json.put("trade", source.trade());
    }
    json.put("engine", engine)
        .put("tranches", tranches.stream().map(Golden::json).toList())
        .put("panels", panels)
        .put("probes", probes.stream().map(Golden::json).toList());
    if (!figures.auto().isEmpty()) {
      json.put("auto", json(figures.auto()));
    }
    if (!figures.risk().isEmpty()) {
      json.put("risk", json(figures.risk()));
    }
    new Destination(file).write(json.toString());
  }

  private static JsonText json(Priced priced) {
    JsonText json = new JsonText().put("parSpreadBp", rounded(priced.parSpreadBp));
    if (priced.standardErrorBp > 0) {
      json.put("standardErrorBp", rounded(priced.standardErrorBp));
    }
    return json.put("protectionLeg", rounded(priced.protectionLeg))
        .put("riskyAnnuity", rounded(priced.riskyAnnuity))
        .put("expectedLoss", rounded(priced.expectedLoss));
  }

  private static JsonText json(Probe probe) {
    return new JsonText()
        .put("date", probe.date)
        .put("panel", new double[] {probe.low, probe.high})
        .put("node", probe.node)
        .put("factor", rounded(Panel.node(probe.node, probe.low, probe.high)))
        .put("steps", json(probe.steps));
  }

  private static List<JsonText> json(List<Step> steps) {
    return steps.stream()
        .map(
            step ->
                new JsonText()
                    .put("step", step.name())
                    .put("scale", rounded(step.scale()))
                    .put("values", rounded(step.values())))
        .toList();
  }

  /** Twelve figures, so that recording again on another machine rarely changes a line. */
  private static double rounded(double value) {
    return new BigDecimal(value, new MathContext(12)).doubleValue();
  }

  private static double[] rounded(double[] values) {
    return Arrays.stream(values).map(Golden::rounded).toArray();
  }
}
