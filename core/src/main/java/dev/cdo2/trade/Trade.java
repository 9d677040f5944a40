package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What was signed: pools of names, the children cut from them, and a stack of parent tranches on
 * the children's total loss. A plain CDO has one pool and no children. Immutable.
 */
public final class Trade {
  private final Schedule schedule;
  private final LegConvention legs;
  private final PremiumNotional premiumNotional;
  private final Map<String, Map<String, Double>> pools;
  private final List<Child> children;
  private final List<Tranche> tranches;
  private final double crossSubordination;

  private final boolean recoveryWritesDown;

  private final List<String> indices;

  private final boolean cds;

  private final OptionalDouble fixedRecovery;
  private final Map<String, List<Loan>> loans;
  private final double prepaymentRate;
  private final double replenishUntil;
  private final Optional<LocalDate> replenishmentEnd;
  private final Paydown paydown;

  private Trade(Builder builder) {
    prepaymentRate = builder.prepaymentRate;
    replenishUntil = builder.replenishUntil;
    replenishmentEnd = builder.replenishmentEnd;
    paydown = builder.paydown;
    fixedRecovery = builder.fixedRecovery;
    loans = Collections.unmodifiableMap(new LinkedHashMap<>(builder.loans));
    cds = builder.cds;
    indices = builder.indices;
    recoveryWritesDown = builder.recoveryWritesDown.orElseGet(builder::writesDownByDefault);
    schedule = builder.schedule;
    legs = builder.legs;
    premiumNotional = builder.premiumNotional;
    Map<String, Map<String, Double>> copy = new LinkedHashMap<>();
    builder.pools.forEach(
        (pool, names) -> copy.put(pool, Collections.unmodifiableMap(new LinkedHashMap<>(names))));
    pools = Collections.unmodifiableMap(copy);
    children = List.copyOf(builder.children);
    tranches = List.copyOf(builder.tranches);
    crossSubordination = builder.crossSubordination;
  }

  /** Starts a trade that pays on the given schedule. */
  public static Builder builder(Schedule schedule) {
    return new Builder(schedule);
  }

  /**
   * A credit default swap on one of the market's names, on its own curve. Its result is that of one
   * tranche.
   *
   * @throws InvalidInputException unless the notional is positive, and the coupon is not negative
   */
  public static Trade ofCds(
      Schedule schedule, String name, double notional, double couponBp, Side side) {
    return swap(schedule, name, notional, couponBp, side).notional("CDS", name, notional).build();
  }

  /**
   * The same on one of the market's indices, whose names are scaled to its levels. The notional is
   * the original one, before any default.
   *
   * @throws InvalidInputException unless the notional is positive, and the coupon is not negative
   */
  public static Trade ofIndexCds(
      Schedule schedule, String index, double notional, double couponBp, Side side) {
    return swap(schedule, index, notional, couponBp, side).index(index).build();
  }

  private static Builder swap(
      Schedule schedule, String label, double notional, double couponBp, Side side) {
    Checks.between(
        "a swap's notional",
        notional,
        1e-6,
        Limits.MONEY,
        "give an amount of money, and the side for its sign");
    Builder swap = builder(schedule).recoveryWritesDown(true);
    swap.cds = true;
    return swap.tranche(
        Tranche.of(Strike.percent(0), Strike.percent(100))
            .withNotional(notional)
            .withCouponBp(couponBp)
            .withSide(side)
            .withName("CDS on " + label));
  }

  /** Whether it is a swap on one name or on an index, which needs no correlation. */
  public boolean isCds() {
    return cds;
  }

  /** When the premium is paid. */
  public Schedule schedule() {
    return schedule;
  }

  /** When losses are paid and what the premium accrues on. */
  public LegConvention legs() {
    return legs;
  }

  /** The amount on which the premium accrues. */
  public PremiumNotional premiumNotional() {
    return premiumNotional;
  }

  /**
   * Gross notionals by pool, then by name. Empty means one pool with 1 of every name in the market.
   */
  public Map<String, Map<String, Double>> pools() {
    return pools;
  }

  /** The children. Empty means the only pool, held whole. */
  public List<Child> children() {
    return children;
  }

  /** The parent tranches, in the order of the result. */
  public List<Tranche> tranches() {
    return tranches;
  }

  /** The share of each child's unused subordination that protects the other children. */
  public double crossSubordination() {
    return crossSubordination;
  }

  /**
   * Whether recoveries and repayments write the structure down from the top, as was asked or by
   * default.
   */
  public boolean recoveryWritesDown() {
    return recoveryWritesDown;
  }

  /** The labels of the market's indices that it is a tranche of, or that it follows. */
  public List<String> indices() {
    return indices;
  }

  /** The recovery that the contract gives every default; empty if that is the market's. */
  public OptionalDouble fixedRecovery() {
    return fixedRecovery;
  }

  /**
   * By name, the loans that its notionals run off with. Any other name is held in full to the
   * trade's maturity.
   */
  public Map<String, List<Loan>> loans() {
    return loans;
  }

