package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Quotes, recoveries, index levels and correlation. It may hold more names than any one trade.
 * Immutable.
 */
public final class Market {
  private final DiscountCurve discount;
  private final List<Credit> credits;
  private final Correlation correlation;

  private final Tails tails;

  private final Optional<LocalDate> valuationDate;
  private final CdsRoll roll;
  private final double recoveryFloor;
  private final double copulaDegrees;

  private final List<CreditIndex> indices;

  private final Optional<Krekel> krekel;

  private Market(
      Builder builder,
      @Nullable LocalDate today,
      Collection<Credit> names,
      List<CreditIndex> indices) {
    krekel = Optional.ofNullable(builder.krekel);
    this.indices = List.copyOf(indices);
    recoveryFloor = builder.recoveryFloor;
    copulaDegrees = builder.copulaDegrees;
    valuationDate = Optional.ofNullable(today);
    roll = builder.roll;
    tails = builder.tails;
    discount = builder.discount;
    credits = List.copyOf(names);
    correlation = builder.correlation;
  }

  /** Starts a market with the given discount curve. */
  public static Builder builder(DiscountCurve discount) {
    return new Builder(discount);
  }

  /** The discount curve. */
  public DiscountCurve discount() {
    return discount;
  }

  /** The names, in the order in which they were added. A pricer's updates take a position here. */
  public List<Credit> credits() {
    return credits;
  }

  /** How the names' defaults depend on each other. */
  public Correlation correlation() {
    return correlation;
  }

  /** The laws of the factor and of the names' own risk. */
  public Tails tails() {
    return tails;
  }

  /** The degrees of freedom of a Student t copula; infinite if there is none. */
  public double copulaDegrees() {
    return copulaDegrees;
  }

  /**
   * The floor of {@linkplain Builder#stochasticRecovery stochastic recovery}; 1 if no recovery is
   * marked down.
   */
  public double recoveryFloor() {
    return recoveryFloor;
  }

  /** Krekel's recovery model, if the market has that in place of a floor. */
  public Optional<Krekel> krekel() {
    return krekel;
  }

  /** The day from which the curves' times run, if one was given. */
  public Optional<LocalDate> valuationDate() {
    return valuationDate;
  }

  /** The rule that gives quoted tenors their maturities. */
  public CdsRoll roll() {
    return roll;
  }

  /** The {@linkplain Builder#index one index} to whose levels every trade's names are scaled. */
  public Optional<CreditIndex> index() {
    return indices.stream()
        .filter(each -> each.use() == CreditIndex.Use.SCALES_EVERY_TRADE)
        .findFirst()
        .map(each -> each.as(CreditIndex.Use.BY_LABEL, null));
  }

  /** All its indices, however each {@linkplain CreditIndex#use was given}. */
  public List<CreditIndex> indices() {
    return indices;
  }

  /** A builder that holds this market with each name changed, to make a variant of it. */
  public Builder toBuilder(UnaryOperator<Credit> change) {
    Builder builder =
        builder(discount)
            .correlation(correlation)
            .tails(tails)
            .roll(roll)
            .stochasticRecovery(recoveryFloor)
            .studentCopula(copulaDegrees);
    valuationDate.ifPresent(builder::valuationDate);
    krekel.ifPresent(builder::stochasticRecovery);
    builder.indices(indices);
    credits.forEach(credit -> builder.credit(change.apply(credit)));
    return builder;
  }

  /** Collects a market. Not thread-safe. */
  public static final class Builder {
    private DiscountCurve discount;
    private @Nullable LocalDate valuationDate;
    private CdsRoll roll = CdsRoll.SEMIANNUAL;
    private final Map<String, Credit> credits = new LinkedHashMap<>();
    private Correlation correlation = new Correlation.Betas();

    private Tails tails = Tails.GAUSSIAN;
    private double recoveryFloor = 1;
    private @Nullable Krekel krekel;
    private double copulaDegrees = Double.POSITIVE_INFINITY;

    private final Map<CreditIndex.Use, List<CreditIndex>> indices =
        new EnumMap<>(CreditIndex.Use.class);

    private Builder(DiscountCurve discount) {
      this.discount = Objects.requireNonNull(discount);
    }

    /** Replaces the discount curve. */
    public Builder discount(DiscountCurve discount) {
      this.discount = Objects.requireNonNull(discount);
      return this;
    }

    /** Sets today, which dated trades and CDS quotes need. Times from it are Act/365. */
    public Builder valuationDate(LocalDate date) {
      valuationDate = CdsDates.checked("the valuationDate", date);
      return this;
    }

