package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.curve.Shock;
import dev.cdo2.deal.Components;
import dev.cdo2.deal.Legs;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.VectorBackend;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Market;
import dev.cdo2.reference.ReferenceMethods;
import dev.cdo2.skew.Skew;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A compiled trade on a live market, with its engine and legs: the inside of a pricer. */
public final class Valuation implements AutoCloseable {
  public final Trade trade;
  public final Settings settings;
  public final Structure structure;
  public final LiveMarket market;
  public final Legs legs;
  public final Losses losses;
  public final Backend backend;

  /** For the first engine, on the first market. */
  public final double errorBound;

  /** The market of this valuation and of its mirror, if it has one: an update goes to each. */
  public final LiveMarket[] markets;

  public final Components components;
  public final @Nullable Skew skew;

  private final EngineFactory factory;
  private final boolean automatic;
  private final Warnings warnings;

  /** Values the write-downs from the top, as the losses of the mirrored structure. */
  public final @Nullable Valuation mirror;

  private final double[] table;
  private Choice choice;
  private LossEngine lossEngine;
  private long computedVersion;

  public Valuation(Trade trade, Market start, Settings settings) {
    this(trade, start, settings, null);
  }

  private Valuation(Trade trade, Market start, Settings settings, @Nullable Valuation original) {
    boolean mirrored = original != null;
    this.trade = trade;
    this.settings = settings;
    List<String> found = new ArrayList<>();
    structure = mirrored ? Structure.mirror(trade, start) : Structure.compile(trade, start, found);
    market = new LiveMarket(structure, trade.schedule(), start);
    legs = new Legs(trade, structure, market);
    losses = new Losses(structure, market.times.length);
    backend = backend(settings.backend, found);
    automatic = settings.engine == Engine.AUTO;
    Methods methods = backend == Backend.SIMD ? VectorBackend.methods() : new ReferenceMethods();
    skew =
        original != null
            ? original.skew
            : start.correlation() instanceof BaseCorrelation base
                ? new Skew(base, trade.schedule(), structure, market, methods)
                : null;
    components =
        skew != null
            ? Components.of(market.portfolio, skew.copula)
            : start.correlation() instanceof Correlation.Mixture mixture
                ? Components.of(market.portfolio, mixture)
                : Components.only(market.portfolio);
    choice =
        automatic
            ? Choice.automatic(structure, components, skew != null, settings)
            : new Choice(settings.engine, "it was asked for");
    Sampling sampling =
        new Sampling(
            structure,
            market.portfolio,
            legs,
            backend,
            settings,
            skew != null && skew.isOnOneWholePool()
                ? structure.tranches + 1
                : components.weights().length);
    factory =
        new EngineFactory(
            structure, market, components, skew, methods, sampling, settings.integrationTolerance);
    lossEngine = factory.open(choice.engine());
    try {
      mirror =
          trade.recoveryWritesDown() && !mirrored
              ? new Valuation(trade, start, settings, this)
              : null;
    } catch (InvalidInputException e) {
      lossEngine.close();
      throw e;
    }
    markets = mirror == null ? new LiveMarket[] {market} : new LiveMarket[] {market, mirror.market};
    table = mirror == null ? losses.expected : new double[2 * losses.expected.length];
    errorBound = Choice.bound(choice.engine(), structure, components);
    Choice.doubt(choice.engine(), errorBound, settings.tolerance).ifPresent(found::add);
    if (skew != null && !mirrored) {
      found.addAll(skew.arbitrageInCurves());
      if (skew.isOnOneWholePool()
          && (choice.engine() == Engine.MC || choice.engine() == Engine.AMC)) {
        found.addAll(skew.arbitrageInTranches());
      }
    }
    warnings = new Warnings(found);
  }

  private Backend backend(Backend wanted, List<String> found) {
    if (structure.isBasket() && wanted == Backend.SIMD) {
      found.add("running on the scalar back end: baskets have no vector engine");
    }
    if (structure.isBasket() || wanted == Backend.SCALAR) {
      return Backend.SCALAR;
    }
    Optional<String> obstacle =
        wanted == Backend.AUTO ? VectorBackend.obstacle() : Optional.empty();
    obstacle.ifPresent(why -> found.add("running on the scalar back end: " + why));
    return obstacle.isPresent() ? Backend.SCALAR : Backend.SIMD;
  }

  /** Moves one name from its quotes, until its next shock or update. */
  public void shock(int index, Shock shock) {
    for (LiveMarket each : markets) {
      each.shock(index, shock);
    }
  }

  /**
   * Adds to rates and correlation, and lets years pass. Every name must then be shocked, if only by
   * nothing.
   */
  public void shockMarket(double rate, double correlation, double years) {
    for (LiveMarket each : markets) {
      each.shockClock(rate, years);
      each.portfolio.bumpCorrelation(correlation);
    }
  }

  /** Has a simulation run its last paths again, or plan new ones. */
  public void repeatPaths(boolean repeat) {
    losses.repeatPaths = repeat;
    if (mirror != null) {
      mirror.repeatPaths(repeat);
    }
  }

  /** Replaces the correlations and weights of a mixture by name. */
  public void setRegimes(double[] correlations, double[] weights) {
    components.portfolios().getFirst().setRegimes(correlations, weights);
    if (mirror != null) {
      mirror.setRegimes(correlations, weights);
    }
  }

  /** Brings {@link #losses} up to date; a move of rates alone costs nothing here. */
  public void compute() {
    if (computedVersion == market.portfolio.version()) {
      return;
    }
    legs.season();
    try {
      lossEngine.compute(losses);
    } catch (InvalidInputException outgrown) {
      if (!automatic) {
        throw outgrown;
      }
      lossEngine.close();
      choice = new Choice(Engine.MC, "new recoveries have made the deal too large for exact");
      lossEngine = factory.open(Engine.MC);
      lossEngine.compute(losses);
    }
    computedVersion = market.portfolio.version();
  }

  /** The table that {@link Legs#value} takes: the losses as they stand, and any write-downs. */
  public double[] table() {
    if (mirror != null) {
      mirror.compute();
      System.arraycopy(mirror.legs.realised, 0, legs.writtenDown, 0, structure.tranches);
      System.arraycopy(losses.expected, 0, table, 0, losses.expected.length);
      System.arraycopy(
          mirror.losses.expected, 0, table, losses.expected.length, losses.expected.length);
    }
    return table;
  }

  public Engine engine() {
    return choice.engine();
  }

  public String reason() {
    return choice.reason();
  }

  public LossEngine lossEngine() {
    return lossEngine;
  }

  public List<String> warnings() {
    return warnings.given(losses, structure.width);
  }

  @Override
  public void close() {
    lossEngine.close();
    if (mirror != null) {
      mirror.close();
    }
  }
}
