package dev.cdo2.pricing;

import dev.cdo2.deal.Legs;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.engine.VectorBackend;
import dev.cdo2.factor.FactorIntegral;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Spelling;
import dev.cdo2.market.Market;
import dev.cdo2.reference.ReferenceMethods;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Prices one trade on a market that is updated in place.
 *
 * <p>A pricer owns off-heap memory. It belongs to the thread that built it, and that thread closes
 * it. Once it is {@linkplain #warmUp warm}, updates and {@link #price(Result)} allocate nothing. An
 * update that throws {@link dev.cdo2.InvalidInputException} leaves the pricer as it was.
 */
public final class Pricer implements AutoCloseable {
  private final Thread owner = Thread.currentThread();
  private final Trade trade;
  private final Structure structure;
  private final LiveMarket market;
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Legs legs;
  private final Losses losses;
  private final LossEngine lossEngine;
  private final Engine engine;
  private final Backend backend;
  private final List<String> warnings;
  private final List<String> warningsIfUnconverged;
  private long pricedVersion;
  private boolean closed;

  private Pricer(Builder builder) {
    trade = builder.trade;
    List<String> found = new ArrayList<>();
    structure = Structure.compile(trade, builder.market, found);
    market = new LiveMarket(structure, trade.schedule(), builder.market);
    builder.market.credits().forEach(credit -> positions.put(credit.name(), positions.size()));
    legs = new Legs(trade, structure, market);
    losses = new Losses(market.times.length, structure.tranches);
    engine = builder.engine;
    Optional<String> obstacle =
        builder.backend == Backend.AUTO ? VectorBackend.obstacle() : Optional.empty();
    obstacle.ifPresent(why -> found.add("running on the scalar back end: " + why));
    backend =
        builder.backend == Backend.SCALAR || obstacle.isPresent() ? Backend.SCALAR : Backend.SIMD;
    Methods methods = backend == Backend.SIMD ? VectorBackend.methods() : new ReferenceMethods();
    ParentLaw law = engine == Engine.NAP ? ParentLaw.NORMAL : ParentLaw.BETA;
    lossEngine =
        new IntegratedLoss(
            methods.nap(structure, market.portfolio, law),
            structure,
            market.portfolio,
            builder.integrationTolerance);
    warnings = List.copyOf(found);
    found.add(
        "the factor integral stopped short of its tolerance; loosen it, or price fewer tranches at once");
    warningsIfUnconverged = List.copyOf(found);
  }

  /** Starts a pricer for a trade on a market. */
  public static Builder builder(Trade trade, Market market) {
    return new Builder(trade, market);
  }

  /** Prices every tranche into a new result. */
  public Result price() {
    return price(new Result(structure, market.times, trade.tranches()));
  }

  /** Prices every tranche into a result that this pricer returned before, and returns it. */
  @SuppressWarnings("ReferenceEquality")
  public Result price(Result result) {
    checkUsable();
    if (result.structure != structure) {
      throw new IllegalArgumentException(
          "the result belongs to another pricer; get one from price()");
    }
    if (pricedVersion != market.portfolio.version()) {
      lossEngine.compute(losses);
      pricedVersion = market.portfolio.version();
    }
    System.arraycopy(losses.expected, 0, result.expectedLoss, 0, losses.expected.length);
    for (int t = 0; t < structure.tranches; t++) {
      legs.value(t, losses.expected);
      result.protectionLeg[t] = legs.protection();
      result.riskyAnnuity[t] = legs.annuity();
    }
    result.engine = engine;
    result.backend = backend;
    result.warnings = losses.converged ? warnings : warningsIfUnconverged;
    return result;
  }

  /** A name's position in the market, which is how updates address it. */
  public int indexOf(String name) {
    checkUsable();
    Integer position = positions.get(name);
    if (position == null) {
      throw Checks.invalid(
          "the market has no name \"%s\"; %s", name, Spelling.suggest(name, positions.keySet()));
    }
    return position;
  }

  /** Replaces a name's quotes with others of the same form and times. The array is not kept. */
  public void updateCurve(int name, double[] quotes) {
    checkUsable();
    market.updateCurve(name, quotes);
  }

  /** Replaces a name's recovery, from 0 to 1. */
  public void updateRecovery(int name, double recovery) {
    checkUsable();
    market.updateRecovery(name, recovery);
  }

  /** Replaces a name's loading on the common factor, from -1 to 1. */
  public void updateBeta(int name, double beta) {
    checkUsable();
    market.updateBeta(name, beta);
  }

  /** Replaces the discount curve's zero rates, at the same times. The array is not kept. */
  public void updateZeroRates(double[] zeroRates) {
    checkUsable();
    market.updateZeroRates(zeroRates);
  }

  /** Frees the off-heap memory. It may be called again; any other call then throws. */
  @Override
  public void close() {
    if (!closed) {
      checkUsable();
      closed = true;
      lossEngine.close();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void checkUsable() {
    if (closed) {
      throw new IllegalStateException("the pricer is closed; build a new one");
    }
    if (Thread.currentThread() != owner) {
      throw new IllegalStateException(
          "the pricer belongs to thread " + owner.getName() + "; build one for each thread");
    }
  }

  /** Collects a pricer's settings. Not thread-safe. */
  public static final class Builder {
    private final Trade trade;
    private final Market market;
    private Engine engine = Engine.NAP;
    private Backend backend = Backend.AUTO;
    private double integrationTolerance = FactorIntegral.DEFAULT_TOLERANCE;

    private Builder(Trade trade, Market market) {
      this.trade = Objects.requireNonNull(trade);
      this.market = Objects.requireNonNull(market);
    }

    /** Chooses the engine. */
    public Builder engine(Engine engine) {
      this.engine = Objects.requireNonNull(engine);
      return this;
    }

    /** Chooses the back end; {@code AUTO} by default. */
    public Builder backend(Backend backend) {
      this.backend = Objects.requireNonNull(backend);
      return this;
    }

    /**
     * Bounds the error of the factor integral, as a share of each tranche's expected loss at
     * maturity; 1e-4 by default. It does not bound the error of an approximate engine.
     */
    public Builder integrationTolerance(double tolerance) {
      integrationTolerance =
          Checks.between("the integration tolerance", tolerance, 1e-8, 1e-2, "0.01% is 1e-4");
      return this;
    }

    /** Compiles the trade and returns a pricer that belongs to this thread. */
    public Pricer build() {
      return new Pricer(this);
    }
  }
}
