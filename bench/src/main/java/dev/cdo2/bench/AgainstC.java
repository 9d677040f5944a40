package dev.cdo2.bench;

import dev.cdo2.internal.math.Legendre;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "baseline",
    description = "Time engines against NAP in plain C, on a grid of the same accuracy. Needs gcc.")
final class AgainstC implements Callable<Integer> {
  private static final int ANGLE_NODES = 20;

  @Parameters(
      paramLabel = "CASE",
      description = "Deals under golden/cases that have baselineNodes (default: all four).")
  List<String> cases = List.of("market-225", "dense-1400", "wide-40", "kreinin-1340");

  @Option(
      names = "--engine",
      split = ",",
      description = "The engines to time (default ${DEFAULT-VALUE}).")
  List<String> engines = List.of("convolution", "nap", "nap-beta");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path binary = Deals.root().resolve("bench/target/nap");
    Processes.run(
        "",
        "gcc",
        "-O3",
        "-march=native",
        Deals.root().resolve("bench/baseline/nap.c").toString(),
        "-o",
        binary.toString(),
        "-lm");
    TextTable table = new TextTable().row("Case", "Engine", "Worst error", "us", "Times C");
    for (String name : cases) {
      Deal deal = Deals.named(name);
      Json expected = Json.read(Deals.folder(name).resolve("expected.json"));
      String[] printed =
          Processes.run(input(deal, expected.get("baselineNodes").integer()), binary.toString())
              .strip()
              .split("\\s+", -1);
      double[] converged = expected.get("nap").get("expectedLossAtMaturity").numbers();
      for (int t = 0; t < converged.length; t++) {
        if (Math.abs(
                Double.parseDouble(printed[printed.length - converged.length + t]) / converged[t]
                    - 1)
            > 1e-4) {
          throw new IllegalStateException("the C baseline is not within 0.01% of NAP on " + name);
        }
      }
      double plain = Double.parseDouble(printed[0]);
      for (int again = 0; again < 2; again++) {
        plain =
            Math.min(
                plain,
                Double.parseDouble(
                    Processes.run(
                            input(deal, expected.get("baselineNodes").integer()), binary.toString())
                        .strip()
                        .split("\\s+", -1)[0]));
      }
      table.row(name, "NAP in C", "", TextTable.fixed(plain, 0), "1");
      double[] simulated = expected.get("mc").get("parSpreadBp").numbers();
      for (String engine : engines) {
        try (MovingPricer moving = new MovingPricer(deal, engine, "simd")) {
          Result result = moving.pricer.price();
          double error =
              IntStream.range(0, simulated.length)
                  .mapToDouble(t -> Math.abs(result.parSpreadBp(t) / simulated[t] - 1))
                  .max()
                  .orElseThrow();
          double micros = moving.medianMicros();
          table.row(
              name,
              engine,
              TextTable.fixed(100 * error, 2) + "%",
              TextTable.fixed(micros, 0),
              TextTable.fixed(plain / micros, 1));
        }
      }
    }
    System.out.print(table);
    return 0;
  }

  /** The deal as the flat list of numbers that the C program reads. */
  private static String input(Deal deal, int nodes) {
    ResolvedTrade payoff = ResolvedTrade.of(deal.trade(), deal.market(), new ArrayList<>());
    FactorModel model = new LiveMarket(payoff, deal.trade().schedule(), deal.market()).model;
    DoubleStream.Builder flat = DoubleStream.builder();
    IntStream.of(nodes, payoff.names, payoff.layers.length, model.dates, payoff.tranches)
        .forEach(flat::add);
    Arrays.stream(Legendre.gaussNodes(ANGLE_NODES))
        .forEach(x -> flat.add((x + 1) / 2).add(Legendre.gaussWeight(ANGLE_NODES, x) / 2));
    for (NameGroup group : payoff.nameGroups) {
      for (int name = group.from; name < group.to; name++) {
        for (Layer child : payoff.layers) {
          int j = Arrays.binarySearch(group.pools, child.source());
          flat.add(j < 0 ? 0 : group.shares[j] * model.severity[name]);
        }
      }
    }
    Arrays.stream(model.beta).forEach(flat::add);
    double[] thresholds = model.thresholds();
    IntStream.range(0, thresholds.length)
        .forEach(i -> flat.add(thresholds[i % payoff.names * model.dates + i / payoff.names]));
    Arrays.stream(payoff.layers).forEach(child -> flat.add(child.attach()));
    Arrays.stream(payoff.layers).forEach(child -> flat.add(child.detach()));
    IntStream.range(0, payoff.tranches)
        .forEach(t -> flat.add(payoff.attach[t]).add(payoff.attach[t] + payoff.width[t]));
    return flat.build().mapToObj(Double::toString).collect(Collectors.joining(" "));
  }
}
