package dev.cdo2.internal.quotes;

import dev.cdo2.internal.curve.Shock;

/**
 * Moves of a live market away from its quotes, which stay as they are. Each replaces the last of
 * its kind.
 */
public final class ScenarioMoves {
  private final LiveQuotes quotes;
  private final double[] shiftedRates;
  private double rateShift;

  ScenarioMoves(LiveQuotes quotes) {
    this.quotes = quotes;
    shiftedRates = quotes.zeroRates.clone();
  }

  /**
   * Moves a name that is in use from its quotes, in place of any earlier scenario. The indices are
   * solved at the next price.
   */
  public void move(int name, Shock shock) {
    if (quotes.names[name].isWanted()) {
      quotes.names[name].setScenario(shock);
      quotes.version++;
    }
  }

  /**
   * Shocks one name and holds each index's basis, so that no other name moves. It comes after every
   * other move of a scenario, and {@link #move(int, Shock)} takes it back.
   *
   * @param whole the name's whole move, with any that it has as part of the market
   * @param alone the part of that which is its own, and which an index takes on its scaled curve
   */
  public void shockAlone(int name, Shock whole, Shock alone) {
    if (quotes.names[name].isWanted() && !alone.isNone()) {
      quotes.indices.forEach(LiveIndex::solve);
      move(name, whole);
      quotes.indices.forEach(index -> index.shockAlone(name, alone));
    }
  }

  /** Likewise adds to every correlation of a model. */
  public void move(LiveCorrelation model, double added) {
    model.setScenario(added);
    quotes.version++;
  }

  /** Likewise moves one level of an index. */
  public void move(LiveIndex index, int level, double scale, double bp) {
    index.levels().setScenario(level, scale, bp);
    quotes.version++;
  }

  /**
   * Likewise adds to every zero rate. The names should be out of any scenario, which might not fit
   * the new rates.
   */
  public void moveRates(double added) {
    if (added != rateShift) {
      rateShift = added;
      for (int i = 0; i < quotes.zeroRates.length; i++) {
        shiftedRates[i] = quotes.zeroRates[i] + added;
      }
      quotes.clock.discount.set(shiftedRates);
      quotes.refit();
    }
  }
}
