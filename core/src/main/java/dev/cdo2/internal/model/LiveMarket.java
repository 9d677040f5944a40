package dev.cdo2.internal.model;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import java.util.Arrays;
import java.util.List;

/**
 * A market that moves in place. Names are addressed by their position in the {@link Market}. An
 * update that is refused changes nothing, and one that is not allocates nothing. An update lasts; a
 * shock lasts until the next.
 */
public final class LiveMarket {
  public static final int NOT_HELD = -1;

  public final CreditState state;
  public final FactorModel model;
  public final Discounting schedule;

  /** Whether the model has betas to update. */
  public final boolean oneBetaEach;

  /** For each position in the market, the payoff's name, or {@link #NOT_HELD}. */
  public final int[] held;

  private final ResolvedTrade payoff;
  private final Market start;
  private final HazardCurves curves;
  private final HazardCurves.Shape[] shapes;
  private final HazardCurves.Shape defaultedShape;
  private final double[] zeroRates;
  private final double[] shockedRates;
  private final double[][] currentQuotes;
  private final double[] recoveries;

  /** NaN until updated. */
  private final double[] betas;

  private final double[] unused = new double[0];
  private final Shock noShock = new Shock();

  private double age;

  public LiveMarket(ResolvedTrade payoff, Schedule payments, Market market) {
    this.payoff = payoff;
    start = market;
    schedule = new Discounting(payments.timeline(market.valuationDate()));
    List<Credit> credits = market.credits();
    oneBetaEach =
        market.correlation() instanceof Correlation.Betas
            || market.correlation() instanceof Correlation.Flat;
    double[][] loadings =
        Loadings.of(
            market.correlation(),
            Arrays.stream(payoff.marketIndex).mapToObj(credits::get).toList());
    state = new CreditState(payoff.names, schedule.times.length, market.recoveryFloor());
    model = new FactorModel(state, loadings, new double[] {1}, new Copula(market.tails()), 1);
    curves = new HazardCurves(market);
    shapes =
        credits.stream()
            .map(credit -> curves.shape(credit.curve()))
            .toArray(HazardCurves.Shape[]::new);
    defaultedShape = curves.shape(CreditCurve.defaulted());
    zeroRates = market.discount().zeroRates();
    shockedRates = zeroRates.clone();
    currentQuotes =
        credits.stream().map(credit -> credit.curve().quotes()).toArray(double[][]::new);
    recoveries = credits.stream().mapToDouble(Credit::recovery).toArray();
    betas = credits.stream().mapToDouble(_ -> Double.NaN).toArray();

    held = credits.stream().mapToInt(_ -> NOT_HELD).toArray();
    for (int name = 0; name < payoff.names; name++) {
      held[payoff.marketIndex[name]] = name;
      shock(payoff.marketIndex[name], noShock);
    }
    schedule.update(curves.discount, age);
  }

  public void updateCurve(int index, double[] quotes) {
    if (hadDefaulted(checked(index)) && quotes.length > 0) {
      throw refusal(
          index, Checks.invalid("it has defaulted, and has no curve to update; leave it out"));
    }
    set(index, quotes, recoveries[index], noShock);
    System.arraycopy(quotes, 0, currentQuotes[index], 0, quotes.length);
  }

  public void updateRecovery(int index, double recovery) {
    set(checked(index), currentQuotes[index], recovery, noShock);
    recoveries[index] = recovery;
  }

