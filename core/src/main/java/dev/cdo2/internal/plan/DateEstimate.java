package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.List;
import java.util.Objects;

/**
 * A table of losses at every date from those integrated so far, with an estimate of its error.
 *
 * <p>The {@link DateInterpolation} misses how the names' curves differ in shape. What it misses of
 * each of the {@link HazardGroups} is known, and each tranche is given its {@link GroupShares
 * share} of that. The error is judged from three things: what the last date changed, the size of
 * that correction, and how unlike the curves within a group are. The weights of the three were set
 * on random deals with quoted curves.
 */
final class DateEstimate {
  /**
   * One date's loss may be off by this many times the tolerance, as a share of the loss at
   * maturity.
   */
  static final double AT_ONE_DATE = 20;

  private static final double OF_CHANGE = 0.15;
  private static final double OF_CHANGE_AT_ONE_DATE = 0.8;
  private static final double OF_CHANGE_BEFORE = 0.8;

  /** Up to so many dates the changes fall quickly, and the one before says less. */
  private static final int EARLY = 7;

  private static final double OF_EARLY_CHANGE_BEFORE = 0.2;

  private static final double OF_PLAIN_CORRECTION = 0.4;
  private static final double OF_CORRECTION = 1.5;
  private static final double OF_UNLIKENESS = 1.5;

  private static final double OF_UNLIKENESS_AT_ONE_DATE = 2.5;

  /** The shares are those of a large pool, so with fewer names a date's correction is less sure. */
  private static final int LARGE_POOL = 100;

  private static final double OF_SMALL_POOLS_CORRECTION = 2;

  /** Past this tolerance the first date counts too little to be needed. */
  private static final double ROUGH = 6e-4;

  private static final int GROUPS = HazardGroups.COUNT;

  final DateInterpolation curve;

  /** Laid out as the table of losses. */
  final double[] table;

  /** The estimated error over that which is allowed. */
  double excess;

  /** The most that the last date changed any other, over the tolerance. */
  double change;

  private final ResolvedTrade payoff;
  private final FactorModel[] sides;
  private final HazardGroups groups;
  private final GroupShares shares;
  private final SpreadErrors spreads;
  private final int dates;
  private final int tranches;
  final double tolerance;

  /** The dates that are always integrated. */
  final int fewest;

  private final double ofCorrection;

  /** By output, a tranche of one side: its loss today. And by side, that of the pools. */
  private final double[] today;

  private final double[] realised;

  /** The polynomial alone; and the table before the last date was added. */
  private final double[] polynomial;

  private final double[] before;

  /**
   * What the polynomial misses of the groups' sums. Their last row is replaced by u times the log
   * of their unlikeness.
   */
  private final double[] missed;

  private final double[] sums;
  private final double[] losses;
  private final OverTime moved = new OverTime();
  private final OverTime corrected = new OverTime();
  private final OverTime unlike = new OverTime();
  private double changeBefore;
  private boolean hasShares;

  DateEstimate(ResolvedTrade payoff, List<Term> terms, double tolerance) {
    this.payoff = payoff;
    this.tolerance = tolerance;
    fewest = DateInterpolation.WITH_THE_FIRST - (tolerance > ROUGH ? 1 : 0);
    Problem first = terms.getFirst().problem();
    double[] times = first.times();
    spreads = new SpreadErrors(payoff.width, times);
    dates = times.length;
    tranches = payoff.tranches;
    sides =
        terms.getLast().side() == 0
            ? new FactorModel[] {first.model()}
            : new FactorModel[] {first.model(), terms.getLast().problem().model()};
    ofCorrection =
        payoff.isPlain() && first.transform() == null ? OF_PLAIN_CORRECTION : OF_CORRECTION;
    curve = new DateInterpolation(times);
    groups = new HazardGroups(payoff, sides);
    shares = new GroupShares(terms, groups, sides.length, tranches);
    table = new double[sides.length * dates * tranches];
    polynomial = table.clone();
    before = table.clone();
    missed = groups.sums.clone();
    today = new double[sides.length * tranches];
    realised = new double[sides.length];
    sums = new double[payoff.sums];
    losses = new double[tranches];
  }

  /**
   * Starts with no date, on the market as it stands; false if its losses cannot be interpolated.
   */
  boolean start() {
    groups.refresh();
    System.arraycopy(groups.sums, 0, missed, 0, missed.length);
    int root = groups.rootRow * groups.length;
    for (int d = dates - 1; d >= 0; d--) {
      double alike = 0;
      curve.clock[d] = 0;
      for (int g = groups.first; g < groups.end; g++) {
        curve.clock[d] += missed[g * groups.length + d];
        alike += Math.sqrt(missed[g * groups.length + d] * missed[g * groups.length + dates + 1]);
      }
      missed[root + d] /= alike;
    }
    if (!curve.start()) {
      return false;
    }
    for (int d = 0; d < dates; d++) {
      missed[root + d] = curve.clock[d] * (missed[root + d] / missed[root + dates - 1] - 1);
    }
    for (int side = 0; side < sides.length; side++) {
      ResolvedTrade seen = side == 0 ? payoff : Objects.requireNonNull(payoff.writeDowns);
      seen.lossesFrom(sides[side].state.defaulted, sides[side].severity, sums, losses);
      System.arraycopy(losses, 0, today, side * tranches, tranches);
      realised[side] = 0;
      for (int pool = 0; pool < payoff.pools; pool++) {
        realised[side] += sums[pool];
      }
      for (int d = 0; d < dates; d++) {
        System.arraycopy(losses, 0, polynomial, (side * dates + d) * tranches, tranches);
      }
    }
    hasShares = false;
    change = Double.POSITIVE_INFINITY;
    return true;
  }

