package dev.cdo2.internal.curve;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.math.Broyden;
import dev.cdo2.market.IndexLevel;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps the constituents of an index in line with its levels. Each level has a factor that scales
 * the names' par spreads at its tenor, with lines between the tenors. Where that has no solution,
 * as one inverted curve can bring about, each factor scales the hazard rates up to its tenor from
 * the one before.
 *
 * <p>The search always starts from the names' own curves, so the factors depend on the quotes alone
 * and not on the ticks that led to them. It allocates nothing.
 */
public final class IndexBasis {
  private static final int MOST_STEPS = 60;

  /** What a protection leg may lack, as a share of it. */
  private static final double TOLERANCE = 2e-10;

  /** The factor that sets the level as a whole is held close, to catch a wrong unit. */
  private static final double MOST_FOR_WHOLE = 4;

  private static final double MOST = 50;

  public final IndexQuotes levels;

  final Constituent[] names;
  private final Broyden search;
  final double[] factors;

  /** By level: the legs on the names' own curves, and on the scaled ones. */
  private final double[] ownProtection;

  private final double[] ownAnnuity;
  private final double[] protection;
  final double[] annuity;

  /** Over the live names: their count and their weights. */
  private int alive;

  private double weight;
  private long levelsVersion = -1;
  private boolean stale = true;
  private boolean byHazards;

  /** Takes the names that have not defaulted, with their weights. */
  public IndexBasis(
      HazardCurves curves, List<IndexLevel> given, List<NameCurve> live, double[] weights) {
    if (live.isEmpty() || !live.stream().allMatch(NameCurve::isBootstrapped)) {
      throw Checks.invalid(
          "an index level scales par spreads; give every name's curve as spreads or upfronts");
    }
    levels = new IndexQuotes(curves, given);
    names = new Constituent[live.size()];
    Arrays.setAll(
        names,
        i -> new Constituent(curves, live.get(i), weights[i], levels.tenors, levels.maturities));
    factors = new double[given.size()];
    search = new Broyden(factors.length);
    ownProtection = factors.clone();
    ownAnnuity = factors.clone();
    protection = factors.clone();
    annuity = factors.clone();
    solve();
  }

  /** The scaled curve of one of the names that it was given. It is current after {@link #solve}. */
  public NameCurve scaled(int name) {
    return names[name].scaled;
  }

  /**
   * Whether the last solution scales hazard rates, because no scaling of spreads reaches the
   * levels.
   */
  public boolean scalesHazards() {
    return byHazards;
  }

  /**
   * Takes a name that is about to default out of the levels, so that the others keep their scaled
   * curves. It must be {@linkplain #solve solved}.
   */
  public void takeOut(int name) {
    Constituent leaving = names[name];
    if (alive > 1) {
      leaving.takeScaledFrom(protection, annuity);
      for (int j = 0; j < factors.length; j++) {
        protection[j] /= weight - leaving.weight;
        annuity[j] /= weight - leaving.weight;
      }
      levels.imply(protection, annuity);
    }
  }

  /**
   * Shocks one name's scaled curve and holds the factors, until anything else moves. Its own curve
   * must have been shocked since they were solved.
   */
  public void shockAlone(int name, Shock shock) {
    names[name].shockScaled(shock);
  }

  /** Those of the last solution, by rising maturity. */
  public double[] factors() {
    return factors.clone();
  }

  /**
   * Takes in the move of one name, and refuses it if the levels are then out of reach. That is
   * cheap unless they nearly are, so many names can move before one {@link #solve}.
   */
  public void check(int name) {
    Constituent moved = names[name];
    boolean sameTerms =
        !moved.own.isDefaulted()
            && !moved.scaled.isDefaulted()
            && moved.own.recovery() == moved.scaled.recovery();
    addOwn(moved, -1);
    moved.read();
    addOwn(moved, 1);
    stale = true;
    if (!sameTerms) {
      readNames();
    }
    guessHazards();
    for (int j = 0; j < factors.length; j++) {
      double most = j == 0 ? MOST_FOR_WHOLE * 0.7 : Math.sqrt(MOST);
      if (!(search.point[j] > 1 / most && search.point[j] < most)) {
        solve();
        return;
      }
    }
  }

  private void addOwn(Constituent name, double sign) {
    for (int j = 0; j < factors.length; j++) {
      ownProtection[j] += sign * name.protection[j];
      ownAnnuity[j] += sign * name.annuity[j];
    }
  }

