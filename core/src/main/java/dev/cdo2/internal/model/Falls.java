package dev.cdo2.internal.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A balance that falls through time, as a few steps.
 *
 * <p>A repayment is one fall. A balance that falls smoothly is cut into pieces, and each piece into
 * two falls at the nodes of Gauss's rule. Many small falls between two dates are joined into two in
 * the same way. So the mean loss is exact while the chance of default, given the factor, is a cubic
 * in time over a piece.
 */
final class Falls {
  private static final double GAUSS = 0.5 / Math.sqrt(3);

  /**
   * A piece has just one fall if it is this share of the largest, and this short beside the time
   * before it.
   */
  private static final double SLIGHT = 0.4;

  int count;

  /** By fall: its time. */
  double[] time = new double[16];

  /**
   * Before each fall, and after the last: the share of the notional that is owed, and the share of
   * today's loss that a default would cost.
   */
  double[] owed = new double[17];

  double[] atRisk = new double[17];

  private final DoubleUnaryOperator balance;
  private final @Nullable DoubleUnaryOperator exposure;
  private final double piece;

  /** The time that has been reached. */
  private double reached;

  /**
   * @param balance the share that is owed just after a time
   * @param exposure the share that is at risk, if that is another
   * @param piece the most of the balance that falls in one piece
   */
  Falls(DoubleUnaryOperator balance, @Nullable DoubleUnaryOperator exposure, double piece) {
    this.balance = balance;
    this.exposure = exposure;
    this.piece = piece;
    owed[0] = 1;
    atRisk[0] = 1;
  }

  /** Goes on to a time, before which the balance is smooth, and takes any step there. */
  void reach(double to) {
    double level = owed[count];
    double justBefore = to - 1e-11;
    double before = Math.min(level, balance.applyAsDouble(justBefore));
    int pieces = (int) Math.ceil((level - before) / piece - 1e-8);
    double length = (to - reached) / pieces;
    boolean slight = isSlight(level - before, length, reached);
    for (int k = 0; k < pieces; k++) {
      double middle = reached + (k + 0.5) * length;
      if (!slight) {
        add(middle - GAUSS * length, middle);
      }
      add(
          middle + (slight ? 0 : GAUSS * length),
          k == pieces - 1 ? justBefore : middle + length / 2);
    }
    if (balance.applyAsDouble(to + 1e-11) < before - 1e-8) {
      add(to, to + 1e-11);
    }
    reached = to;
  }

  private boolean isSlight(double fall, double length, double from) {
    return fall <= SLIGHT * piece && length <= SLIGHT * from;
  }

  /** At some time the balance falls to what it truly is at another. */
  private void add(double at, double to) {
    if (count == time.length) {
      time = Arrays.copyOf(time, 2 * count);
      owed = Arrays.copyOf(owed, 2 * count + 1);
      atRisk = Arrays.copyOf(atRisk, 2 * count + 1);
    }
    double level = balance.applyAsDouble(to);
    set(
        count++,
        at,
        level < 1e-8 ? 0 : level,
        level < 1e-8 ? 0 : exposure == null ? level : exposure.applyAsDouble(to));
  }

  private void set(int fall, double at, double level, double risk) {
    time[fall] = at;
    owed[fall + 1] = level;
    atRisk[fall + 1] = risk;
  }

  /** Joins each run of more than two small falls, from one on. */
  void join(int first) {
    int kept = first;
    for (int from = first, to; from < count; from = to) {
      for (to = from + 1; to < count && owed[from] - owed[to + 1] <= piece; to++) {}
      if (to - from > 2 && atRisk[from] - atRisk[to] > 1e-9) {
        kept = join(from, to, kept);
      } else {
        for (int fall = from; fall < to; fall++) {
          set(kept++, time[fall], owed[fall + 1], atRisk[fall + 1]);
        }
      }
    }
    count = kept;
  }

  /**
   * Writes one or two falls with the first moments in time of some, and returns the next position.
   */
  private int join(int from, int to, int at) {
    double whole = atRisk[from] - atRisk[to];
    double mean = 0;
    for (int fall = from; fall < to; fall++) {
      mean += (atRisk[fall] - atRisk[fall + 1]) / whole * time[fall];
    }
    double variance = 0;
    double third = 0;
    for (int fall = from; fall < to; fall++) {
      double square =
          (atRisk[fall] - atRisk[fall + 1]) / whole * (time[fall] - mean) * (time[fall] - mean);
      variance += square;
      third += square * (time[fall] - mean);
    }
    double earliest = time[from];
    double latest = time[to - 1];
    double level = owed[to];
    double risk = atRisk[to];
    double fallen = owed[from] - level;
    if (variance < 1e-12 || isSlight(fallen, latest - earliest, earliest)) {
      set(at, Math.clamp(mean, earliest, latest), level, risk);
      return at + 1;
    }
    double lean = third / variance / 2;
    double half = Math.sqrt(variance + lean * lean);
    double later = (half - lean) / (2 * half);
    set(at, Math.max(earliest, mean + lean - half), level + later * fallen, risk + later * whole);
    set(at + 1, Math.min(latest, mean + lean + half), level, risk);
    return at + 2;
  }
}
