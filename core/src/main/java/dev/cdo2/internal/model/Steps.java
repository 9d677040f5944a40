package dev.cdo2.internal.model;

/**
 * What one name adds to a pool by one date, as a step function of its latent variable, from the
 * lowest values up. A step ends at the threshold of a share of the default probability at some
 * date. Past the last step the name adds nothing. It is written again for each name.
 */
public final class Steps {
  /** In place of a date: the step has no end. */
  public static final int SURVIVES = -1;

  public int count;

  /**
   * By step: that date, and the position of that share among the {@linkplain LossShape#shares
   * shape's}.
   */
  public final int[] date;

  public final int[] share;

  /**
   * By step: what it adds, and the slope of that in the name's {@linkplain CreditState#loss loss}.
   */
  public final double[] value;

  public final double[] perLoss;

  Steps(int most) {
    date = new int[most];
    share = new int[most];
    value = new double[most];
    perLoss = new double[most];
  }

  /** A step that adds what the one before does only makes that longer. */
  void add(int endDate, int endShare, double adds, double slope) {
    count -= count > 0 && value[count - 1] == adds && perLoss[count - 1] == slope ? 1 : 0;
    date[count] = endDate;
    share[count] = endShare;
    value[count] = adds;
    perLoss[count++] = slope;
  }
}
