package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.math.Chances;
import java.util.Arrays;

/**
 * One pool with short names, as a pool of long ones. A short name that defaults with the chance p
 * is a long one that defaults with the chance 1 - p, less a certain loss. Its latent variable is
 * the other's negative. One more name, which has defaulted, holds those certain losses. Losses must
 * be fixed. It follows its model without allocating.
 */
public final class MirroredShorts {
  /** The mirror of a name that all but never defaults has this cumulative hazard at the most. */
  private static final double MOST_HAZARD = 90;

  public final FactorModel model;

  /** By name: its notional. */
  public final double[] size;

  private final FactorModel given;
  private final double[] shares;
  private long version;

  /** The shares are the pool's, by name. */
  public MirroredShorts(FactorModel given, double[] sizes, double[] shares) {
    this.given = given;
    this.shares = shares;
    size = Arrays.copyOf(sizes, given.names + 1);
    CreditState state = new CreditState(size.length, given.dates, 1, OneOutcome.SHAPE);
    Arrays.fill(state.cumulativeHazard, HazardCurves.CERTAIN);
    model = given.mixedByName(state, new double[given.regimes.length], given.regimes);
    follow();
  }

  /** Takes in the moves of its names. */
  public void follow() {
    if (version == given.state.version()) {
      return;
    }
    System.arraycopy(given.regimes, 0, model.regimes, 0, given.regimes.length);
    double certain = 0;
    for (int name = 0; name < given.names; name++) {
      if (given.state.movedAt[name] > version) {
        follow(name);
      }
      certain -= isMirrored(name) ? given.severity[name] : 0;
    }
    model.state.set(given.names, certain, 0, true);
    version = given.state.version();
  }

  /** One that has defaulted only has its loss turned round. */
  private boolean isMirrored(int name) {
    return shares[name] < 0 && !given.state.defaulted.get(name);
  }

  private void follow(int name) {
    boolean mirrored = isMirrored(name);
    for (int at = name * given.dates; at < (name + 1) * given.dates; at++) {
      double hazard = given.cumulativeHazard[at];
      model.cumulativeHazard[at] =
          mirrored ? Math.min(MOST_HAZARD, -Math.log(Chances.ofHazard(hazard))) : hazard;
    }
    double sign = mirrored ? -1 : 1;
    for (int regime = 0; regime < given.regimes.length; regime++) {
      model.beta[regime * model.names + name] = sign * given.beta[regime * given.names + name];
      model.residual[regime * model.names + name] = given.residual[regime * given.names + name];
    }
    model.shift[name] = sign * given.shift[name];
    model.state.set(
        name,
        (mirrored ? 1 : shares[name]) * given.severity[name],
        0,
        given.state.defaulted.get(name));
  }

  /**
   * Empties a gradient in its names into one in the given model's. A short name's loss moves the
   * certain loss too, and so gets no slope.
   */
  public void moveTo(Gradient own, Gradient out) {
    for (int name = 0; name < given.names; name++) {
      boolean mirrored = isMirrored(name);
      for (int at = name * given.dates; at < (name + 1) * given.dates; at++) {
        double slope = own.cumulativeHazard[at];
        out.cumulativeHazard[at] +=
            mirrored && slope != 0
                ? -slope / Math.expm1(given.cumulativeHazard[at] + 1e-300)
                : slope;
      }
      out.beta[name] += mirrored ? -own.beta[name] : own.beta[name];
      out.loss[name] += mirrored ? Double.NaN : own.loss[name];
    }
    own.clear();
  }
}
