package dev.cdo2.market;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Curves, recoveries and correlation. It may hold more names than any one trade. Immutable. */
public final class Market {
  private final DiscountCurve discount;
  private final List<Credit> credits;
  private final Correlation correlation;

  private final Tails tails;

  private final Optional<LocalDate> valuationDate;
  private final CdsRoll roll;

  private Market(Builder builder) {
    valuationDate = Optional.ofNullable(builder.valuationDate);
    roll = builder.roll;
    tails = builder.tails;
    discount = builder.discount;
    credits = List.copyOf(builder.credits.values());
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

  /** The day from which the curves' times run, if one was given. */
  public Optional<LocalDate> valuationDate() {
    return valuationDate;
  }

  /** The rule that gives quoted tenors their maturities. */
  public CdsRoll roll() {
    return roll;
  }

  /** A builder that holds this market with each name changed, to make a variant of it. */
  public Builder toBuilder(UnaryOperator<Credit> change) {
    Builder builder = builder(discount).correlation(correlation).tails(tails).roll(roll);
    valuationDate.ifPresent(builder::valuationDate);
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

    /** Adds a name. */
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

    /** Checks the names against the correlation model and returns the market. */
    public Market build() {
      if (credits.isEmpty()) {
        throw Checks.invalid("the market has no names; add at least one");
      }
      credits.values().forEach(this::checkLoadings);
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
      return new Market(this);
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
