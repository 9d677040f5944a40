package dev.cdo2.stream;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.QuoteLayout;
import dev.cdo2.pricing.Result;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;

/**
 * One trade's tranches after the latest tick, from its last full price and that price's slopes.
 * Each figure has a bound on its distance from the full price of the same ticks. The stream
 * overwrites it, so read it only within the listener's call.
 */
public final class Estimate {
  /**
   * Slopes say nothing of a quote, or of a tranche's loss, that has moved by more than this share.
   */
  static final double FURTHEST = 0.3;

  /**
   * The parts of the bound: the noise of two prices, the slopes' own error, and the curvature of
   * all the moves together. Each quote's own curvature counts in full.
   */
  private static final double NOISE = 4e-4;

  private static final double OF_SLOPES = 0.04;

  private static final double OF_ALL = 1.5;

  private final String id;
  private final List<Tranche> terms;
  private final QuoteLayout layout;
  private final double tolerance;
  final Bases bases;
  private Base base;

  /** Whether its trade has left the book, or the book has moved to another day. */
  boolean withdrawn;

  /** The groups that have moved since the price, and those of them that have gone too far. */
  private int moved;

  private int tooFar;

  /**
   * By tranche, over those groups: the change to the buyer, the moves by size, and their squares.
   */
  private final double[] change;

  private final double[] gross;
  private final double[] squares;

  Estimate(String id, List<Tranche> terms, QuoteLayout layout, Bases bases, double tolerance) {
    this.id = id;
    this.terms = terms;
    this.layout = layout;
    this.bases = bases;
    this.tolerance = tolerance;
    base = bases.take();
    change = new double[terms.size()];
    gross = new double[terms.size()];
    squares = new double[terms.size()];
  }

  /**
   * Starts again from the newest price, given every quote and the tick that last wrote each group.
   */
  void rebase(double[] quotes, long[] tickedAt) {
    base = bases.take();
    moved = 0;
    tooFar = 0;
    Arrays.fill(change, 0);
    Arrays.fill(gross, 0);
    Arrays.fill(squares, 0);
    for (int group = 0; group < tickedAt.length; group++) {
      count(group, quotes, tickedAt[group], 1);
    }
  }

  boolean reads(int group) {
    return layout.size(group) > 0 && base.tangent.weight[layout.start[group]] != 0;
  }

  /** Adds a group's move since the price, or with a sign of -1 takes that back. */
  void count(int group, double[] quotes, long tickedAt, int sign) {
    double move = tickedAt > base.seen ? base.distance(layout, group, quotes) : 0;
    moved += move > 0 ? sign : 0;
    tooFar += move > FURTHEST ? sign : 0;
    for (int t = 0; t < change.length && move > 0 && move <= FURTHEST; t++) {
      double[] slope = base.tangent.slope[t];
      double sum = 0;
      for (int q = layout.start[group]; q < layout.start[group + 1]; q++) {
        sum += slope[q] * (quotes[q] - base.quotes[q]);
      }
      double size = sign * base.tangent.size[t][group] * move;
      change[t] += sign * sum;
      gross[t] += size;
      squares[t] += size * (move + 2 * Math.min(FURTHEST, base.drift[group]));
    }
  }

  /** The trade's id. */
  public String id() {
    return id;
  }

  /** As {@link Result#trancheCount}. */
  public int trancheCount() {
    return change.length;
  }

  private double change(int tranche) {
    return change[Checks.position("tranche", tranche, change.length)];
  }

  private boolean isAtPar(int tranche) {
    return terms.get(Checks.position("tranche", tranche, change.length)).couponBp().isEmpty();
  }

  /** As {@link Result#presentValue}. */
  public double presentValue(int tranche) {
    return isAtPar(tranche)
        ? 0
        : base.value[tranche] + (terms.get(tranche).side() == Side.BUY ? 1 : -1) * change[tranche];
  }

  /** As {@link Result#upfrontPercent}. */
  public double upfrontPercent(int tranche) {
    return isAtPar(tranche)
        ? 0
        : base.upfrontPercent[tranche] + base.tangent.upfrontPerValue[tranche] * change[tranche];
  }

  /**
   * As {@link Result#protectionLeg}. The change in value is shared between the legs as it would be
   * if all losses rose in proportion.
   */
  public double protectionLeg(int tranche) {
    double gained =
        change(tranche)
            / (1 + base.tangent.coupon[tranche] * base.tangent.annuityPerProtection[tranche]);
    return base.protection[tranche] + gained;
  }

  private double annuity(int tranche) {
    double gained = protectionLeg(tranche) - base.protection[tranche];
    return Math.max(
        base.annuity[tranche] / 2,
        base.annuity[tranche] - base.tangent.annuityPerProtection[tranche] * gained);
  }

  /** As {@link Result#parSpreadBp}. */
  public double parSpreadBp(int tranche) {
    double annuity = annuity(tranche);
    return annuity == 0 ? 0 : 1e4 * protectionLeg(tranche) / annuity;
  }

  /**
   * In money, how far the value may be from the full price's; for a tranche with no coupon, the
   * value at its par spread. It is 0 if no tick has come since that price, and infinite after a
   * tick that has no slope.
   */
  public double errorBound(int tranche) {
    double scale = base.scale(Checks.position("tranche", tranche, change.length));
    double reach = (gross[tranche] + 2 * base.allDrift[tranche]) / scale;
    if (withdrawn || !base.priced || (moved > 0 && (tooFar > 0 || reach > 3 * FURTHEST))) {
      return Double.POSITIVE_INFINITY;
    }
    // A loss that is all but 0 may be held there, whatever its slopes say.
    double floor = bases.isRough ? 1 : 1 - Math.abs(base.protection[tranche]) / scale;
    return moved == 0
        ? 0
        : NOISE * scale + gross[tranche] * (OF_SLOPES + floor + OF_ALL * reach) + squares[tranche];
  }

  /** The same for the par spread. */
  public double spreadErrorBp(int tranche) {
    double bound = errorBound(tranche);
    if (bound == 0 || Double.isInfinite(bound) || base.annuity[tranche] == 0) {
      return bound;
    }
    // Away from the coupon, the spread also depends on how the legs share the change. Shorts can
    // move the annuity in proportion, either way.
    double share =
        Math.abs(1e-4 * parSpreadBp(tranche) - base.tangent.coupon[tranche])
            * Math.max(
                base.tangent.annuityPerProtection[tranche],
                bases.hasShorts ? base.annuity[tranche] / base.scale(tranche) : 0);
    return 1e4 * (bound * (1 + share) + share * gross[tranche]) / annuity(tranche);
  }

  /** Whether the {@link #errorBound} is within the tolerance. If not, wait for the full price. */
  public boolean isQuotable(int tranche) {
    return errorBound(tranche) <= tolerance * base.scale(tranche);
  }
}
