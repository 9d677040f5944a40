package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One name's market data. Immutable. */
public final class Credit {
  private final String name;
  private final CreditCurve curve;
  private final double recovery;
  private final double[] loadings;

  private final @Nullable String sector;
  private final boolean indexOnly;

  private Credit(
      String name,
      CreditCurve curve,
      double recovery,
      double[] loadings,
      @Nullable String sector,
      boolean indexOnly) {
    this.indexOnly = indexOnly;
    this.name = name;
    this.curve = curve;
    this.recovery = recovery;
    this.loadings = loadings;
    this.sector = sector;
  }

  /**
   * A name with its curve and the share of its notional, from 0 to 1, recovered on default.
   *
   * @throws InvalidInputException if the name is blank, or the recovery is not from 0 to 1
   */
  public static Credit of(String name, CreditCurve curve, double recovery) {
    return new Credit(
        Checks.label("name", name),
        Objects.requireNonNull(curve),
        Checks.recovery(recovery),
        new double[0],
        null,
        false);
  }

  /**
   * This name with its loading, from -1 to 1, on the one common factor.
   *
   * @throws InvalidInputException if it is not from -1 to 1
   */
  public Credit withBeta(double beta) {
    return new Credit(name, curve, recovery, new double[] {Checks.beta(beta)}, sector, indexOnly);
  }

  /** This name with another curve. */
  public Credit withCurve(CreditCurve curve) {
    return new Credit(name, Objects.requireNonNull(curve), recovery, loadings, sector, indexOnly);
  }

  /**
   * This name with another recovery.
   *
   * @throws InvalidInputException if it is not from 0 to 1
   */
  public Credit withRecovery(double recovery) {
    return new Credit(name, curve, Checks.recovery(recovery), loadings, sector, indexOnly);
  }

  /**
   * This name with a loading on each of the {@link Correlation.Factors}; with none, for a model
   * that sets them.
   */
  public Credit withLoadings(double... loadings) {
    return new Credit(
        name,
        curve,
        recovery,
        Arrays.stream(loadings).map(Checks::beta).toArray(),
        sector,
        indexOnly);
  }

  /**
   * This name in one of the {@link Correlation.Sectors}.
   *
   * @throws InvalidInputException if it is blank
   */
  public Credit withSector(String sector) {
    return new Credit(name, curve, recovery, loadings, Checks.label("sector", sector), indexOnly);
  }

  /** The name's sector, if it was given one. */
  public Optional<String> sector() {
    return Optional.ofNullable(sector);
  }

  /** The label by which pools hold this name. */
  public String name() {
    return name;
  }

  /** The chance of default over time. */
  public CreditCurve curve() {
    return curve;
  }

  /** The share of the notional recovered on default. */
  public double recovery() {
    return recovery;
  }

  /** The loadings on the common factors: one for a beta, none when the market sets them. */
  public double[] loadings() {
    return loadings.clone();
  }

  Credit forIndexOnly() {
    return new Credit(name, curve, recovery, loadings, sector, true);
  }

  /**
   * Whether the market added it for an index, as one of its {@linkplain
   * CreditIndex.Builder#alikeConstituents alike names}. A trade or an index that holds every name
   * leaves it out, unless the market has no others.
   */
  public boolean isIndexOnly() {
    return indexOnly;
  }
}