  /** The share of every balance that is repaid early in a year. */
  public double prepaymentRate() {
    return prepaymentRate;
  }

  /** The day until which every balance stays level, if that was given as a date. */
  public Optional<LocalDate> replenishmentEnd() {
    return replenishmentEnd;
  }

  /** The same if it was given in years; and otherwise 0. */
  public double replenishUntil() {
    return replenishUntil;
  }

  /** How what the pool gets back pays the tranches down. */
  public Paydown paydown() {
    return paydown;
  }

  /**
   * Whether its names are loans: some are repaid or prepaid, or they pay the tranches down pro
   * rata.
   */
  public boolean isOnLoans() {
    return !loans.isEmpty() || prepaymentRate > 0 || !paydown.isSequential();
  }

  /** Collects a trade's terms. Not thread-safe. */
  public static final class Builder {
    private final Schedule schedule;
    private final Map<String, Map<String, Double>> pools = new LinkedHashMap<>();
    private final List<Child> children = new ArrayList<>();
    private final List<Tranche> tranches = new ArrayList<>();
    private LegConvention legs = LegConvention.CONTINUOUS;
    private PremiumNotional premiumNotional = PremiumNotional.TRANCHE;
    private double crossSubordination;
    private Optional<Boolean> recoveryWritesDown = Optional.empty();
    private List<String> indices = List.of();
    private final Map<String, List<Loan>> loans = new LinkedHashMap<>();
    private OptionalDouble fixedRecovery = OptionalDouble.empty();
    private double prepaymentRate;
    private double replenishUntil;
    private Optional<LocalDate> replenishmentEnd = Optional.empty();
    private Paydown paydown = Paydown.SEQUENTIAL;
    private long childCount;
    private boolean cds;

    private Builder(Schedule schedule) {
      this.schedule = Objects.requireNonNull(schedule);
    }

    /** Sets the leg convention; continuous by default. */
    public Builder legs(LegConvention legs) {
      this.legs = Objects.requireNonNull(legs);
      return this;
    }

    /** Sets what the premium accrues on; the tranche's width by default. */
    public Builder premiumNotional(PremiumNotional premiumNotional) {
      this.premiumNotional = Objects.requireNonNull(premiumNotional);
      return this;
    }

    /**
     * Puts a name in a pool with a gross notional, before recovery. A short name is negative.
     *
     * @throws InvalidInputException if a label is blank, the notional is not finite, or the pool
     *     has the name already
     */
    public Builder notional(String pool, String name, double notional) {
      Checks.label("pool", pool);
      Checks.label("name", name);
      double checked =
          Checks.between(
              "a notional", notional, -Limits.MONEY, Limits.MONEY, "give an amount of money");
      if (pools.computeIfAbsent(pool, _ -> new LinkedHashMap<>()).putIfAbsent(name, checked)
          != null) {
        throw Checks.invalid(
            "name \"%s\" is in pool \"%s\" twice; add its notionals into one", name, pool);
      }
      return this;
    }

    /**
     * Adds a child tranche.
     *
     * @throws InvalidInputException if there are too many children
     */
    public Builder child(Child child) {
      long count = childCount + size(child);
      Limits.count("child tranches", count, Limits.CHILDREN);
      childCount = count;
      children.add(child);
      return this;
    }

    private static long size(Child child) {
      long size = 1;
      for (Child inner : child.children()) {
        size += size(inner);
        Limits.count("child tranches", size, Limits.CHILDREN);
      }
      return size;
    }

    /**
     * Adds a parent tranche. All are priced in one pass.
     *
     * @throws InvalidInputException if there are too many tranches
     */
    public Builder tranche(Tranche tranche) {
      Limits.count("parent tranches", tranches.size() + 1L, Limits.TRANCHES);
      tranches.add(Objects.requireNonNull(tranche));
      return this;
    }

    /**
     * Lets a share, from 0 (the default) to 1, of the subordination that the parent's long children
     * have not used absorb the losses of the others.
     *
     * @throws InvalidInputException if it is not from 0 to 1
     */
    public Builder crossSubordination(double share) {
      crossSubordination = Checks.between("crossSubordination", share, 0, 1, "write 50% as 0.5");
      return this;
    }

    /**
     * Has what is recovered on each default, or repaid, reduce the notional of the most senior
     * tranches, at every layer, as index tranches do. They then pay less premium. By default it is
     * on for a dated schedule and for loans, unless the trade has shorts or cross-subordination, or
     * is a basket.
     */
    public Builder recoveryWritesDown(boolean writesDown) {
      recoveryWritesDown = Optional.of(writesDown);
      return this;
    }

    private boolean writesDownByDefault() {
      return (schedule instanceof DatedSchedule
              || !loans.isEmpty()
              || prepaymentRate > 0
              || !paydown.isSequential())
          && tranches.getFirst().nth().isEmpty()
          && (crossSubordination == 0 || children.isEmpty())
          && children.stream().noneMatch(Builder::holdsShort)
          && pools.entrySet().stream()
              .filter(
                  pool ->
                      children.isEmpty()
                          || children.stream().anyMatch(child -> holds(child, pool.getKey())))
              .flatMap(pool -> pool.getValue().values().stream())
              .noneMatch(notional -> notional < 0);
    }

