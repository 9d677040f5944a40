package dev.cdo2.factor;

import dev.cdo2.math.Normal;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Integrates conditional losses over the common factor, spending nodes where the error is.
 *
 * <p>A date starts with one panel and a tail on each side, over which the loss is taken to stay at
 * its last value. Whichever piece has the largest error is improved, a panel by halving and a tail
 * by a new panel, until every tranche is within its tolerance. Panels lie on a fixed binary grid,
 * so a small move of the market leaves them in place and the price is smooth in its inputs.
 */
public final class FactorIntegral {
  /** The width of a panel before any halving. */
  public static final double ROOT_WIDTH = 2;

  /** The default bound on the error, as a share of a tranche's expected loss at maturity. */
  public static final double DEFAULT_TOLERANCE = 1e-4;

  /** A loss below this share of the width is held to the tolerance of a loss of this size. */
  private static final double SMALL_LOSS = 1e-6;

  private static final double FURTHEST = 10;
  private static final int MOST_VALUES = 1 << 22;
  private static final int LOWER_TAIL = -1;
  private static final int UPPER_TAIL = -2;
  private static final int DONE = -3;

  private final ConditionalLoss conditional;
  private final double[] width;
  private final int outputs;
  private final double tolerance;
  private final PanelRule rule = new PanelRule();
  private final double[] values;
  private final double[] atLowEnd;
  private final double[] atHighEnd;
  private final double[] total;
  private final double[] totalError;
  private final double[] atMaturity;

  private double[] lows = new double[64];
  private double[] highs = new double[64];
  private double[] integrals;
  private double[] errors;
  private int panels;
  private double lowEnd;
  private double highEnd;
  private double lowMass;
  private double highMass;
  private boolean falling;

  /** Integrates one output for each width; an output lies between 0 and its width. */
  public FactorIntegral(ConditionalLoss conditional, double[] width, double tolerance) {
    this.conditional = conditional;
    this.width = width;
    this.outputs = width.length;
    this.tolerance = tolerance;
    values = new double[outputs * Panel.NODES];
    atLowEnd = new double[outputs];
    atHighEnd = new double[outputs];
    total = new double[outputs];
    totalError = new double[outputs];
    atMaturity = new double[outputs];
    integrals = new double[lows.length * outputs];
    errors = new double[lows.length * outputs];
  }

  /**
   * Writes every date's expected losses at {@code date * outputs + output}.
   *
   * @param falling whether losses are known to fall as the factor rises, which bounds the tails
   * @param edges if given, receives each date's panel edges, from maturity back
   * @return whether the tolerance was reached
   */
  public boolean integrate(
      int dates, boolean falling, double[] out, @Nullable Consumer<double[]> edges) {
    this.falling = falling;
    boolean converged = true;
    double start = -ROOT_WIDTH;
    for (int date = dates - 1; date >= 0; date--) {
      converged &= adapt(date, start, date == dates - 1);
      finish(out, date * outputs);
      if (date == dates - 1) {
        System.arraycopy(total, 0, atMaturity, 0, outputs);
      }
      start = busiestRoot();
      if (edges != null) {
        edges.accept(
            DoubleStream.concat(Arrays.stream(lows, 0, panels), DoubleStream.of(highEnd))
                .sorted()
                .toArray());
      }
    }
    return converged;
  }

  /**
   * Writes one date's expected losses from the panels between the given edges, adapting nothing.
   */
  public void integrateOn(int date, double[] edges, double[] out) {
    begin(date, edges[0], edges[1]);
    for (int e = 2; e < edges.length; e++) {
      evaluate(date, add(), edges[e - 1], edges[e]);
    }
    finish(out, date * outputs);
  }

  private void begin(int date, double low, double high) {
    panels = 0;
    lowEnd = Double.POSITIVE_INFINITY;
    highEnd = Double.NEGATIVE_INFINITY;
    evaluate(date, add(), low, high);
  }

