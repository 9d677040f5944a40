package dev.cdo2.pricing;

/**
 * Where one strike of one pool reads a curve of base correlations. A pool that follows several
 * indices has a reading for each.
 *
 * @param strikePercent as a share of the pool
 * @param correlation the one at which that strike is priced
 * @param index the label of the index that the curve is mapped from; empty if it is read as it is
 * @param indexStrikePercent the strike on the curve that corresponds to it. Between the curve's
 *     points, that is on a straight line
 * @param pastLastPoint whether that is above the curve's last point below 100%, so that no quote
 *     fixes the correlation
 */
public record SkewReading(
    String pool,
    double strikePercent,
    double correlation,
    String index,
    double indexStrikePercent,
    boolean pastLastPoint) {}
