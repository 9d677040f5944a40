package dev.cdo2.bench;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.Granularity;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.io.Deal;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "accuracy",
    description =
        "Measure each approximation's error against simulation or the exact recursion, as CSV.")
final class AccuracyMap implements Runnable {
  private static final List<Engine> FOR_CHILDREN =
      List.of(Engine.CONVOLUTION, Engine.NAP, Engine.NAP_BETA, Engine.AMC, Engine.LHP);
  private static final List<Engine> FOR_ONE_POOL =
      List.of(
          Engine.POISSON,
          Engine.NORMAL,
          Engine.INVERSE_GAUSSIAN,
          Engine.NAP,
          Engine.NAP_BETA,
          Engine.LHP);

  @Option(
      names = "--random",
      description = "Random deals of each kind, beside the sweeps (default ${DEFAULT-VALUE}).")
  int random = 150;

  @Option(names = "--seed", description = "For the random deals (default ${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(names = "--engine", split = ",", description = "Measure only these engines.")
  List<String> engines = Arrays.stream(Engine.values()).map(Engine::toString).toList();

  @Override
  public void run() {
    System.out.println(
        "sweep,value,plain,engine,granularity,thinnest,worstError,juniorError,noise,bound");
    IntStream.of(25, 50, 100, 400, 1600, 6400)
        .forEach(n -> measure("pool size", n, new Shape(n, 6, 0.3, 0.3, 0.01, 5, 2, 10)));
    DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
        .forEach(share -> measure("overlap", share, new Shape(100, 6, share, 0.3, 0.01, 5, 2, 10)));
    DoubleStream.of(0.05, 0.15, 0.3, 0.5, 0.8)
        .forEach(rho -> measure("correlation", rho, new Shape(100, 6, 0.3, rho, 0.01, 5, 2, 10)));
    IntStream.of(1, 2, 4, 8, 14, 22, 40)
        .forEach(
            count -> measure("children", count, new Shape(100, count, 0.3, 0.3, 0.01, 5, 2, 10)));
    IntStream.of(25, 50, 125, 400, 1600)
        .forEach(n -> measure("plain size", n, new Shape(n, 0, 1, 0.3, 0.01, 3, 4, 0)));
    List<Shape> shapes = Shape.random(seed, random);
    IntStream.range(0, shapes.size()).forEach(i -> measure("random", i, shapes.get(i)));
  }

  private static Result price(Deal deal, Engine engine) {
    try (Pricer pricer =
        Pricer.builder(deal.trade(), deal.market())
            .engine(engine)
            .paths(engine == Engine.MC ? 400_000 : 12_000)
            .threads(2)
            .build()) {
      return pricer.price();
    }
  }

  private void measure(String sweep, double value, Shape shape) {
    List<Engine> measured =
        (shape.children() > 0 ? FOR_CHILDREN : FOR_ONE_POOL)
            .stream().filter(engine -> engines.contains(engine.toString())).toList();
    if (measured.isEmpty()) {
      return;
    }
    Deal deal = shape.deal();
    Result truth = price(deal, shape.children() > 0 ? Engine.MC : Engine.EXACT);
    ResolvedTrade payoff = ResolvedTrade.of(deal.trade(), deal.market(), new ArrayList<>());
    FactorModel model = new LiveMarket(payoff, deal.trade().schedule(), deal.market()).model;
    double granularity = Granularity.of(payoff, model);
    for (Engine engine : measured) {
      Result result = price(deal, engine);
      IntToDoubleFunction error =
          t -> (result.parSpreadBp(t) - truth.parSpreadBp(t)) / Math.max(1, truth.parSpreadBp(t));
      int worst =
          IntStream.range(0, truth.trancheCount())
              .boxed()
              .max(Comparator.comparingDouble(t -> Math.abs(error.applyAsDouble(t))))
              .orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%b,%s,%.4f,%.4f,%.5f,%.5f,%.5f,%.5f%n",
          sweep,
          Checks.show(value),
          shape.children() == 0,
          engine,
          granularity,
          Arrays.stream(payoff.width).min().orElseThrow() / payoff.base,
          error.applyAsDouble(worst),
          error.applyAsDouble(0),
          Math.hypot(truth.standardErrorBp(worst), result.standardErrorBp(worst))
              / Math.max(1, truth.parSpreadBp(worst)),
          result.errorBound());
    }
  }
}
