package dev.cdo2.valuation;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.deal.Legs;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.VectorBackend;
import dev.cdo2.market.Market;
import dev.cdo2.reference.ReferenceMethods;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A compiled trade on a live market, with its engine and legs: the inside of a pricer. */
public final class Valuation implements AutoCloseable {
  public final Structure structure;
  public final LiveMarket market;
  public final Legs legs;
  public final Losses losses;
  public final Backend backend;

  private final Engine engine;
  private final LossEngine lossEngine;
  private final List<String> warnings;
  private final List<String> warningsIfUnconverged;
  private long computedVersion;

  public Valuation(Trade trade, Market start, Settings settings) {
    List<String> found = new ArrayList<>();
    structure = Structure.compile(trade, start, found);
    market = new LiveMarket(structure, trade.schedule(), start);
    legs = new Legs(trade, structure, market);
    losses = new Losses(market.times.length, structure.tranches);
    engine = settings.engine;
    Optional<String> obstacle =
        settings.backend == Backend.AUTO ? VectorBackend.obstacle() : Optional.empty();
    obstacle.ifPresent(why -> found.add("running on the scalar back end: " + why));
    backend =
        settings.backend == Backend.SCALAR || obstacle.isPresent() ? Backend.SCALAR : Backend.SIMD;
    Methods methods = backend == Backend.SIMD ? VectorBackend.methods() : new ReferenceMethods();
    ParentLaw law = engine == Engine.NAP ? ParentLaw.NORMAL : ParentLaw.BETA;
    lossEngine =
        new IntegratedLoss(
            methods.nap(structure, market.portfolio, law),
            structure,
            market.portfolio,
            settings.integrationTolerance);
    warnings = List.copyOf(found);
    found.add(
        "the factor integral stopped short of its tolerance; loosen it, or price fewer tranches at once");
    warningsIfUnconverged = List.copyOf(found);
  }

  /** Brings {@link #losses} up to date; a move of rates alone costs nothing here. */
  public void compute() {
    if (computedVersion != market.portfolio.version()) {
      lossEngine.compute(losses);
      computedVersion = market.portfolio.version();
    }
  }

  public Engine engine() {
    return engine;
  }

  public LossEngine lossEngine() {
    return lossEngine;
  }

  public List<String> warnings() {
    return losses.converged ? warnings : warningsIfUnconverged;
  }

  @Override
  public void close() {
    lossEngine.close();
  }
}
