package dev.cdo2.market;

import dev.cdo2.input.Checks;
import dev.cdo2.input.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Curves, recoveries and correlation. It may hold more names than any one trade. Immutable. */
public final class Market {
  private final DiscountCurve discount;
  private final List<Credit> credits;
  private final Correlation correlation;

  private Market(Builder builder) {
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

  /** Collects a market. Not thread-safe. */
  public static final class Builder {
    private final DiscountCurve discount;
    private final Map<String, Credit> credits = new LinkedHashMap<>();
    private Correlation correlation = new Correlation.ByName();

    private Builder(DiscountCurve discount) {
      this.discount = Objects.requireNonNull(discount);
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

    /** Checks the names against the correlation model and returns the market. */
    public Market build() {
      if (credits.isEmpty()) {
        throw Checks.invalid("the market has no names; add at least one");
      }
      credits.values().forEach(this::checkLoadings);
      return new Market(this);
    }

    private void checkLoadings(Credit credit) {
      int given = credit.loadings().length;
      if (correlation instanceof Correlation.ByName && given != 1) {
        throw Checks.invalid(
            "name \"%s\" has no beta; give every name one, or give the market a correlation",
            credit.name());
      }
      if (correlation instanceof Correlation.Flat && given != 0) {
        throw Checks.invalid(
            "name \"%s\" has a beta and the market has a correlation; remove one of the two",
            credit.name());
      }
    }
  }
}
