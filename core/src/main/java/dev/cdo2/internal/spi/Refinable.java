package dev.cdo2.internal.spi;

import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;

/**
 * An integrand that states an error of its own, and can refine itself to lower it. It also gives
 * slopes and jumps on any row of nodes, so they can take the nodes of the price.
 */
public interface Refinable extends DifferentiableAnywhere, JumpToDefaultSource {
  /**
   * At {@code output * Panel.NODES + node}: an estimate of the error in the values last written.
   */
  double[] errors();

  /** Likewise the size of the kinks that pass each output as the factor moves. */
  double[] kinks();

  /** Makes an output finer; false if it can be no finer. */
  boolean refine(int output);

  /** Takes back every refinement. */
  void coarsen();

  /** Whether its survey is good enough to lay even nodes by. */
  boolean suitsEvenNodes();

  /** Whether it can have kinks on any market, which takes room for more nodes. */
  boolean mayHaveKinks();

  /** Whether its kinks are whole jumps in the slope, on the market last refreshed. */
  boolean hasSharpKinks();

  /** Whether every output has a closed form, on the market last refreshed. */
  boolean isClosed();

  /** Whether the slopes have one too, wherever the values are all but closed. */
  boolean hasClosedSlopesOutOfReach();

  /** Adds the gradient of the known part of the tranche in hand, with a weight. */
  void addKnownGradient(int date, double weight, Gradient out);

  /** Adds the jumps in the known parts. */
  void addKnownJumps(int date, Jumps out);

  /** Adds those in the rest, on a row of nodes. */
  void addJumps(int date, double[] nodes, double[] weights, Jumps out);
}