  private boolean adapt(int date, double start, boolean maturity) {
    begin(date, start, start + ROOT_WIDTH);
    while (true) {
      int piece = worstPiece(maturity);
      if (piece == DONE) {
        return true;
      } else if (panels >= Math.min(1 << 14, MOST_VALUES / outputs)) {
        return false;
      } else if (piece == LOWER_TAIL) {
        evaluate(date, add(), lowEnd - ROOT_WIDTH, lowEnd);
      } else if (piece == UPPER_TAIL) {
        evaluate(date, add(), highEnd, highEnd + ROOT_WIDTH);
      } else {
        double high = highs[piece];
        double middle = 0.5 * (lows[piece] + high);
        evaluate(date, piece, lows[piece], middle);
        evaluate(date, add(), middle, high);
      }
    }
  }

  /** The piece that adds most to the error of the output furthest from its tolerance. */
  private int worstPiece(boolean maturity) {
    sum();
    int worst = DONE;
    double excess = 1;
    for (int o = 0; o < outputs; o++) {
      // The protection leg rests on the loss at maturity, the annuity on what is left.
      double scale =
          Math.min(maturity ? total[o] : Math.max(total[o], atMaturity[o]), width[o] - total[o]);
      double ratio = totalError[o] / (0.5 * tolerance * Math.max(scale, SMALL_LOSS * width[o]));
      if (ratio > excess) {
        excess = ratio;
        worst = o;
      }
    }
    if (worst == DONE) {
      return DONE;
    }
    int piece = lowTailError(worst) >= highTailError(worst) ? LOWER_TAIL : UPPER_TAIL;
    double largest = Math.max(lowTailError(worst), highTailError(worst));
    for (int p = 0; p < panels; p++) {
      if (errors[p * outputs + worst] > largest) {
        largest = errors[p * outputs + worst];
        piece = p;
      }
    }
    return piece;
  }

  private void sum() {
    for (int o = 0; o < outputs; o++) {
      double integral = lowMass * atLowEnd[o] + highMass * atHighEnd[o];
      double error = lowTailError(o) + highTailError(o);
      for (int p = 0; p < panels; p++) {
        integral += integrals[p * outputs + o];
        error += errors[p * outputs + o];
      }
      total[o] = integral;
      totalError[o] = error;
    }
  }

  private void finish(double[] out, int offset) {
    sum();
    for (int o = 0; o < outputs; o++) {
      out[offset + o] = Math.clamp(total[o], 0, width[o]);
    }
  }

  private double lowTailError(int o) {
    return lowEnd <= -FURTHEST ? 0 : lowMass * (falling ? width[o] - atLowEnd[o] : width[o]);
  }

  private double highTailError(int o) {
    return highEnd >= FURTHEST ? 0 : highMass * (falling ? atHighEnd[o] : width[o]);
  }

  /** The root that holds the narrowest panel: where the date before will need its nodes too. */
  private double busiestRoot() {
    int narrowest = 0;
    for (int p = 1; p < panels; p++) {
      if (highs[p] - lows[p] < highs[narrowest] - lows[narrowest]) {
        narrowest = p;
      }
    }
    return Math.floor(lows[narrowest] / ROOT_WIDTH) * ROOT_WIDTH;
  }

  private int add() {
    if (panels == lows.length) {
      lows = Arrays.copyOf(lows, 2 * panels);
      highs = Arrays.copyOf(highs, 2 * panels);
      integrals = Arrays.copyOf(integrals, 2 * panels * outputs);
      errors = Arrays.copyOf(errors, 2 * panels * outputs);
    }
    return panels++;
  }

  private void evaluate(int date, int panel, double low, double high) {
    conditional.evaluate(date, low, high, values);
    lows[panel] = low;
    highs[panel] = high;
    rule.place(low, high);
    for (int o = 0; o < outputs; o++) {
      rule.apply(values, o * Panel.NODES);
      integrals[panel * outputs + o] = rule.integral();
      errors[panel * outputs + o] = rule.error();
    }
    if (low < lowEnd) {
      lowEnd = low;
      lowMass = Normal.cdf(low);
      copyNode(0, atLowEnd);
    }
    if (high > highEnd) {
      highEnd = high;
      highMass = Normal.tail(high);
      copyNode(Panel.NODES - 1, atHighEnd);
    }
  }

  private void copyNode(int node, double[] to) {
    for (int o = 0; o < outputs; o++) {
      to[o] = values[o * Panel.NODES + node];
    }
  }
}