    /** Sets the rule that gives quoted tenors their maturities; semiannual by default. */
    public Builder roll(CdsRoll roll) {
      this.roll = Objects.requireNonNull(roll);
      return this;
    }

    /**
     * Adds a name.
     *
     * @throws InvalidInputException if the name is repeated, or there are too many
     */
    public Builder credit(Credit credit) {
      Limits.count("names", credits.size() + 1L, Limits.NAMES);
      if (credits.putIfAbsent(credit.name(), credit) != null) {
        throw Checks.invalid("name \"%s\" is repeated; list each name once", credit.name());
      }
      return this;
    }

    /** Sets the correlation model; by default each name carries its own beta. */
    public Builder correlation(Correlation correlation) {
      this.correlation = Objects.requireNonNull(correlation);
      return this;
    }

    /** Sets fat tails, for a model with one factor; Gaussian by default. */
    public Builder tails(Tails tails) {
      this.tails = Objects.requireNonNull(tails);
      return this;
    }

    /**
     * Divides every name's latent variable by the root of one chi-squared variable, which gives the
     * Student t copula. It takes betas, a flat correlation or several factors.
     *
     * @param degrees from 2.1 to 100; infinite, the default, for none
     * @throws InvalidInputException if they are outside that range
     */
    public Builder studentCopula(double degrees) {
      copulaDegrees = new Tails(degrees, degrees).factorDegrees();
      return this;
    }

    /**
     * Marks recoveries down as the common factor worsens (Amraoui and Hitier), with each name's
     * expected loss unchanged. A recovery at or below the floor stays fixed.
     *
     * @param floor the lowest recovery, from 0 to 1; the default, 1, leaves every recovery fixed
     * @throws InvalidInputException if it is outside that range
     */
    public Builder stochasticRecovery(double floor) {
      recoveryFloor = Checks.recoveryFloor(floor);
      krekel = null;
      return this;
    }

    /** Has recoveries follow Krekel's model instead. */
    public Builder stochasticRecovery(Krekel model) {
      recoveryFloor = 1;
      krekel = Objects.requireNonNull(model);
      return this;
    }

    /**
     * Sets the market's one index, or with null removes it. Its names are scaled to its levels for
     * every trade, and the market's own correlation and recovery model apply.
     *
     * @throws InvalidInputException if it has a correlation or a recovery model of its own
     */
    public Builder index(@Nullable CreditIndex index) {
      if (index != null
          && (index.correlation().isPresent()
              || index.recoveryFloor().isPresent()
              || index.krekel().isPresent())) {
        throw Checks.invalid(
            "index \"%s\" has marks of its own; give it among the market's indices", index.name());
      }
      indices.put(
          CreditIndex.Use.SCALES_EVERY_TRADE,
          Stream.ofNullable(index)
              .map(each -> each.as(CreditIndex.Use.SCALES_EVERY_TRADE, null))
              .toList());
      return this;
    }

    /**
     * Sets the indices that trades name. A tranche of one prices on its scaled curves, at its
     * correlation and recovery model. A bespoke that follows one prices on the names' own curves,
     * with the index's skew mapped to its pools. The market then needs no correlation of its own.
     *
     * @throws InvalidInputException if two have one label
     */
    public Builder indices(List<CreditIndex> indices) {
      Set<String> seen = new HashSet<>();
      for (CreditIndex each : indices) {
        if (!seen.add(each.name().toLowerCase(Locale.ROOT))) {
          throw Checks.invalid(
              "index \"%s\" is repeated; give each index a label of its own", each.name());
        }
      }
      this.indices.remove(CreditIndex.Use.BY_LABEL);
      this.indices.putAll(indices.stream().collect(Collectors.groupingBy(CreditIndex::use)));
      return this;
    }

    private List<CreditIndex> indices(CreditIndex.Use use) {
      return indices.getOrDefault(use, List.of());
    }