  private void readNames() {
    Arrays.fill(ownProtection, 0);
    Arrays.fill(ownAnnuity, 0);
    alive = 0;
    weight = 0;

    for (Constituent name : names) {
      if (name.hasMoved()) {
        name.read();
      }
      if (!name.own.isDefaulted()) {
        addOwn(name, 1);
        alive++;
        weight += name.weight;
      }
    }
    levels.convert();
  }

  /**
   * Brings the scaled curves up to the names, the levels and the rates as they stand, or refuses
   * those.
   */
  public void solve() {
    for (Constituent name : names) {
      stale |= name.hasMoved();
    }
    if (!stale && levelsVersion == levels.version) {
      return;
    }
    stale = true;
    readNames();
    byHazards = alive > 0 && !reaches(false);
    if (byHazards && !reaches(true)) {
      throw refusal();
    }
    for (Constituent name : names) {
      name.publish(byHazards);
    }
    levelsVersion = levels.version;
    stale = false;
  }

  /** What a level's protection leg should be worth, given its annuity. */
  double premium(int j, double[] annuities) {
    return levels.coupon[j] * annuities[j] + levels.upfront[j] * weight;
  }

  /** A protection leg is nearly in proportion to the factor of its own level. */
  private void guessSpreads() {
    search.start();
    for (int j = 0; j < factors.length; j++) {
      search.point[j] = 1;
      search.setSlope(j, j, 1);
    }
  }

  /** Here it is nearly the sum, over the levels so far, of each one's factor times what it adds. */
  private void guessHazards() {
    for (int j = 0; j < factors.length; j++) {
      search.point[j] =
          (premium(j, ownAnnuity) - (j == 0 ? 0 : premium(j - 1, ownAnnuity))) / added(j);
    }
  }

  private double added(int j) {
    return ownProtection[j] - (j == 0 ? 0 : ownProtection[j - 1]);
  }

  private boolean reaches(boolean hazards) {
    guessSpreads();
    for (int j = 0; j < factors.length; j++) {
      for (int i = 0; hazards && i <= j; i++) {
        search.setSlope(j, i, added(i) / ownProtection[j]);
      }
    }
    System.arraycopy(ownProtection, 0, protection, 0, factors.length);
    System.arraycopy(ownAnnuity, 0, annuity, 0, factors.length);
    for (int step = 0; step < MOST_STEPS; step++) {
      boolean fits = step == 0 || scale(hazards);
      double worst = 0;
      for (int j = 0; j < factors.length; j++) {
        search.residual[j] = (protection[j] - premium(j, annuity)) / ownProtection[j];
        worst = Math.max(worst, Math.abs(1 - premium(j, annuity) / protection[j]));
      }
      if (step > 0 && worst < TOLERANCE) {
        return fits;
      }
      search.step();
      boolean moved = step == 0;
      for (int j = 0; j < factors.length; j++) {
        double most = j == (hazards ? 0 : factors.length - 1) ? MOST_FOR_WHOLE : MOST;
        search.point[j] = Math.clamp(search.point[j], 1 / most, most);
        moved |= search.point[j] != factors[j];
        factors[j] = search.point[j];
        if (Double.isNaN(factors[j])) {
          return false;
        }
      }
      if (!moved) {
        return false;
      }
    }
    return false;
  }

  /** Sums the legs under the factors, and returns whether every name has such a curve. */
  private boolean scale(boolean hazards) {
    Arrays.fill(protection, 0);
    Arrays.fill(annuity, 0);
    boolean fits = true;
    for (Constituent name : names) {
      if (name.own.isDefaulted()) {
        continue;
      }
      if (hazards) {
        name.addScaledHazards(factors, protection, annuity);
      } else {
        fits &= name.scaleSpreads(factors, protection, annuity);
      }
    }
    return fits;
  }

  private InvalidInputException refusal() {
    for (int j = 0; j < factors.length; j++) {
      double ratio = premium(j, ownAnnuity) / ownProtection[j];
      if (!(ratio > 1 / MOST_FOR_WHOLE && ratio < MOST_FOR_WHOLE)) {
        return Checks.invalid(
            "the factor that takes the names to the index level of %s is about %s but must be from 0.25 to 4; check the level: a spread is in basis points, and a price in percent of par",
            levels.maturities.get(j), Checks.show(Math.rint(1e3 * ratio) / 1e3));
      }
    }
    return Checks.invalid(
        "no curves reach these index levels; check the levels against each other, and against the names' spreads");
  }
}
