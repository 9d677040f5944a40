package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.model.MarketMoves;
import dev.cdo2.internal.valuation.Valuation;

/** Works a pricer through every kind of update, and can put its market back. */
final class WarmUpDriver {
  private final Pricer pricer;
  private final Valuation valuation;
  private final double[][] quotes;
  private final double[] zeroRates;
  private final MarketMoves moves;
  private final Result result;
  private int round;

  WarmUpDriver(Pricer pricer) {
    this.pricer = pricer;
    valuation = pricer.valuation;
    quotes = valuation.market().quotes();
    zeroRates = valuation.market().zeroRates();
    moves = new MarketMoves(quotes, 0.3, false);
    result = pricer.price();
  }

  void runFor(long nanos) {
    long start = System.nanoTime();
    do {
      once();
    } while (System.nanoTime() - start < nanos);
  }

  /**
   * The loops have methods of their own, or the compiler would spend its time on all of {@link
   * #once}.
   */
  private void moveEveryName() {
    moves.advance();
    for (int name = 0; name < quotes.length; name++) {
      try {
        pricer.updateCurve(name, moves.quotes(name));
      } catch (InvalidInputException beyondWhatBootstraps) {
        pricer.updateCurve(name, quotes[name]);
      }
    }
  }

  private void readEveryName(Risk risk, int tranche) {
    for (int name = 0; name < quotes.length; name++) {
      risk.cs01(tranche, name);
    }
  }

  private void once() {
    moveEveryName();
    pricer.price(result);
    int held = round++ % valuation.payoff().names;
    int name = valuation.payoff().marketIndex[held];
    pricer.updateCurve(name, quotes[name]);
    pricer.price(result);
    pricer.updateRecovery(name, valuation.market().recovery(name));
    if (valuation.market().oneBetaEach) {
      pricer.updateBeta(name, valuation.market().model.beta[held]);
    }
    pricer.price(result);
    pricer.updateZeroRates(zeroRates);
    pricer.price(result);
    int tranche = round % result.trancheCount();
    if (pricer.risk != null && pricer.risk.hasAdjoints(tranche)) {
      readEveryName(pricer.risk, tranche);
    }
  }

  void restore() {
    for (int name = 0; name < quotes.length; name++) {
      pricer.updateCurve(name, quotes[name]);
    }
    pricer.price(result);
  }
}
