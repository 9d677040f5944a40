package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.CreditIndex;

/**
 * The ticks of a live market, which a {@link Pricer} and a {@link LiveBook} both take. After any of
 * them a price is that of a pricer built on the same quotes: each index is repriced, and each skew
 * mapped again.
 *
 * <p>Names are addressed by their position in the market. An update allocates nothing and keeps no
 * array. One that throws {@link InvalidInputException} leaves the market as it was; any of them
 * does so if an index's levels would then be out of its names' reach.
 */
public sealed interface MarketUpdates permits Pricer, LiveBook {

  /**
   * A name's position in the market, which is how updates address it.
   *
   * @throws InvalidInputException if the market has no such name
   */
  int indexOf(String name);

  /**
   * Replaces a name's quotes with others of the same form, unit and times.
   *
   * @throws InvalidInputException if there is no such name, or no curve has these quotes
   */
  void updateCurve(int name, double[] quotes);

  /**
   * Replaces a name's recovery. A curve of CDS quotes is bootstrapped again.
   *
   * @throws InvalidInputException if it is not from 0 to 1, or the name's quotes then have no curve
   */
  void updateRecovery(int name, double recovery);

  /**
   * Has a name default today, with the share of its notional that is recovered. Its loss is then
   * realised, as that of a name that had defaulted in the first market is, and the levels of an
   * index that holds it move by its share, so that no other name moves. It cannot be undone, but
   * {@link #updateRecovery} still corrects the recovery.
   *
   * @throws InvalidInputException if the recovery is not from 0 to 1, or a basket holds the name
   */
  void updateDefault(int name, double recovery);

  /**
   * Replaces a name's loading on the common factor.
   *
   * @throws InvalidInputException if it is not from -1 to 1, or the correlation model has no betas
   */
  void updateBeta(int name, double beta);

  /**
   * Replaces the discount curve's zero rates, 0.04 for 4%, at the same times.
   *
   * @throws InvalidInputException if a rate is not from -1 to 1, or some name then has no curve
   */
  void updateZeroRates(double[] zeroRates);

  /**
   * Replaces an index's {@linkplain CreditIndex#levels levels}, each in the form and the place that
   * it was given in. The index is the market's only one, or the only one that a pricer's trade
   * follows.
   *
   * @throws InvalidInputException if there is no such index, the values are not one for each level,
   *     or no curves reach them
   */
  void updateIndexLevels(double[] levels);

  /**
   * The same for one of the market's indices, by its label.
   *
   * @throws InvalidInputException if the market has no such index, or it cannot take the levels
   */
  void updateIndexLevels(String index, double[] levels);

  /**
   * Replaces the correlations that a pricer's trade takes; for a book, the market's own, or those
   * of its only index. The values are one of:
   *
   * <ul>
   *   <li>a flat correlation, which also replaces every updated beta;
   *   <li>a mixture's correlations and then its weights, or its correlations alone;
   *   <li>a skew's {@linkplain BaseCorrelation#points points} in their order, which may be followed
   *       by the correlations and weights of its copula.
   * </ul>
   *
   * @throws InvalidInputException if the model is none of those, or the values do not fit it
   */
  void updateCorrelations(double[] values);

  /**
   * The same for one of the market's indices, by its label.
   *
   * @throws InvalidInputException if the market has no such index, or it cannot take the values
   */
  void updateCorrelations(String index, double[] values);
}
