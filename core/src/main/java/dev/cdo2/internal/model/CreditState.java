package dev.cdo2.internal.model;

import dev.cdo2.internal.input.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Each name's curve, loss and bumps as they stand, in the payoff's order of names, with a record of
 * what moved. Every {@link FactorModel} of these names reads it.
 */
public final class CreditState {
  public final int names;
  public final int dates;

  /** Minus the log of the survival probability, at {@code name * dates + date}. */
  public final double[] cumulativeHazard;

  /** On default, per unit of a pool's share: the name's size times 1 - recovery, and the rest. */
  public final double[] loss;

  public final double[] recovered;
  public final BitSet defaulted;

  /** For each name, the {@link #version} at which it last moved. */
  public final long[] movedAt;

  final List<FactorModel> models = new ArrayList<>();
  final double[] betaBump;
  double correlationBump;
  private long version;

  CreditState(int names, int dates) {
    Limits.memory(
        names + " names on " + dates + " dates",
        8.0 * names * dates,
        "use fewer names or payment dates");
    this.names = names;
    this.dates = dates;
    cumulativeHazard = new double[names * dates];
    loss = new double[names];
    recovered = new double[names];
    defaulted = new BitSet(names);
    movedAt = new long[names];
    betaBump = new double[names];
  }

  /** A copy of some names as they stand, with their losses scaled. */
  public CreditState copy(int[] kept, double[] scales) {
    CreditState copy = new CreditState(kept.length, dates);
    copy.correlationBump = correlationBump;
    for (int i = 0; i < kept.length; i++) {
      System.arraycopy(cumulativeHazard, kept[i] * dates, copy.cumulativeHazard, i * dates, dates);
      copy.loss[i] = scales[i] * loss[kept[i]];
      copy.bumpBeta(i, betaBump[kept[i]]);
    }
    return copy;
  }

  /** Rises with every move of any name, from 1. */
  public long version() {
    return version;
  }

  void moved(int name) {
    movedAt[name] = ++version;
  }

  /** Adds to a name's beta, in every model and regime, in place of any earlier bump. */
  public void bumpBeta(int name, double bump) {
    betaBump[name] = bump;
    loadingsMoved(name);
  }

  /** Adds to the share of each name's variance that the factors explain, likewise. */
  void bumpCorrelation(double bump) {
    boolean changes = bump != correlationBump;
    correlationBump = bump;
    for (int name = 0; changes && name < names; name++) {
      loadingsMoved(name);
    }
  }

  void loadingsMoved(int name) {
    for (int i = 0; i < models.size(); i++) {
      models.get(i).readLoadings(name);
    }
    moved(name);
  }
}
