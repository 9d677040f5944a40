package dev.cdo2.internal.curve;

import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Timeline;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The legs of one standard CDS under the ISDA standard model, on a curve of piecewise constant
 * hazard rates. Its life is cut into pieces at its coupons and at the curve's nodes, and each is
 * integrated in closed form.
 */
final class StandardCds {
  /** The model has a default accrue premium from midday. */
  private static final double HALF_DAY = 0.5 / 365;

  static final double HIGHEST_HAZARD = 1000;

  /**
   * The legs as last valued, for a notional of 1: the chance-weighted discount of a default, and
   * clean.
   */
  final LegIntegrals legs = new LegIntegrals();

  private final Timeline timeline;
  private final ZeroCurve discount;
  private final double[] ends;

  /** By piece: its curve segment, the years accrued at its start, and any coupon at its end. */
  private final int[] segment;

  private final double[] accruedAtStart;
  private final double[] coupon;
  private final double[] paidAt;
  private final double[] couponValue;
  private final double[] openingDiscount;
  private final double[] forward;

  /** The segment of the curve in which it matures. */
  final int lastSegment;

  private double accruedValue;
  private double settlementDiscount;
  private long discountVersion = -1;

  /** The sums, and the survival probability, over the pieces before the last segment. */
  private int fixedPieces;

  private double fixedProtection;
  private double fixedAnnuity;
  private double fixedSurvival;
  private double survival;

  /**
   * A stretch of time within one coupon period and one segment of the curve.
   *
   * @param accrued the years of premium at its start
   * @param coupon the years of premium that are paid for its end; 0 within a period
   */
  record Piece(double start, double end, double accrued, double coupon, double paidAt) {}

  /** The nodes are the ends of the curve's segments before this swap's own. */
  StandardCds(Timeline timeline, double[] nodes, ZeroCurve discount) {
    this.timeline = timeline;
    this.discount = discount;
    double[] times = timeline.times();
    ends =
        DoubleStream.concat(
                Arrays.stream(times),
                Arrays.stream(nodes).filter(node -> node < times[times.length - 1]))
            .sorted()
            .distinct()
            .toArray();
    segment =
        Arrays.stream(ends)
            .mapToInt(end -> (int) Arrays.stream(nodes).filter(node -> node < end).count())
            .toArray();
    lastSegment = nodes.length;
    accruedAtStart = new double[ends.length];
    coupon = new double[ends.length];
    paidAt = new double[ends.length];
    couponValue = new double[ends.length];
    openingDiscount = new double[ends.length];
    forward = new double[ends.length];
    for (int piece = 0, period = 0; piece < ends.length; piece++) {
      Timeline.Entry entry = timeline.periods().get(period);
      accruedAtStart[piece] = start(piece) - (entry.end() - entry.accrual() * 360 / 365) + HALF_DAY;
      if (ends[piece] == entry.end()) {
        coupon[piece] = entry.accrual();
        paidAt[piece] = entry.payment();
        period++;
      }
    }
  }

  /** One that matures on a day, on a curve whose segments end at some nodes; the last runs on. */
  static StandardCds to(LocalDate maturity, LocalDate today, double[] nodes, ZeroCurve discount) {
    Timeline timeline = Schedule.toMaturity(maturity).build().timeline(Optional.of(today));
    double end = timeline.periods().getLast().end();
    return new StandardCds(
        timeline,
        Arrays.stream(nodes)
            .limit(Math.max(0, nodes.length - 1))
            .filter(node -> node < end)
            .toArray(),
        discount);
  }

  private double start(int piece) {
    return piece == 0 ? 0 : ends[piece - 1];
  }

  List<Piece> piecesIn(int wanted) {
    return IntStream.range(0, ends.length)
        .filter(piece -> segment[piece] == wanted)
        .mapToObj(
            piece ->
                new Piece(
                    start(piece), ends[piece], accruedAtStart[piece], coupon[piece], paidAt[piece]))
        .toList();
  }

  /** The value of what the buyer pays on settlement: the upfront, less the accrued premium. */
  double atSettlement(double couponRate, double upfront) {
    if (discountVersion != discount.version()) {
      readDiscountCurve();
    }
    return upfront * settlementDiscount - couponRate * accruedValue;
  }

  private void readDiscountCurve() {
    for (int piece = 0; piece < ends.length; piece++) {
      openingDiscount[piece] = discount.discountFactor(start(piece));
      forward[piece] = Math.log(openingDiscount[piece] / discount.discountFactor(ends[piece]));
      couponValue[piece] = coupon[piece] * discount.discountFactor(paidAt[piece]);
    }
    settlementDiscount = discount.discountFactor(timeline.settlement());
    accruedValue = timeline.accrued() * settlementDiscount;
    discountVersion = discount.version();
  }

  /** Values the pieces that the earlier segments' hazard rates settle. */
  void fix(double[] hazards) {
    if (discountVersion != discount.version()) {
      readDiscountCurve();
    }
    legs.protection = 0;
    legs.annuity = -accruedValue;
    survival = 1;
    for (fixedPieces = 0;
        fixedPieces < ends.length && segment[fixedPieces] < lastSegment;
        fixedPieces++) {
      add(fixedPieces, hazards[segment[fixedPieces]]);
    }
    fixedProtection = legs.protection;
    fixedAnnuity = legs.annuity;
    fixedSurvival = survival;
  }

  /**
   * Values the swap with a hazard rate for its own segment; returns the buyer's value, coupon and
   * upfront paid.
   */
  double value(double hazard, double lossGivenDefault, double couponRate, double upfront) {
    legs.protection = fixedProtection;
    legs.annuity = fixedAnnuity;
    survival = fixedSurvival;
    for (int piece = fixedPieces; piece < ends.length; piece++) {
      add(piece, hazard);
    }
    return lossGivenDefault * legs.protection
        - couponRate * legs.annuity
        - upfront * settlementDiscount;
  }

  /**
   * The hazard rate of its own segment at which it is worth nothing, once the earlier ones are
   * {@linkplain #fix fixed}: -1 if that would be negative, and infinite if none is high enough. The
   * secant method is kept inside a bracket, as the buyer's value rises with the hazard rate.
   */
  double solve(double loss, double couponRate, double upfront) {
    double before = 0;
    double atBefore = value(0, loss, couponRate, upfront);
    if (atBefore > 1e-13) {
      return -1;
    }
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double hazard = atBefore > -1e-15 ? 0 : Math.max(1e-6, couponRate);
    for (int step = 0; step < 200 && Math.abs(hazard - before) > 1e-13 * hazard; step++) {
      double value = value(hazard, loss, couponRate, upfront);
      if (value < 0 && hazard >= HIGHEST_HAZARD) {
        return Double.POSITIVE_INFINITY;
      }
      low = value < 0 ? hazard : low;
      high = value < 0 ? high : hazard;
      double next = hazard - value * (hazard - before) / (value - atBefore);
      before = hazard;
      atBefore = value;
      hazard =
          Math.min(
              HIGHEST_HAZARD,
              next >= low && next <= high ? next : Math.min(4 * hazard, (low + high) / 2));
    }
    return hazard;
  }

  private void add(int piece, double hazard) {
    double length = ends[piece] - start(piece);
    double flow = hazard * length * survival * openingDiscount[piece];
    legs.addPiece(
        flow, flow * 365 / 360, hazard * length + forward[piece], accruedAtStart[piece], length);
    survival *= Math.exp(-hazard * length);
    legs.annuity += couponValue[piece] * survival;
  }
}
