package dev.cdo2.internal.payoff;

/**
 * One tranche inside a payoff: it adds {@code weight} times a slice of one running sum of losses to
 * another.
 *
 * @param source the sum that is sliced: a pool, or the total of deeper layers
 * @param target the sum that receives the slice, always later than the source
 * @param weight 1 for a long child, -1 for a short one, and the share for cross-subordination
 */
public record Layer(int source, int target, double attach, double detach, double weight) {
  public double width() {
    return detach - attach;
  }
}
