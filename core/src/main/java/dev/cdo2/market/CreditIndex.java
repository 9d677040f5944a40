package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A credit index: its names, its levels, and the marks of its tranches. Its names' curves are
 * scaled so that together they reprice the levels. Immutable.
 */
public final class CreditIndex {
  /** Which trades read an index. */
  public enum Use {
    /** Those that name it, or hold its pool. */
    BY_LABEL,
    /** Every trade has its names scaled to it, for it was given as {@link Market.Builder#index}. */
    SCALES_EVERY_TRADE,
    /**
     * The market's skew is mapped from it, for it was given as {@link
     * BaseCorrelation.Builder#index}.
     */
    MAPS_THE_SKEW
  }

  private final Use use;

  /** If it maps the skew, the market that it was made from. */
  final @Nullable Market source;

  private final String name;
  private final Map<String, Double> constituents;
  private final List<IndexLevel> levels;
  private final Optional<Correlation> correlation;
  private final OptionalDouble recoveryFloor;
  private final BaseCorrelation.Mapping mapping;

  private final Optional<Krekel> krekel;
  private final Optional<String> family;

  /** How many alike names the market is to make for it, and their recovery. */
  final int alike;

  final OptionalDouble alikeRecovery;

  private CreditIndex(Builder builder) {
    use = builder.use;
    source = builder.source;
    family = builder.family;
    alike = builder.alike;
    alikeRecovery = builder.alikeRecovery;
    krekel = Optional.ofNullable(builder.krekel);
    name = builder.name;
    constituents = Collections.unmodifiableMap(new LinkedHashMap<>(builder.constituents));
    levels = builder.levels;
    correlation = Optional.ofNullable(builder.correlation);
    recoveryFloor = builder.recoveryFloor;
    mapping = builder.mapping;
  }

  /**
   * Starts an index, with the label by which trades and updates name it.
   *
   * @throws InvalidInputException if the label is blank
   */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /** A builder that holds this index, to make a variant of it. */
  public Builder toBuilder() {
    Builder builder = builder(name).levels(levels).mapping(mapping).usedAs(this);
    constituents.forEach(builder::constituent);
    correlation.ifPresent(builder::correlation);
    builder.recoveryFloor = recoveryFloor;
    builder.family = family;
    builder.alike = alike;
    builder.alikeRecovery = alikeRecovery;
    krekel.ifPresent(builder::stochasticRecovery);
    return builder;
  }

  CreditIndex as(Use other, @Nullable Market from) {
    Builder builder = toBuilder();
    builder.use = other;
    builder.source = from;
    return builder.build();
  }

  /** Which trades read it. */
  public Use use() {
    return use;
  }

  /** The label by which trades and updates name it. */
  public String name() {
    return name;
  }

  /**
   * The family that it is a series of, within which a margin file nets. By default it is the label
   * without a number of a series or a version at its end: CDX IG for "CDX IG 46".
   */
  public String family() {
    return family.orElseGet(
        () ->
            name.replaceFirst(
                "(?i)(?<=\\p{L})(([\\s._-]++(series|version|s|v)?[\\s._-]*+)?\\d++y?)+$", ""));
  }

  /** The weight of each of its names. Empty means every name in the market, with equal weights. */
  public Map<String, Double> constituents() {
    return constituents;
  }

  /** The levels, in the order in which an update takes them. With none, no curve is scaled. */
  public List<IndexLevel> levels() {
    return levels;
  }

  /** The correlation of its tranches; empty if that is the market's. */
  public Optional<Correlation> correlation() {
    return correlation;
  }

  /**
   * The floor of its {@linkplain Market.Builder#stochasticRecovery stochastic recovery}; empty if
   * that is the market's.
   */
  public OptionalDouble recoveryFloor() {
    return recoveryFloor;
  }

  /** Krekel's recovery model, if it has that of its own in place of a floor. */
  public Optional<Krekel> krekel() {
    return krekel;
  }

  /** How a bespoke pool that follows this index reads its base correlations. */
  public BaseCorrelation.Mapping mapping() {
    return mapping;
  }

