package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.internal.quotes.Snapshot;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.market.Market;
import java.util.ArrayList;
import java.util.List;

/**
 * Works the pricers of one market, in turn, through every kind of update, and can put that market
 * back.
 */
final class WarmUpDriver {
  private final List<Pricer> pricers;
  private final List<Result> results;
  private final LiveQuotes market;
  private final double[][] quotes;
  private final double[] zeroRates;
  private final MarketMoves moves;

  /** The ticks that send each index in use, and each mixture or skew, what it already has. */
  private final List<Runnable> unchanged = new ArrayList<>();

  private int round;

  WarmUpDriver(List<Pricer> pricers) {
    this.pricers = pricers;
    market = pricers.getFirst().quotes;
    Market standing = Snapshot.of(market);
    quotes =
        standing.credits().stream().map(credit -> credit.curve().quotes()).toArray(double[][]::new);
    zeroRates = standing.discount().zeroRates();
    moves = new MarketMoves(quotes, market.indices.isEmpty() ? 0.3 : 0.1, false);
    results = pricers.stream().map(Pricer::price).toList();
    for (LiveIndex index : market.indices) {
      index
          .basis()
          .ifPresent(
              basis -> {
                double[] levels = basis.levels.copy(new double[basis.levels.count()]);
                unchanged.add(() -> market.updateIndexLevels(index, levels));
              });
    }
    // A flat correlation would replace the betas.
    pricers.stream()
        .flatMap(pricer -> pricer.valuation.links.correlations().stream())
        .distinct()
        .filter(model -> model.count() > 0 && !market.hasBetas(model))
        .forEach(
            model -> {
              double[] values = model.copy(new double[model.count()]);
              unchanged.add(() -> market.updateCorrelations(model, values));
            });
  }

  void runFor(long nanos) {
    long start = System.nanoTime();
    do {
      int next = round++ % pricers.size();
      once(pricers.get(next), results.get(next));
    } while (System.nanoTime() - start < nanos);
  }

  /**
   * The loops have methods of their own, or the compiler would spend its time on all of {@link
   * #once}.
   */
  private void moveEveryName(Pricer pricer) {
    moves.advance();
    for (int name = 0; name < quotes.length; name++) {
      send(pricer, name, moves.quotes(name));
    }
  }

  private static void send(Pricer pricer, int name, double[] moved) {
    try {
      pricer.updateCurve(name, moved);
    } catch (InvalidInputException beyondWhatBootstraps) {
      // The name stays where it is.
    }
  }

  private void readEveryName(Risk risk, int tranche) {
    for (int name = 0; name < quotes.length; name++) {
      risk.cs01(tranche, name);
      risk.remappedCs01(tranche, name);
    }
  }

  private void once(Pricer pricer, Result result) {
    Valuation valuation = pricer.valuation;
    moveEveryName(pricer);
    pricer.price(result);
    int held = round % valuation.payoff().names;
    int name = valuation.payoff().marketIndex[held];
    send(pricer, name, quotes[name]);
    pricer.price(result);
    pricer.updateRecovery(name, market.names[name].recovery());
    if (market.hasBetas(valuation.market().correlation)) {
      pricer.updateBeta(name, valuation.market().model.beta[held]);
    }
    pricer.price(result);
    pricer.updateZeroRates(zeroRates);
    for (int i = 0; i < unchanged.size(); i++) {
      unchanged.get(i).run();
    }
    pricer.price(result);
    int tranche = round % result.trancheCount();
    if (pricer.risk != null && pricer.risk.hasAdjoints(tranche)) {
      readEveryName(pricer.risk, tranche);
    }
  }

  void restore() {
    for (int name = 0; name < quotes.length; name++) {
      market.restore(name, quotes[name]);
    }
    for (int i = 0; i < pricers.size(); i++) {
      pricers.get(i).price(results.get(i));
    }
  }
}
