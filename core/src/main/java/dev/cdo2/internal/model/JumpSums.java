package dev.cdo2.internal.model;

import java.util.Arrays;

/**
 * How a {@link Gradient}'s sum of money would change if each name defaulted today, from an engine
 * that finds that with its slopes.
 */
public final class JumpSums {
  /** By name, at its own recovery and at none: the change, and an estimate of its error. */
  private final double[] sums;

  JumpSums(int names) {
    sums = new double[4 * names];
  }

  private static int at(int name, boolean atZero) {
    return 4 * name + (atZero ? 2 : 0);
  }

  public void add(int name, boolean atZero, double change, double error) {
    sums[at(name, atZero)] += change;
    sums[at(name, atZero) + 1] += error;
  }

  public double change(int name, boolean atZero) {
    return sums[at(name, atZero)];
  }

  public double error(int name, boolean atZero) {
    return Math.abs(sums[at(name, atZero) + 1]);
  }

  void clear() {
    Arrays.fill(sums, 0);
  }

  /** Empties it into another, with a weight. */
  void moveTo(JumpSums out, double weight) {
    for (int at = 0; at < sums.length; at++) {
      out.sums[at] += weight * sums[at];
    }
    clear();
  }
}
