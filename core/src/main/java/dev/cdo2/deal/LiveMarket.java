package dev.cdo2.deal;

import dev.cdo2.InvalidInputException;
import dev.cdo2.copula.Copula;
import dev.cdo2.copula.Loadings;
import dev.cdo2.input.Checks;
import dev.cdo2.input.Curves;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import java.util.Arrays;
import java.util.List;

/**
 * A market that moves in place. Names are addressed by their position in the {@link Market}. Every
 * update checks before it writes, and allocates nothing unless it is refused.
 */
public final class LiveMarket {
  private static final int NOT_HELD = -1;

  public final Portfolio portfolio;

  /** The payment dates, in years. */
  public final double[] times;

  /** The discount factor at each payment date. */
  public final double[] discountFactors;

  /** Whether the model has betas to update. */
  public final boolean oneBetaEach;

  private final Structure structure;
  private final List<Credit> credits;
  private final HazardSampler[] samplers;
  private final int[] held;
  private final double[] rateTimes;
  private final double[] zeroRates;
  private final double[][] currentQuotes;
  private final double[] recoveries;

  public LiveMarket(Structure structure, Schedule schedule, Market market) {
    this.structure = structure;
    times = schedule.times();
    discountFactors = new double[times.length];
    credits = market.credits();
    oneBetaEach =
        !(market.correlation() instanceof Correlation.Sectors
            || market.correlation() instanceof Correlation.Factors);
    double[][] loadings =
        Loadings.of(
            market.correlation(),
            Arrays.stream(structure.marketIndex).mapToObj(credits::get).toList());
    portfolio = new Portfolio(loadings, times.length, new Copula(market.tails()));
    rateTimes = market.discount().times();
    samplers =
        credits.stream()
            .map(credit -> new HazardSampler(credit.curve()))
            .toArray(HazardSampler[]::new);
    zeroRates = new double[rateTimes.length];
    currentQuotes =
        credits.stream().map(credit -> credit.curve().quotes()).toArray(double[][]::new);
    recoveries = credits.stream().mapToDouble(Credit::recovery).toArray();
    held = new int[credits.size()];
    Arrays.fill(held, NOT_HELD);
    for (int name = 0; name < structure.names; name++) {
      int index = structure.marketIndex[name];
      Credit credit = credits.get(index);
      held[index] = name;
      updateCurve(index, credit.curve().quotes());
      updateRecovery(index, credit.recovery());
    }
    updateZeroRates(market.discount().zeroRates());
  }

  public void updateCurve(int index, double[] quotes) {
    int name = name(index);
    try {
      samplers[index].check(quotes);
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    System.arraycopy(quotes, 0, currentQuotes[index], 0, quotes.length);
    if (name != NOT_HELD) {
      samplers[index].sample(quotes, times, portfolio.cumulativeHazard, name * times.length);
      portfolio.moved(name);
    }
  }

  public void updateRecovery(int index, double recovery) {
    int name = name(index);
    try {
      Checks.recovery(recovery);
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    recoveries[index] = recovery;
    if (name != NOT_HELD) {
      portfolio.severity[name] =
          structure.size[name] * (structure.mirrored ? recovery : 1 - recovery);
      portfolio.moved(name);
    }
  }

  public void updateBeta(int index, double beta) {
    int name = name(index);
    try {
      Checks.beta(beta);
      if (!oneBetaEach) {
        throw Checks.invalid(
            "a model with several factors has no beta to update; build a pricer on the new loadings");
      }
    } catch (InvalidInputException e) {
      throw refusal(index, e);
    }
    if (name != NOT_HELD) {
      portfolio.setBeta(name, beta);
      portfolio.moved(name);
    }
  }

  public void updateZeroRates(double[] rates) {
    Curves.sameLength(rates, rateTimes.length);
    Curves.zeroRates(rates);
    System.arraycopy(rates, 0, zeroRates, 0, rates.length);
    int next = 0;
    for (int d = 0; d < times.length; d++) {
      while (next < rateTimes.length && rateTimes[next] < times[d]) {
        next++;
      }
      double rate;
      if (next == 0 || next == rateTimes.length) {
        rate = rates[Math.max(0, next - 1)];
      } else {
        double share = (times[d] - rateTimes[next - 1]) / (rateTimes[next] - rateTimes[next - 1]);
        rate = rates[next - 1] + share * (rates[next] - rates[next - 1]);
      }
      discountFactors[d] = Math.exp(-rate * times[d]);
    }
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

  private int name(int index) {
    if (index < 0 || index >= held.length) {
      throw Checks.invalid(
          "there is no name at position %d; use a position in the market, from 0 to %d",
          index, held.length - 1);
    }
    return held[index];
  }

  private InvalidInputException refusal(int index, InvalidInputException cause) {
    return Checks.invalid("name \"%s\": %s", credits.get(index).name(), cause.getMessage());
  }
}