  /** From now on the name is as one that had defaulted in the first market. */
  public void updateDefault(int index, double recovery) {
    checked(index);
    try {
      Checks.recovery(recovery);
      if (payoff.isBasket()) {
        throw Checks.invalid(
            "a default changes a basket's terms; build a pricer on the names that are left, with each n one less");
      }
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    shapes[index] = defaultedShape;
    currentQuotes[index] = unused;
    updateRecovery(index, recovery);
  }

  /** Moves a name from its quotes. A realised recovery does not move. */
  public void shock(int index, Shock shock) {
    set(
        index,
        currentQuotes[index],
        hadDefaulted(index)
            ? recoveries[index]
            : Math.clamp(recoveries[index] + shock.recovery, 0, 1),
        shock);
  }

  /** Writes the cumulative hazards that a shock would give a name, and moves nothing. */
  public void sample(int index, Shock shock, double[] out) {
    shapes[index].sample(
        currentQuotes[index], recoveries[index] + shock.recovery, shock, schedule.times, out, 0);
  }

  private boolean hadDefaulted(int index) {
    return currentQuotes[index].length == 0;
  }

  private void set(int index, double[] quotes, double recovery, Shock shock) {
    int name = held[index];
    try {
      shapes[index].sample(
          quotes,
          Checks.recovery(recovery),
          shock,
          name == NOT_HELD ? unused : schedule.times,
          state.cumulativeHazard,
          Math.max(0, name) * state.dates);
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    if (name != NOT_HELD) {
      state.set(
          name,
          payoff.size[name] * (1 - recovery),
          payoff.size[name] * recovery,
          shock.defaults || hadDefaulted(index));
    }
  }

  public void updateBeta(int index, double beta) {
    int name = held[checked(index)];
    try {
      Checks.beta(beta);
      if (!oneBetaEach) {
        throw Checks.invalid(
            "this correlation model has no beta to update; build a pricer on the new one");
      }
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    betas[index] = beta;
    if (name != NOT_HELD) {
      model.setBeta(name, beta);
    }
  }

  /** New rates bootstrap every quoted curve again, and are refused if one of those then fails. */
  public void updateZeroRates(double[] rates) {
    curves.discount.set(rates);
    try {
      bootstrapAgain();
    } catch (InvalidInputException e) {
      curves.discount.set(zeroRates);
      bootstrapAgain();
      throw e;
    }
    System.arraycopy(rates, 0, zeroRates, 0, rates.length);
    schedule.update(curves.discount, age);
  }

  private void bootstrapAgain() {
    for (int index : payoff.marketIndex) {
      if (isBootstrapped(index)) {
        shock(index, noShock);
      }
    }
  }

  /**
   * Adds to every zero rate and correlation, and moves the trade's dates nearer by some years.
   * Every name must then be shocked, if only by nothing.
   */
  public void shockMarket(double rate, double correlation, double years) {
    state.bumpCorrelation(correlation);
    age = years;
    for (int i = 0; i < zeroRates.length; i++) {
      shockedRates[i] = zeroRates[i] + rate;
    }
    curves.discount.set(shockedRates);
    schedule.update(curves.discount, age);
  }

  /** Takes every update that another has had since the market that both started from. */
  public void follow(LiveMarket other) {
    System.arraycopy(other.recoveries, 0, recoveries, 0, recoveries.length);
    Arrays.setAll(currentQuotes, index -> other.currentQuotes[index].clone());
    Arrays.setAll(shapes, index -> hadDefaulted(index) ? defaultedShape : shapes[index]);
    updateZeroRates(other.zeroRates);
    for (int index : payoff.marketIndex) {
      shock(index, noShock);
      if (!Double.isNaN(other.betas[index])) {
        updateBeta(index, other.betas[index]);
      }
    }
  }

  /** The market before any update. */
  public Market start() {
    return start;
  }

  /** A copy of every name's quotes as they stand. */
  public double[][] quotes() {
    return Arrays.stream(currentQuotes).map(double[]::clone).toArray(double[][]::new);
  }

  public int quoteCount(int index) {
    return currentQuotes[index].length;
  }

  public boolean isBootstrapped(int index) {
    return shapes[index].isBootstrapped();
  }

  /** Whether two names have the same quotes, of the same form and times, and the same recovery. */
  public boolean quotedAlike(int a, int b) {
    return shapes[a].isLike(shapes[b])
        && recoveries[a] == recoveries[b]
        && Arrays.equals(currentQuotes[a], currentQuotes[b]);
  }

  public double recovery(int index) {
    return recoveries[index];
  }

  public double[] zeroRates() {
    return zeroRates.clone();
  }

  /** Returns the position if the market has it. */
  public int checked(int index) {
    if (index < 0 || index >= held.length) {
      throw Checks.invalid(
          "there is no name at position %d; use a position in the market, from 0 to %d",
          index, held.length - 1);
    }
    return index;
  }

  private InvalidInputException refusal(int index, InvalidInputException cause) {
    return Checks.invalid("name \"%s\": %s", start.credits().get(index).name(), cause.getMessage());
  }
}
