package dev.cdo2.pricing;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.Snapshot;
import dev.cdo2.internal.valuation.Inside;
import dev.cdo2.internal.valuation.LossChances;
import dev.cdo2.internal.valuation.Remeasurement;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prices one trade on a market that is updated in place.
 *
 * <p>A pricer owns off-heap memory. Close it to free that at once; one that is dropped unclosed is
 * freed by the next garbage collection. Any thread may use or close it, and calls from two threads
 * take turns. Once it is {@linkplain #warmUp warm}, updates and {@link #price(Result)} allocate
 * nothing. An update that throws {@link dev.cdo2.InvalidInputException} leaves the pricer as it
 * was.
 */
public final class Pricer implements MarketUpdates, AutoCloseable {
  /**
   * Every call on this pricer or its risk holds this lock, which also keeps its memory from being
   * freed meanwhile.
   */
  final LiveQuotes quotes;

  final Valuation valuation;
  @Nullable Risk risk;
  private boolean closed;

  /** The last probabilities of loss, and the revision that they are of. */
  private double[] chances = {};

  private long chancesAt = -1;

  static {
    Inside.open(pricer -> ((Pricer) pricer).valuation);
  }

  Pricer(Valuation valuation) {
    this.valuation = valuation;
    quotes = valuation.quotes();
  }

  /** Starts a pricer for a trade on a market. */
  public static Builder builder(Trade trade, Market market) {
    return new Builder(trade, market);
  }

  /** Prices every tranche into a new result. */
  public Result price() {
    synchronized (quotes) {
      return price(new Result(valuation));
    }
  }

  /**
   * Prices every tranche into a result that this pricer returned before, and returns it.
   *
   * @throws IllegalArgumentException if the result is another pricer's
   */
  @SuppressWarnings("ReferenceEquality")
  public Result price(Result result) {
    synchronized (quotes) {
      checkUsable();
      if (result.payoff != valuation.payoff()) {
        throw new IllegalArgumentException(
            "the result belongs to another pricer; get one from price()");
      }

      result.fill(valuation);
      return result;
    }
  }

  /**
   * Simulates the market as it stands, and returns the new {@link Result#errorBound}. Under {@code
   * AUTO} it anchors convolution on that market, as a new pricer would. For an engine that was
   * named, the bound is the largest difference in a spread plus three standard errors.
   *
   * <p>It takes as long as some prices by {@code MC}, allocates, and does not change the engine.
   * Other threads can update and price while it simulates. Under {@code MC} and {@code EXACT}
   * nothing is simulated, and it gives their own bound.
   */
  public double measureError() {
    synchronized (quotes) {
      checkUsable();
      if (!valuation.isApproximate()) {
        return valuation.errorBound();
      }
    }
    try (Remeasurement again = new Remeasurement(valuation)) {
      synchronized (quotes) {
        checkUsable();
        again.copyMarket();
      }
      again.run();
      synchronized (quotes) {
        checkUsable();
        again.deliver();
        return valuation.errorBound();
      }
    }
  }

  /**
   * By tranche, the probability that it has lost anything by maturity, on the market as it stands.
   * It allocates, and takes a price of its own once that market has moved. With several factors, or
   * for a CDO-squared that {@code EXACT} does not price, it is simulated, with a standard error of
   * at most 0.0016.
   */
  public double[] probabilitiesOfLoss() {
    synchronized (quotes) {
      checkUsable();
      if (chancesAt != valuation.revision()) {
        chances = LossChances.of(valuation);
        chancesAt = valuation.revision();
      }
      return chances.clone();
    }
  }

  /**
   * By tranche and payment date, the expected loss on the market as it stands. It is {@link
   * Result#expectedLoss} with no date interpolated, so it allocates, and takes a few prices' time.
   */
  public double[][] expectedLosses() {
    synchronized (quotes) {
      checkUsable();
      double[] table = valuation.everyDate();
      Discounting schedule = valuation.market().schedule;
      double[] holding = valuation.payoff().holding;
      return IntStream.range(0, holding.length)
          .mapToObj(
              t ->
                  IntStream.range(0, schedule.times.length)
                      .filter(schedule::endsPeriod)
                      .mapToDouble(date -> table[date * holding.length + t] * holding[t])
                      .toArray())
          .toArray(double[][]::new);
    }
  }

  /**
   * By tranche and period: the expected balance, premium, loss and principal, with no date
   * interpolated. It allocates.
   */
  public List<List<CashFlow>> cashFlows() {
    synchronized (quotes) {
      checkUsable();
      double[] table = valuation.everyDate();
      return IntStream.range(0, valuation.payoff().tranches)
          .mapToObj(t -> CashFlow.of(valuation, t, table))
          .toList();
    }
  }

  /**
   * Where each strike of each pool reads the base correlations, on the market as it stands. It is
   * empty under any other model, and allocates.
   */
  public List<SkewReading> skewReadings() {
    synchronized (quotes) {
      checkUsable();
      return valuation.readings().stream()
          .map(
              each ->
                  new SkewReading(
                      each.pool(),
                      100 * each.strike(),
                      each.correlation(),
                      each.index(),
                      100 * each.indexStrike(),
                      each.pastLastPoint()))
          .toList();
    }
  }

  /**
   * The market as it stands, after every update. A pricer that is built on it has the same price.
   * It allocates.
   */
  public Market market() {
    synchronized (quotes) {
      return Snapshot.of(usable());
    }
  }

  /**
   * The tranches' risk, which follows this pricer's updates. Call this before {@link #warmUp} to
   * warm the adjoints too.
   */
  public Risk risk() {
    synchronized (quotes) {
      checkUsable();
      if (risk == null) {
        risk = new Risk(this);
      }
      return risk;
    }
  }

  /**
   * Runs updates and prices until they allocate nothing, which takes a few seconds and at most 30,
   * and leaves the market as it was. Until the JIT compiler has reached it, vector code is slow and
   * allocates; use alone gets there too.
   */
  public void warmUp() {
    synchronized (quotes) {
      checkUsable();
      WarmUp.run(List.of(this));
    }
  }

  @Override
  public int indexOf(String name) {
    synchronized (quotes) {
      return usable().position(name);
    }
  }

  @Override
  public void updateCurve(int name, double[] quotes) {
    synchronized (this.quotes) {
      usable().updateCurve(name, quotes);
    }
  }

  @Override
  public void updateRecovery(int name, double recovery) {
    synchronized (quotes) {
      usable().updateRecovery(name, recovery);
    }
  }

  @Override
  public void updateDefault(int name, double recovery) {
    synchronized (quotes) {
      usable().updateDefault(name, recovery);
    }
  }

  @Override
  public void updateBeta(int name, double beta) {
    synchronized (quotes) {
      usable().updateBeta(valuation.market().correlation, name, beta);
    }
  }

  @Override
  public void updateZeroRates(double[] zeroRates) {
    synchronized (quotes) {
      usable().updateZeroRates(zeroRates);
    }
  }

  @Override
  public void updateIndexLevels(double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(valuation.links.onlyIndex(), levels);
    }
  }

  @Override
  public void updateIndexLevels(String index, double[] levels) {
    synchronized (quotes) {
      usable().updateIndexLevels(quotes.index(index), levels);
    }
  }

  @Override
  public void updateCorrelations(double[] values) {
    synchronized (quotes) {
      usable().updateCorrelations(valuation.links.onlyCorrelation(), values);
    }
  }

  @Override
  public void updateCorrelations(String index, double[] values) {
    synchronized (quotes) {
      usable().updateCorrelations(quotes.index(index).correlation, values);
    }
  }

  private LiveQuotes usable() {
    checkUsable();
    return quotes;
  }

  /** Frees the off-heap memory. It may be called again; any other call then throws. */
  @Override
  public void close() {
    synchronized (quotes) {
      if (!closed) {
        closed = true;
        if (risk != null) {
          risk.source.close();
        }
        valuation.close();
      }
    }
  }

  /** Its settings on one thread, with the engine that it has and any correction. */
  Settings asItStands() {
    Settings settings = valuation.settings();
    return settings
        .continuing(valuation.engine(), valuation.correction())
        .withSampling(settings.paths(), settings.seed(), 1);
  }

  void checkUsable() {
    if (closed) {
      throw new IllegalStateException("the pricer is closed; build a new one");
    }
  }

  /**
   * Collects a pricer's settings. A value out of range throws an {@link InvalidInputException}.
   * Changing a builder does not change the pricers that it has built. Not thread-safe.
   */
  public static final class Builder {
    final Trade trade;
    final Market market;
    Settings settings = Settings.DEFAULT;

    private Builder(Trade trade, Market market) {
      this.trade = Objects.requireNonNull(trade);
      this.market = Objects.requireNonNull(market);
    }

    /** Chooses the engine; {@code AUTO} by default. */
    public Builder engine(Engine engine) {
      settings = settings.withEngine(Objects.requireNonNull(engine), settings.backend());
      return this;
    }

    /**
     * Has {@code AUTO} take {@code CONVOLUTION}, or failing that {@code NAP_BETA}, where it would
     * otherwise simulate every price. The result's error bound says what that costs.
     */
    public Builder preferAdjoints(boolean prefer) {
      settings =
          settings.preferring(prefer ? Settings.Preference.ADJOINTS : Settings.Preference.NONE);
      return this;
    }

    /**
     * Names the engine of an earlier result of the same trade, and keeps its {@linkplain
     * Result#isCorrected correction}. Nothing is checked by simulation, so the pricer is quick to
     * build, and the difference between the two prices has no noise from that. Its error bound is
     * that of a named engine.
     */
    public Builder continuing(Result earlier) {
      settings = settings.continuing(earlier.engine(), earlier.correction);
      return this;
    }

    /** Chooses the back end; {@code AUTO} by default. */
    public Builder backend(Backend backend) {
      settings = settings.withEngine(settings.engine(), Objects.requireNonNull(backend));
      return this;
    }

    /**
     * Bounds the error from the factor integral and from interpolated dates, as a share of each
     * tranche's spread; 1e-4 by default. It does not bound the error of an approximate engine.
     */
    public Builder integrationTolerance(double tolerance) {
      Checks.between("the integration tolerance", tolerance, 1e-11, 1e-2, "0.01% is 1e-4");
      settings = settings.withTolerances(tolerance, settings.tolerance());
      return this;
    }

    /**
     * Sets the error allowed in a spread, as a share of it; 0.005 by default. It guides {@code
     * AUTO} and the warnings, and a simulation runs until it is four standard errors.
     */
    public Builder tolerance(double tolerance) {
      Checks.between("the tolerance", tolerance, 1e-5, 1, "0.5% is 0.005");
      settings = settings.withTolerances(settings.integrationTolerance(), tolerance);
      return this;
    }

    /** Has a simulation run this many paths, rounded up to whole blocks, whatever its error. */
    public Builder paths(long paths) {
      Checks.between(
          "the number of paths", (double) paths, 1, 1e12, "leave it out to run to the tolerance");
      settings = settings.withSampling(paths, settings.seed(), settings.threads());
      return this;
    }

    /** Seeds a simulation; 1 by default. Every price starts from it again. */
    public Builder seed(long seed) {
      settings = settings.withSampling(settings.paths(), seed, settings.threads());
      return this;
    }

    /**
     * Lets {@code MC}, and the jumps to default in a {@link RiskReport}, use this many threads; 1
     * by default. The result is the same for any number.
     */
    public Builder threads(int threads) {
      Checks.between("the number of threads", threads, 1, 1024, "give the cores to use");
      settings = settings.withSampling(settings.paths(), settings.seed(), threads);
      return this;
    }

    /**
     * Resolves the trade against the market, and returns the pricer.
     *
     * @throws InvalidInputException if the two do not fit, or the engine cannot price them
     * @throws IllegalStateException if {@code SIMD} was asked for and cannot run
     */
    public Pricer build() {
      return new Pricer(new Valuation(trade, market, settings));
    }

    /** A builder with these settings and this market, for another trade. */
    Builder of(Trade other) {
      Builder builder = new Builder(other, market);
      builder.settings = settings.continuing(settings.engine(), null);
      return builder;
    }
  }
}