  /** Collects an index. Not thread-safe. */
  public static final class Builder {
    private final String name;
    private final Map<String, Double> constituents = new LinkedHashMap<>();
    private List<IndexLevel> levels = List.of();
    private Optional<String> family = Optional.empty();
    private Use use = Use.BY_LABEL;
    private @Nullable Market source;
    private int alike;
    private OptionalDouble alikeRecovery = OptionalDouble.empty();
    private @Nullable Correlation correlation;
    private @Nullable Krekel krekel;
    private OptionalDouble recoveryFloor = OptionalDouble.empty();
    private BaseCorrelation.Mapping mapping = BaseCorrelation.Mapping.LOSS_RATIO;

    private Builder(String name) {
      this.name = Checks.label("credit index", name);
    }

    /**
     * Adds one of the market's names. Only the ratios of the weights matter.
     *
     * @throws InvalidInputException if the name is repeated, or the weight is not positive
     */
    public Builder constituent(String credit, double weight) {
      Checks.between(
          "a name's weight in an index",
          weight,
          1 / Limits.MONEY,
          Limits.MONEY,
          "give each 1 if they count equally");
      if (constituents.putIfAbsent(Checks.label("name", credit), weight) != null) {
        throw Checks.invalid(
            "name \"%s\" is in index \"%s\" twice; list each name once", credit, name);
      }
      return this;
    }

    /**
     * Gives it so many alike names at its levels, in place of any of the market's. The market adds
     * them after its own, with the recovery at which the last level is converted.
     *
     * @throws InvalidInputException if the count is not positive, or past the limit on names
     */
    public Builder alikeConstituents(int count) {
      Checks.between(
          "the count of constituents", count, 1, Limits.NAMES, "an index such as CDX IG has 125");
      alike = count;
      return this;
    }

    /**
     * The same with a recovery.
     *
     * @throws InvalidInputException if either is out of range
     */
    public Builder alikeConstituents(int count, double recovery) {
      alikeRecovery = OptionalDouble.of(Checks.recovery(recovery));
      return alikeConstituents(count);
    }

    /**
     * Sets the {@linkplain CreditIndex#family family}.
     *
     * @throws InvalidInputException if it is blank
     */
    public Builder family(String family) {
      this.family = Optional.of(Checks.label("family", family));
      return this;
    }

    /**
     * Sets the levels, one for each maturity.
     *
     * @throws InvalidInputException if there are too many
     */
    public Builder levels(List<IndexLevel> levels) {
      Limits.count("levels of an index", levels.size(), Limits.INDEX_LEVELS);
      this.levels = List.copyOf(levels);
      return this;
    }

    /**
     * Sets the correlation of its tranches: a flat one, a mixture, or base correlations.
     *
     * @throws InvalidInputException if it is another model, or base correlations that are mapped
     *     from elsewhere or have their strikes in money
     */
    public Builder correlation(Correlation correlation) {
      boolean own =
          switch (correlation) {
            case BaseCorrelation skew ->
                skew.index().isEmpty() && skew.points().getFirst().detach().isPercent();
            case Correlation.Flat _, Correlation.Mixture _ -> true;
            default -> false;
          };
      if (!own) {
        throw Checks.invalid(
            "index \"%s\" cannot take this correlation; give it a flat one, a mixture, or base correlations of its own at strikes such as \"3%%\"",
            name);
      }
      this.correlation = correlation;
      return this;
    }

    /**
     * Sets the floor of its stochastic recovery, as {@link Market.Builder#stochasticRecovery} does.
     *
     * @throws InvalidInputException if it is not from 0 to 1
     */
    public Builder stochasticRecovery(double floor) {
      recoveryFloor = OptionalDouble.of(Checks.recoveryFloor(floor));
      krekel = null;
      return this;
    }

    /** Has its recoveries follow Krekel's model instead. */
    public Builder stochasticRecovery(Krekel model) {
      recoveryFloor = OptionalDouble.empty();
      krekel = Objects.requireNonNull(model);
      return this;
    }

    /** Sets how bespoke pools read its base correlations; {@code LOSS_RATIO} by default. */
    public Builder mapping(BaseCorrelation.Mapping mapping) {
      this.mapping = Objects.requireNonNull(mapping);
      return this;
    }

    /** Has it take the place of another of a market's indices, and so its {@link Use}. */
    public Builder usedAs(CreditIndex other) {
      use = other.use;
      source = other.source;
      return this;
    }

    /** Returns the index. */
    public CreditIndex build() {
      return new CreditIndex(this);
    }
  }
}
