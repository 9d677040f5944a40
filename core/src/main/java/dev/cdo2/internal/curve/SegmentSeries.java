package dev.cdo2.internal.curve;

import dev.cdo2.internal.math.Legendre;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one segment of a hazard curve adds to a standard CDS's legs, for a name that is alive at the
 * segment's start, as power series in its hazard rate h. The coefficients depend on the discount
 * curve alone, so every name shares them.
 *
 * <p>With t the time since the segment's start and D the discount factor, the protection is the
 * integral of h exp(-h t) D(t). The annuity is that integral weighted by the premium accrued at t,
 * plus each coupon times exp(-h t). Expanding exp(-h t) gives the series.
 */
final class SegmentSeries {
  /** The most that h times the length may be. Past it the terms cancel, and digits are lost. */
  private static final double REACH = 2;

  private static final int MOST_TERMS = 27;
  private static final int GRADES = 64;
  private static final int NEWTON_STEPS = 12;

  /** By h times the length, in parts of 1 / GRADES: the terms that leave less than rounding. */
  private static final int[] TERMS =
      IntStream.rangeClosed(1, (int) (REACH * GRADES) + 1)
          .map(i -> termsFor((double) i / GRADES))
          .toArray();

  private static final double[] NODES = Legendre.gaussNodes(8);
  private static final double[] WEIGHTS =
      Arrays.stream(NODES).map(x -> Legendre.gaussWeight(NODES.length, x)).toArray();

  final double length;

  /** The legs at the hazard rate last given to {@link #value}. */
  double protection;

  double annuity;

  private final List<StandardCds.Piece> pieces;
  private final double[] ofProtection = new double[MOST_TERMS + 1];
  private final double[] ofAnnuity = new double[MOST_TERMS + 1];

  SegmentSeries(List<StandardCds.Piece> pieces) {
    this.pieces = pieces;
    length = pieces.isEmpty() ? 0 : pieces.getLast().end() - pieces.getFirst().start();
  }

  private static int termsFor(double x) {
    int terms = 1;
    for (double term = x; term > 1e-16; term *= x / terms) {
      terms++;
    }
    return terms;
  }

  void read(ZeroCurve discount) {
    Arrays.fill(ofProtection, 0);
    Arrays.fill(ofAnnuity, 0);
    for (int i = 0; i < pieces.size(); i++) {
      StandardCds.Piece piece = pieces.get(i);
      double offset = piece.start() - pieces.getFirst().start();
      double span = piece.end() - piece.start();
      double opening = discount.discountFactor(piece.start());
      double decay = Math.log(opening / discount.discountFactor(piece.end()));
      for (int node = 0; node < NODES.length; node++) {
        double share = (1 + NODES[node]) / 2;
        double flow = WEIGHTS[node] / 2 * span * opening * Math.exp(-decay * share);
        expand(flow, offset + share * span, ofProtection, 1);
        expand(
            flow * (piece.accrued() + share * span) * 365 / 360,
            offset + share * span,
            ofAnnuity,
            1);
      }
      expand(piece.coupon() * discount.discountFactor(piece.paidAt()), offset + span, ofAnnuity, 0);
    }
  }

  /** Adds the series of an amount times h^power exp(-h t). */
  private static void expand(double amount, double time, double[] series, int power) {
    double term = amount;
    for (int n = power; n < series.length; n++) {
      series[n] += term;
      term *= -time / (n - power + 1);
    }
  }

  boolean reaches(double hazard) {
    return hazard >= 0 && hazard * length <= REACH;
  }

  /** Sets {@link #protection} and {@link #annuity}, for a rate that it {@link #reaches}. */
  void value(double hazard) {
    // The even and the odd terms are summed apart, which halves the chain of operations.
    double square = hazard * hazard;
    double paidEven = 0;
    double paidOdd = 0;
    double premiumEven = 0;
    double premiumOdd = 0;
    for (int n = lastEven(hazard); n >= 0; n -= 2) {
      paidEven = paidEven * square + ofProtection[n];
      paidOdd = paidOdd * square + ofProtection[n + 1];
      premiumEven = premiumEven * square + ofAnnuity[n];
      premiumOdd = premiumOdd * square + ofAnnuity[n + 1];
    }
    protection = paidEven + hazard * paidOdd;
    annuity = premiumEven + hazard * premiumOdd;
  }

  private int lastEven(double hazard) {
    return TERMS[(int) (hazard * length * GRADES)] & ~1;
  }

  /**
   * The positive hazard rate at which the loss times the protection, less the coupon times the
   * annuity, is a target. It is -1 if the series do not reach one.
   */
  double solve(double loss, double coupon, double target) {
    double perSlope = 1 / (loss * ofProtection[1] - coupon * ofAnnuity[1]);
    double first = (target + coupon * ofAnnuity[0]) * perSlope;
    double bend = (loss * ofProtection[2] - coupon * ofAnnuity[2]) * perSlope;
    double twist = (loss * ofProtection[3] - coupon * ofAnnuity[3]) * perSlope;
    double fourth = (loss * ofProtection[4] - coupon * ofAnnuity[4]) * perSlope;
    // The inverse series, to its fourth term.
    double rest = 2 * bend * bend - twist + first * (5 * bend * (twist - bend * bend) - fourth);
    double hazard = first + first * first * (rest * first - bend);
    for (int step = 0; step < NEWTON_STEPS && first > 1e-12 && reaches(hazard); step++) {
      double square = hazard * hazard;
      double even = 0;
      double odd = 0;
      double evenSlope = 0;
      double oddSlope = 0;
      for (int n = lastEven(hazard); n >= 0; n -= 2) {
        evenSlope = evenSlope * square + even;
        oddSlope = oddSlope * square + odd;
        even = even * square + (loss * ofProtection[n] - coupon * ofAnnuity[n]);
        odd = odd * square + (loss * ofProtection[n + 1] - coupon * ofAnnuity[n + 1]);
      }
      double slope = odd + 2 * hazard * (evenSlope + hazard * oddSlope);
      double move = (even + hazard * odd - target) / slope;
      // Newton's step, with the curvature at 0. What that leaves is about (move length)^2 of the
      // rate.
      hazard -= move * (1 + bend * move);
      if (Math.abs(move) * length < 5e-8 && Math.abs(move) < 1e-3 * hazard) {
        return slope > 0 ? hazard : -1;
      }
    }
    return -1;
  }
}