    /**
     * Checks the names against the correlation model and returns the market.
     *
     * @throws InvalidInputException if there are neither names nor indices, or the parts of the
     *     model do not fit together
     */
    public Market build() {
      List<CreditIndex> one = indices(CreditIndex.Use.SCALES_EVERY_TRADE);
      List<CreditIndex> given =
          Stream.concat(one.stream(), indices(CreditIndex.Use.BY_LABEL).stream()).toList();
      if (credits.isEmpty() && given.isEmpty()) {
        throw Checks.invalid("the market has no names; add at least one");
      }
      if (!one.isEmpty() && given.size() > 1) {
        throw Checks.invalid(
            "the market has both an index and indices; move that index among the others");
      }
      given.forEach(this::checkNames);
      // A market may have no correlation at all, for swaps and for indices that have their own.
      if (!(correlation instanceof Correlation.Betas)
          || credits.values().stream().anyMatch(credit -> credit.loadings().length > 0)) {
        credits.values().stream()
            .filter(credit -> !credit.isIndexOnly())
            .forEach(this::checkLoadings);
      }
      if (correlation instanceof Correlation.Sectors) {
        Limits.count(
            "sectors",
            credits.values().stream().map(Credit::sector).distinct().count(),
            Limits.FACTORS - 1);
      }
      if (!tails.equals(Tails.GAUSSIAN)
          && !(correlation instanceof Correlation.Betas
              || correlation instanceof Correlation.Flat)) {
        throw Checks.invalid(
            "Student t tails take one factor and no skew; use betas or a flat correlation with them");
      }
      if (Double.isFinite(copulaDegrees)
          && (!tails.equals(Tails.GAUSSIAN)
              || correlation instanceof Correlation.Mixture
              || correlation instanceof BaseCorrelation)) {
        throw Checks.invalid(
            "a Student t copula takes no mixture, skew, or tails for the factor or the names; remove one of the two");
      }
      if (recoveryFloor < 1
          && (correlation instanceof Correlation.Sectors
              || correlation instanceof Correlation.Factors)) {
        throw Checks.invalid(
            "stochastic recovery follows one common factor; use betas, a flat correlation, a mixture or base correlations with it");
      }
      Map<String, Credit> all = new LinkedHashMap<>(credits);
      List<CreditIndex> every =
          new ArrayList<>(given.stream().map(each -> named(each, all)).toList());
      LocalDate today = valuationDate;
      if (correlation instanceof BaseCorrelation skew && skew.index().isPresent()) {
        today = today == null ? skew.index().get().market().valuationDate().orElse(null) : today;
        every.add(mapping(skew.index().get(), all, every, today));
      }
      Limits.count("names", all.size(), Limits.NAMES);
      return new Market(this, today, all.values(), every);
    }

    /** A variant of a market keeps the index that was made for its skew, with any changes to it. */
    @SuppressWarnings("ReferenceEquality")
    private CreditIndex mapping(
        BaseCorrelation.Index given,
        Map<String, Credit> all,
        List<CreditIndex> others,
        @Nullable LocalDate today) {
      return indices(CreditIndex.Use.MAPS_THE_SKEW).stream()
          .filter(
              made ->
                  made.source == given.market()
                      && all.keySet().containsAll(made.constituents().keySet()))
          .findFirst()
          .map(made -> made.toBuilder().mapping(given.mapping()).build())
          .orElseGet(() -> MappedIndex.of(given, all, others, today));
    }

    /** An index with any names that must be made for it. One is enough for a swap on it. */
    private CreditIndex named(CreditIndex given, Map<String, Credit> all) {
      if (!given.constituents().isEmpty() || (given.alike == 0 && !credits.isEmpty())) {
        return given;
      }
      return AlikeNames.of(
          given,
          Math.max(1, given.alike),
          valuationDate,
          roll,
          credit -> {
            if (all.putIfAbsent(credit.name(), credit) != null) {
              throw Checks.invalid(
                  "index \"%s\" needs the label \"%s\" for one of its alike names; give the market's name another",
                  given.name(), credit.name());
            }
          });
    }

    private void checkNames(CreditIndex given) {
      for (String name : given.constituents().keySet()) {
        if (!credits.containsKey(name)) {
          throw Checks.invalid(
              "index \"%s\" holds \"%s\", which is not among the market's names; add it there, or %s",
              given.name(), name, Spelling.suggest(name, credits.keySet()));
        }
      }
    }

    private void checkLoadings(Credit credit) {
      double[] loadings = credit.loadings();
      String fault =
          switch (correlation) {
            case Correlation.Betas _ when loadings.length != 1 ->
                "needs one beta; give every name one, or give the market a correlation";
            case Correlation.Flat _, Correlation.Sectors _, Correlation.Mixture _, BaseCorrelation _
                when loadings.length != 0 ->
                "has a beta and the market has a correlation; remove one of the two";
            case Correlation.Sectors _ when credit.sector().isEmpty() ->
                "has no sector; give every name one";
            case Correlation.Factors factors when loadings.length != factors.matrix().length ->
                "has " + loadings.length + " loadings; give one for each factor";
            case Correlation.Factors factors when factors.variance(loadings) > 1 + 1e-12 ->
                "has loadings that explain "
                    + Checks.show(factors.variance(loadings))
                    + " of its variance; lower them until that is at most 1";
            default -> "";
          };
      if (!fault.isEmpty()) {
        throw Checks.invalid("name \"%s\" %s", credit.name(), fault);
      }
    }
  }
}
