package dev.cdo2.internal.model;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.math.Chances;
import dev.cdo2.internal.math.LossUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each name's curve, loss and bumps as they stand, in the payoff's order of names, with a record of
 * what moved. Every {@link FactorModel} of these names reads it.
 */
public final class CreditState {
  /** Marked-down losses have a smooth law, which needs no fine grid. */
  private static final int MARKED_CELLS = 400;

  public final int names;
  public final int dates;

  /** Minus the log of the survival probability, at {@code name * dates + date}. */
  public final double[] cumulativeHazard;

  /** On default, per unit of a pool's share: the name's size times 1 - recovery, and the rest. */
  public final double[] loss;

  public final double[] recovered;
  public final BitSet defaulted;

  /** The least that a name can recover; 1 if recoveries are fixed. */
  final double floor;

  final LossShape shape;

  /** Null unless the names are in several sectors. */
  public final @Nullable Sectors sectors;

  /** Kept for {@link Edges}, by the hazards that they are of. */
  private final IdentityHashMap<double[], double[]> edgeScores = new IdentityHashMap<>();

  /**
   * By name, (1 - recovery) / (1 - floor), or 1 if its recovery is fixed. It scales the default
   * probability to the marked-down one, whose cumulative hazards are next.
   */
  final double[] markdown;

  final double[] markedHazard;

  /** The most that a name can lose, and recover, on default. */
  final double[] greatestLoss;

  final double[] greatestRecovered;

  /** For each name, the {@link #version} at which it last moved. */
  public final long[] movedAt;

  /** The same, leaving out the moves of {@link #moveAll}, which change no name against another. */
  public final long[] changedAt;

  final List<FactorModel> models = new ArrayList<>();
  final double[] betaBump;
  private final HazardSpread[] spreads;
  double correlationBump;
  private long version;
  private long lossVersion;
  long changeVersion;

  public CreditState(int names, int dates, double floor, LossShape shape) {
    this(names, dates, floor, shape, null);
  }

  public CreditState(
      int names, int dates, double floor, LossShape shape, @Nullable Sectors sectors) {
    this.sectors = sectors;
    this.shape = shape;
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
    changedAt = new long[names];
    betaBump = new double[names];
    this.floor = floor;
    spreads = Stream.generate(HazardSpread::new).limit(dates).toArray(HazardSpread[]::new);
    markdown = DoubleStream.generate(() -> 1).limit(names).toArray();
    markedHazard = floor < 1 ? cumulativeHazard.clone() : cumulativeHazard;
    greatestLoss = isFixed() ? loss : loss.clone();
    greatestRecovered = isFixed() ? recovered : recovered.clone();
  }

  private boolean isFixed() {
    return floor >= 1 && shape == OneOutcome.SHAPE;
  }

  /** What a default adds under one of this state's models. */
  NameLoss lossUnder(FactorModel model) {
    return isFixed()
        ? new FixedLoss(model)
        : floor < 1 ? new MarkedDownLoss(model) : new SteppedLoss(model);
  }

  /** Takes a name's loss and recovery, once its hazards are written. */
  public void set(int name, double lost, double kept, boolean hasDefaulted) {
    setLoss(name, lost, kept, hasDefaulted);
    for (int at = name * dates; floor < 1 && at < (name + 1) * dates; at++) {
      markedHazard[at] =
          markdown[name] == 1
              ? cumulativeHazard[at]
              : Chances.scaledHazard(cumulativeHazard[at], markdown[name]);
    }
  }

  private void setLoss(int name, double lost, double kept, boolean hasDefaulted) {
    if (hasDefaulted != defaulted.get(name) || lost != loss[name] || kept != recovered[name]) {
      lossVersion++;
    }
    defaulted.set(name, hasDefaulted);
    loss[name] = lost;
    recovered[name] = kept;
    if (floor < 1) {
      markDown(name);
    } else if (!isFixed()) {
      greatestLoss[name] = hasDefaulted ? lost : shape.greatest(this, name, true);
      greatestRecovered[name] = hasDefaulted ? kept : shape.greatest(this, name, false);
    }
    moved(name);
  }

  private void markDown(int name) {
    double size = loss[name] + recovered[name];
    double share = loss[name] / (size * (1 - floor));
    boolean fixed = defaulted.get(name) || share > 1 - 1e-12;
    markdown[name] = fixed ? 1 : share;
    greatestLoss[name] = fixed ? loss[name] : size * (1 - floor);
    greatestRecovered[name] = fixed ? recovered[name] : size;
  }

  /**
   * A state like this one for some of its names, each of which must then {@link #follow} one of
   * these.
   */
  public CreditState emptyCopy(int[] some) {
    return new CreditState(
        some.length, dates, floor, shape.of(some), sectors == null ? null : sectors.of(some));
  }

  /** Makes a name what one of another state's is now, with its losses scaled. */
  public void follow(int name, CreditState other, int source, double scale) {
    bumpCorrelation(other.correlationBump);
    System.arraycopy(other.cumulativeHazard, source * dates, cumulativeHazard, name * dates, dates);
    System.arraycopy(other.markedHazard, source * dates, markedHazard, name * dates, dates);
    setLoss(
        name,
        scale * other.loss[source],
        scale * other.recovered[source],
        other.defaulted.get(source));
    if (betaBump[name] != other.betaBump[source]) {
      bumpBeta(name, other.betaBump[source]);
    }
  }

  double[] edgeScores(double[] hazards, int count) {
    return edgeScores.computeIfAbsent(
        hazards, _ -> DoubleStream.generate(() -> -1).limit(count).toArray());
  }

  public HazardSpread spread(int date) {
    return spreads[date].follow(this, date);
  }

  /** Rises with every move of any name, from 1. */
  public long version() {
    return version;
  }

  /** Rises only when a recovery moves or a name defaults. */
  public long lossVersion() {
    return lossVersion;
  }

  /** Has prices be worked out again, as after a move of every name's loadings alike. */
  public void moveAll() {
    Arrays.fill(movedAt, ++version);
  }

  void moved(int name) {
    movedAt[name] = ++version;
    changedAt[name] = version;
    changeVersion = version;
  }

  /** Adds to a name's beta, in every model and regime, in place of any earlier bump. */
  public void bumpBeta(int name, double bump) {
    betaBump[name] = bump;
    loadingsMoved(name);
  }

  /** Adds to the share of each name's variance that the factors explain, likewise. */
  public void bumpCorrelation(double bump) {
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

  /** If so, the most that a name can lose does not move with its recovery. */
  public boolean isMarkedDown(int name) {
    return markdown[name] != 1;
  }

  /** The most that all the names can lose. */
  public double greatestTotal() {
    double sum = 0;
    for (double each : greatestLoss) {
      sum += each;
    }
    return sum;
  }

  /**
   * The cells of a grid from no loss to that: one for each unit of loss, if there is one and that
   * is not too many.
   */
  public int cells(int most) {
    return isFixed() ? LossUnit.cells(loss, most) : Math.min(most, MARKED_CELLS);
  }
}
