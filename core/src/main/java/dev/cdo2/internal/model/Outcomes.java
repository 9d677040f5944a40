package dev.cdo2.internal.model;

/**
 * What one name can add to a pool by one date, in order of its latent variable from the lowest
 * values up. An outcome ends at one of the name's {@linkplain LossShape edges}. Past the last the
 * name adds nothing. It is written again for each name.
 */
public final class Outcomes {
  /** In place of an edge: the outcome has no end. */
  public static final int SURVIVES = -1;

  public int count;

  /** By outcome. */
  public final int[] edge;

  /**
   * By outcome: what it adds, and the slope of that in the name's {@linkplain CreditState#loss
   * loss}.
   */
  public final double[] value;

  public final double[] perLoss;

  /** By outcome, where they were written for a given factor. */
  public final double[] chance;

  Outcomes(int most) {
    chance = new double[most];
    edge = new int[most];
    value = new double[most];
    perLoss = new double[most];
  }

  /** An outcome that adds what the one before does only makes that longer. */
  void add(int end, double adds, double slope) {
    count -= count > 0 && value[count - 1] == adds && perLoss[count - 1] == slope ? 1 : 0;
    edge[count] = end;
    value[count] = adds;
    perLoss[count++] = slope;
  }

  /** How much more an outcome has of something than the next. */
  double fall(double[] byOutcome, int s) {
    return byOutcome[s] - (s + 1 < count ? byOutcome[s + 1] : 0);
  }
}