    private static boolean holdsShort(Child child) {
      return child.isShort() || child.children().stream().anyMatch(Builder::holdsShort);
    }

    private static boolean holds(Child child, String pool) {
      return child.pool().filter(pool::equals).isPresent()
          || child.children().stream().anyMatch(inner -> holds(inner, pool));
    }

    /**
     * Names some of the market's indices. With one and no notionals, the trade is a tranche of that
     * index. With notionals it is a bespoke, which takes the index's correlation, mapped to its
     * pools; with several, a mean weighted by its names' shares of expected loss.
     *
     * @throws InvalidInputException if a label is blank or repeated
     */
    public Builder index(String... labels) {
      List<String> given =
          Stream.of(labels).map(label -> Checks.label("credit index", label)).toList();
      if (given.stream().map(label -> label.toLowerCase(Locale.ROOT)).distinct().count()
          < given.size()) {
        throw Checks.invalid("the trade names an index twice; name each once");
      }
      indices = given;
      return this;
    }

    /**
     * Has every default recover this share, whatever the market's recovery and its model. The
     * names' curves still use the market's.
     *
     * @throws InvalidInputException if it is not from 0 to 1
     */
    public Builder fixedRecovery(double recovery) {
      fixedRecovery = OptionalDouble.of(Checks.recovery(recovery));
      return this;
    }

    /**
     * Has a name's notional in every pool run off in proportion to the sum of some loans, which
     * default together. A default loses the balance at that moment.
     *
     * @throws InvalidInputException if there are no loans, or the name has some already
     */
    public Builder loans(String name, List<Loan> owed) {
      if (owed.isEmpty()
          || loans.putIfAbsent(Checks.label("name", name), List.copyOf(owed)) != null) {
        throw Checks.invalid(
            "name \"%s\" has no loans, or has them twice; give all its loans at once", name);
      }
      return this;
    }

    /**
     * Has a share c of every balance be repaid early in each year, which multiplies it by (1 -
     * c)^t.
     *
     * @throws InvalidInputException unless it is from 0 to below 1
     */
    public Builder prepaymentRate(double share) {
      if (!(share >= 0 && share < 1)) {
        throw Checks.invalid(
            "prepaymentRate is %s but must be from 0 to below 1; write 8%% a year as 0.08",
            Checks.show(share));
      }
      prepaymentRate = share;
      return this;
    }

    /**
     * Holds every balance level until a time in years, and then runs it off as it would have from
     * today. Defaults are not replaced. The time may not be past the trade's maturity.
     *
     * @throws InvalidInputException if it is negative
     */
    public Builder replenishUntil(double years) {
      replenishUntil =
          Checks.between(
              "replenishUntil",
              years,
              0,
              Limits.YEARS,
              "give the years from today, or 0 once replenishment has ended");
      replenishmentEnd = Optional.empty();
      return this;
    }

    /**
     * The same until a day, or the trade's maturity if that is sooner. The market must have a date.
     */
    public Builder replenishUntil(LocalDate day) {
      replenishUntil = 0;
      replenishmentEnd = Optional.of(day);
      return this;
    }

    /**
     * Sets how what the pool gets back pays the tranches down; sequentially by default. Any other
     * way is simulated, on one pool of long names.
     */
    public Builder paydown(Paydown way) {
      paydown = Objects.requireNonNull(way);
      return this;
    }

    /**
     * Checks the terms against each other and returns the trade.
     *
     * @throws InvalidInputException if there are no tranches, or the terms do not fit together
     */
    public Trade build() {
      if (tranches.isEmpty()) {
        throw Checks.invalid("the trade has no tranches; add at least one");
      }
      if (children.isEmpty() && pools.size() > 1) {
        throw Checks.invalid(
            "the trade has %d pools but no children; add a child tranche for each pool",
            pools.size());
      }
      long baskets = tranches.stream().filter(tranche -> tranche.nth().isPresent()).count();
      if (baskets > 0
          && (baskets < tranches.size()
              || !children.isEmpty()
              || recoveryWritesDown.orElse(false))) {
        throw Checks.invalid(
            "an nth-to-default trade takes one pool and nothing else; move children, write-downs and tranches with strikes to another trade");
      }
      children.forEach(this::checkPools);
      for (String name : loans.keySet()) {
        if (!pools.isEmpty() && pools.values().stream().noneMatch(pool -> pool.containsKey(name))) {
          throw Checks.invalid(
              "name \"%s\" has loans, and is in no pool; give it a notional", name);
        }
      }
      return new Trade(this);
    }

    private void checkPools(Child child) {
      child.children().forEach(this::checkPools);
      String pool = child.pool().orElse(null);
      if (pool != null && !pools.containsKey(pool)) {
        throw Checks.invalid(
            "a child is on the unknown pool \"%s\"; %s",
            pool,
            pools.isEmpty()
                ? "give that pool's notionals"
                : Spelling.suggest(pool, pools.keySet()));
      }
    }
  }
}
