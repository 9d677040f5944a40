package dev.cdo2.deal;

import java.time.LocalDate;
import java.util.Optional;
import dev.cdo2.InvalidInputException;
import dev.cdo2.copula.Copula;
import dev.cdo2.copula.Loadings;
import dev.cdo2.curve.HazardCurves;
import dev.cdo2.input.Checks;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A market that moves in place. Names are addressed by their position in the {@link Market}. An
 * update that is refused changes nothing, and one that is not allocates nothing.
 */
public final class LiveMarket {
  private static final int NOT_HELD = -1;

  public final Portfolio portfolio;
  public final Timeline timeline;

  /** The periods' ends, in years. */
  public final double[] times;

  /** The discount factors at each period's end, and at its payment. */
  public final double[] discountFactors;

  public final double[] paymentDiscounts;

  /** Whether the model has betas to update. */
  public final boolean oneBetaEach;

  /** The structure's names that have already defaulted. */
  public final int[] defaulted;

  private final Structure structure;
private final Market start;
  private final List<Credit> credits;
  private final HazardCurves curves;
  private final HazardCurves.Shape[] shapes;
  private final int[] held;
  private final double[] zeroRates;
  private final double[][] currentQuotes;
  private final double[] recoveries;
  private final double[] unused = new double[0];
  private final double[] payments;
  private double settlementDiscount;

  public LiveMarket(Structure structure, Schedule schedule, Market market) {
    this.structure = structure;
start = market;
    timeline = schedule.timeline(market.valuationDate());
    times = timeline.times();
    payments = timeline.periods().stream().mapToDouble(Timeline.Entry::payment).toArray();
    discountFactors = new double[times.length];
    paymentDiscounts = new double[times.length];
    credits = market.credits();
    oneBetaEach = market.correlation() instanceof Correlation.ByName || market.correlation() instanceof Correlation.Flat;
    double[][] loadings =
        Loadings.of(
            market.correlation(),
            Arrays.stream(structure.marketIndex).mapToObj(credits::get).toList());
    portfolio = new Portfolio(loadings, times.length, new Copula(market.tails()));
    curves = new HazardCurves(market);
    shapes =
        credits.stream()
            .map(credit -> curves.shape(credit.curve()))
            .toArray(HazardCurves.Shape[]::new);
    zeroRates = market.discount().zeroRates();
    currentQuotes =
        credits.stream().map(credit -> credit.curve().quotes()).toArray(double[][]::new);
    recoveries = credits.stream().mapToDouble(Credit::recovery).toArray();
    defaulted =
        IntStream.range(0, structure.names)
            .filter(
                name ->
                    credits.get(structure.marketIndex[name]).curve().form()
                        == CreditCurve.Form.DEFAULTED)
            .toArray();
    if (structure.isBasket() && defaulted.length > 0) {
      throw Checks.invalid(
          "a basket cannot tell in which order its names defaulted; remove them, and lower nth by their number");
    }
    held = new int[credits.size()];
    Arrays.fill(held, NOT_HELD);
    for (int name = 0; name < structure.names; name++) {
      int index = structure.marketIndex[name];
      held[index] = name;
      set(index, currentQuotes[index], recoveries[index]);
    }
    readDiscountCurve();
  }

  public void updateCurve(int index, double[] quotes) {
    checkIndex(index);
    set(index, quotes, recoveries[index]);
  }

  public void updateRecovery(int index, double recovery) {
    checkIndex(index);
    set(index, currentQuotes[index], recovery);
  }

  private void set(int index, double[] quotes, double recovery) {
    int name = held[index];
    try {
      shapes[index].sample(
          quotes,
          Checks.recovery(recovery),
          name == NOT_HELD ? unused : times,
          portfolio.cumulativeHazard,
          Math.max(0, name) * times.length);
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    System.arraycopy(quotes, 0, currentQuotes[index], 0, quotes.length);
    recoveries[index] = recovery;
    if (name != NOT_HELD) {
      portfolio.severity[name] =
          structure.size[name] * (structure.mirrored ? recovery : 1 - recovery);
      portfolio.moved(name);
    }
  }

  public void updateBeta(int index, double beta) {
    checkIndex(index);
    try {
      Checks.beta(beta);
      if (!oneBetaEach) {
        throw Checks.invalid(
            "this correlation model has no beta to update; build a pricer on the new one");
      }
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    if (held[index] != NOT_HELD) {
      portfolio.setBeta(held[index], beta);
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
    readDiscountCurve();
  }

  private void bootstrapAgain() {
    for (int index : structure.marketIndex) {
      if (shapes[index].isBootstrapped()) {
        set(index, currentQuotes[index], recoveries[index]);
      }
    }
  }

  private void readDiscountCurve() {
    for (int d = 0; d < times.length; d++) {
      discountFactors[d] = curves.discount.discountFactor(times[d]);
      paymentDiscounts[d] = curves.discount.discountFactor(payments[d]);
    }
    settlementDiscount = curves.discount.discountFactor(timeline.settlement());
  }

  public Optional<LocalDate> valuationDate() {
  return start.valuationDate();
}

public double settlementDiscount() {
    return settlementDiscount;
  }

  /** A copy of every name's quotes as they stand. */
  public double[][] quotes() {
    return Arrays.stream(currentQuotes).map(double[]::clone).toArray(double[][]::new);
  }

  public double recovery(int index) {
    return recoveries[index];
  }

  public double[] zeroRates() {
    return zeroRates.clone();
  }

  private void checkIndex(int index) {
    if (index < 0 || index >= held.length) {
      throw Checks.invalid(
          "there is no name at position %d; use a position in the market, from 0 to %d",
          index, held.length - 1);
    }
  }

  private InvalidInputException refusal(int index, InvalidInputException cause) {
    return Checks.invalid("name \"%s\": %s", credits.get(index).name(), cause.getMessage());
  }
}
