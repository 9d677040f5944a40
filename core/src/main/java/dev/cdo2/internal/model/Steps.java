package dev.cdo2.internal.model;

/**
 * What one name adds to a pool by one date, as a step function of its latent variable, from the
 * lowest values up. A step ends at one of the name's {@linkplain LossShape edges}, which without a
 * shape are the dates. Past the last step the name adds nothing. It is written again for each name.
 */
public final class Steps {
  /** In place of an edge: the step has no end. */
  public static final int SURVIVES = -1;

  public int count;

  /** By step. */
  public final int[] edge;

  /**
   * By step: what it adds, and the slope of that in the name's {@linkplain CreditState#loss loss}.
   */
  public final double[] value;

  public final double[] perLoss;

  Steps(int most) {
    edge = new int[most];
    value = new double[most];
    perLoss = new double[most];
  }

  /** A step that adds what the one before does only makes that longer. */
  void add(int end, double adds, double slope) {
    count -= count > 0 && value[count - 1] == adds && perLoss[count - 1] == slope ? 1 : 0;
    edge[count] = end;
    value[count] = adds;
    perLoss[count++] = slope;
  }
}
