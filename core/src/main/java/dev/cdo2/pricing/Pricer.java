package dev.cdo2.pricing;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.deal.LiveMarket;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Spelling;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import dev.cdo2.valuation.Settings;
import dev.cdo2.valuation.Valuation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  final Valuation valuation;

  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private boolean closed;

  /** How many updates there have been, and what reads that count. */
  long updates;

  @Nullable Risk risk;

  private Pricer(Builder builder) {
    trade = builder.trade;
    builder.market.credits().forEach(credit -> positions.put(credit.name(), positions.size()));
    valuation = new Valuation(trade, builder.market, builder.settings);
  }

  /** Starts a pricer for a trade on a market. */
  public static Builder builder(Trade trade, Market market) {
    return new Builder(trade, market);
  }

  /** Prices every tranche into a new result. */
  public Result price() {
    return price(new Result(valuation.structure, valuation.market.timeline, trade.tranches()));
  }

  /** Prices every tranche into a result that this pricer returned before, and returns it. */
  @SuppressWarnings("ReferenceEquality")
  public Result price(Result result) {
    checkUsable();
    if (result.structure != valuation.structure) {
      throw new IllegalArgumentException(
          "the result belongs to another pricer; get one from price()");
    }
    valuation.compute();
    result.fill(valuation);
    return result;
  }

  /**
   * The tranches' risk, which follows this pricer's updates. Call this before {@link #warmUp} to
   * warm the adjoints too.
   */
  public Risk risk() {
    checkUsable();
    if (risk == null) {
      risk = new Risk(this);
    }
    return risk;
  }

  /**
   * Runs updates and prices until the JIT compiler is done with them, which takes a few seconds and
   * at most 30, and leaves the market as it was. Until then vector code is slow and allocates.
   */
  public void warmUp() {
    checkUsable();
    WarmUp.run(this);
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
    for (LiveMarket each : updating()) {
      each.updateCurve(name, quotes);
    }
  }

  /** Replaces a name's recovery, from 0 to 1. A curve of CDS quotes is bootstrapped again. */
  public void updateRecovery(int name, double recovery) {
    for (LiveMarket each : updating()) {
      each.updateRecovery(name, recovery);
    }
  }

  /** Replaces a name's loading on the common factor, from -1 to 1. */
  public void updateBeta(int name, double beta) {
    for (LiveMarket each : updating()) {
      each.updateBeta(name, beta);
    }
  }

  /** Replaces the discount curve's zero rates, at the same times. The array is not kept. */
  public void updateZeroRates(double[] zeroRates) {
    for (LiveMarket each : updating()) {
      each.updateZeroRates(zeroRates);
    }
  }

  private LiveMarket[] updating() {
    checkUsable();
    updates++;
    return valuation.markets;
  }

  /** Frees the off-heap memory. It may be called again; any other call then throws. */
  @Override
  public void close() {
    if (!closed) {
      checkUsable();
      closed = true;
      valuation.close();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  void checkUsable() {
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
    private final Settings settings = new Settings();

    private Builder(Trade trade, Market market) {
      this.trade = Objects.requireNonNull(trade);
      this.market = Objects.requireNonNull(market);
    }

    /** Chooses the engine; {@code AUTO} by default. */
    public Builder engine(Engine engine) {
      settings.engine = Objects.requireNonNull(engine);
      return this;
    }

    /**
     * Has {@code AUTO} take {@code NAP_BETA} for its adjoints, with a warning of its error, where
     * it would otherwise simulate.
     */
    public Builder preferAdjoints(boolean prefer) {
      settings.forRisk = prefer;
      return this;
    }

    /** Chooses the back end; {@code AUTO} by default. */
    public Builder backend(Backend backend) {
      settings.backend = Objects.requireNonNull(backend);
      return this;
    }

    /**
     * Bounds the error of the factor integral, as a share of each tranche's expected loss at
     * maturity; 1e-4 by default. It does not bound the error of an approximate engine.
     */
    public Builder integrationTolerance(double tolerance) {
      settings.integrationTolerance =
          Checks.between("the integration tolerance", tolerance, 1e-11, 1e-2, "0.01% is 1e-4");
      return this;
    }

    /**
     * Sets the error allowed in a spread, as a share of it; 0.005 by default. It guides {@code
     * AUTO} and the warnings, and a simulation runs until it is four standard errors.
     */
    public Builder tolerance(double tolerance) {
      settings.tolerance = Checks.between("the tolerance", tolerance, 1e-5, 1, "0.5% is 0.005");
      return this;
    }

    /** Has a simulation run this many paths, rounded up to whole blocks, whatever its error. */
    public Builder paths(long paths) {
      Checks.between(
          "the number of paths", (double) paths, 1, 1e12, "leave it out to run to the tolerance");
      settings.paths = paths;
      return this;
    }

    /** Seeds a simulation; 1 by default. Every price starts from it again. */
    public Builder seed(long seed) {
      settings.seed = seed;
      return this;
    }

    /**
     * Lets {@code MC} use this many threads; 1 by default. The result is the same for any number.
     */
    public Builder threads(int threads) {
      Checks.between("the number of threads", threads, 1, 1024, "give the cores to use");
      settings.threads = threads;
      return this;
    }

    /** Compiles the trade and returns a pricer that belongs to this thread. */
    public Pricer build() {
      return new Pricer(this);
    }
  }
}