  /** The date that {@link #add} takes next. */
  int next() {
    return curve.nodes[curve.count];
  }

  /**
   * Takes the next date from a table that has it. From {@link #fewest} dates on, the results are
   * set.
   */
  void add(double[] integrated) {
    int date = next();
    curve.addNode();
    for (int side = 0; side < sides.length; side++) {
      for (int t = 0, first = side * dates * tranches; t < tranches; t++, first++) {
        curve.add(
            integrated[first + date * tranches] - polynomial[first + date * tranches],
            polynomial,
            first,
            tranches);
      }
      for (int g = groups.first; g < groups.end; g++) {
        curve.reduce(missed, (side * GROUPS + g) * groups.length);
      }
    }
    curve.reduce(missed, groups.rootRow * groups.length);
    if (curve.count >= fewest - 2) {
      System.arraycopy(table, 0, before, 0, table.length);
      correct();
    }
    if (curve.count >= fewest - 1) {
      judge();
    }
  }

  /** The correction fades out where the curves have one shape, and then costs nothing. */
  private void correct() {
    System.arraycopy(polynomial, 0, table, 0, table.length);
    double size = 0;
    double whole = 0;
    for (int g = groups.first; g < groups.end; g++) {
      whole += groups.sums[g * groups.length + dates - 1];
      for (int d = 0; d < dates; d++) {
        size +=
            Math.abs(missed[g * groups.length + d])
                + Math.abs(missed[((sides.length - 1) * GROUPS + g) * groups.length + d]);
      }
    }
    // With few dates even curves of one shape leave much, which the next dates remove.
    double allowed = tolerance * (curve.count < fewest ? 20 : 0.25);
    double weight =
        hasShares && curve.count < fewest
            ? 1
            : Math.min(1, size / (2 * dates * whole * allowed) - 1);
    if (weight <= 0) {
      return;
    }
    if (!hasShares) {
      shares.refresh(realised);
      hasShares = true;
    }
    for (int o = 0; o < today.length; o++) {
      int first = o / tranches * dates * tranches + o % tranches;
      for (int g = groups.first; g < groups.end; g++) {
        int share = (o * GROUPS + g) * dates;
        int row = (o / tranches * GROUPS + g) * groups.length;
        for (int d = 0; d < dates; d++) {
          table[first + d * tranches] += weight * shares.shares[share + d] * missed[row + d];
        }
      }
    }
  }

  private void judge() {
    changeBefore = change;
    change = 0;
    excess = 0;
    for (int t = 0; t < tranches; t++) {
      double scale = spreads.scale(table, t);
      double lever = spreads.lever(table, t);
      moved.clear();
      corrected.clear();
      unlike.clear();
      double writtenDown = 0;
      for (int d = 0, at = t; d < dates; d++, at += tranches) {
        double period = spreads.period(d);
        moved.add(table[at] - before[at], period);
        corrected.add(table[at] - polynomial[at], period);
        unlike.add(
            (table[at] - today[t]) * missed[groups.rootRow * groups.length + d] / curve.clock[d],
            period);
        writtenDown +=
            sides.length == 1
                ? 0
                : period * Math.abs(table[at + dates * tranches] - before[at + dates * tranches]);
      }
      double inSpread =
          lever
                  * (OF_CHANGE * Math.clamp(lever, 1, 1 / OF_CHANGE) * moved.size
                      + ofCorrection * corrected.effect()
                      + OF_UNLIKENESS * unlike.effect())
              + scale / spreads.outstanding(table, t) * writtenDown;
      double atOneDate =
          (OF_CHANGE_AT_ONE_DATE * moved.most
                  + (payoff.names < LARGE_POOL ? OF_SMALL_POOLS_CORRECTION : ofCorrection)
                      * corrected.most
                  + OF_UNLIKENESS_AT_ONE_DATE * unlike.most)
              / AT_ONE_DATE;
      excess = Math.max(excess, Math.max(inSpread, atOneDate) / (tolerance * scale));
      change = Math.max(change, moved.most / (tolerance * scale));
    }
    // One change may be small by chance, so the one before it counts too.
    excess =
        Math.max(
            excess,
            (curve.count <= EARLY ? OF_EARLY_CHANGE_BEFORE : OF_CHANGE_BEFORE)
                * changeBefore
                / AT_ONE_DATE);
  }

  /** An error's mean over time, the mean of its size, and its greatest size. */
  private static final class OverTime {
    double mean;
    double size;
    double most;

    void clear() {
      mean = 0;
      size = 0;
      most = 0;
    }

    void add(double error, double period) {
      mean += period * error;
      size += period * Math.abs(error);
      most = Math.max(most, Math.abs(error));
    }

    /** Errors of both signs cancel in a spread, but an estimate of them may do so by chance. */
    double effect() {
      return Math.abs(mean) / 2 + size / 4;
    }
  }
}
