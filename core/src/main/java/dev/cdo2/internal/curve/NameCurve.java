package dev.cdo2.internal.curve;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.math.LinearCurve;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import java.time.Period;
import java.util.Arrays;
import java.util.List;

/**
 * One name's quotes and recovery as they stand, with the hazard rates that they were last fitted
 * to. A change that is refused leaves it as it was, and one that is not allocates nothing.
 */
public final class NameCurve {
  private static final double[] NO_TIMES = {};

  public final String name;

  /** Rises with every change. */
  public long version = 1;

  final HazardCurves.Shape shape;
  final double[] quotes;

  /** By segment, if it is bootstrapped. */
  final double[] hazards;

  /**
   * By the name's quote in the market, what a basis point there adds at each of this curve's own
   * tenors; empty if those are the same.
   */
  private final double[][] byQuote;

  private final double[] nudged;
  private final double[] scaleAt;
  private final double[] bpAt;
  private final Shock scenario = new Shock();
  private final Shock scratch = new Shock();
  private double quotedRecovery;
  private double recovery;
  private boolean defaulted;
  private boolean fitted;

  /** It is fitted when first {@linkplain #want wanted}. */
  public NameCurve(HazardCurves curves, Credit credit) {
    this(curves, credit, credit.curve().times());
  }

  /** For a curve that may have more tenors than those at which the name is quoted. */
  NameCurve(HazardCurves curves, Credit credit, double[] quotedAt) {
    name = credit.name();
    shape = curves.shape(credit.curve());
    quotes = credit.curve().quotes();
    nudged = quotes.clone();
    hazards = new double[shape.bootstrap == null ? 0 : quotes.length];
    quotedRecovery = credit.recovery();
    recovery = quotedRecovery;
    defaulted = shape.form == CreditCurve.Form.DEFAULTED;
    byQuote = new double[quotedAt.length == shape.pillars.length ? 0 : quotedAt.length][];
    Arrays.setAll(
        byQuote,
        k -> {
          double[] hat = new double[quotedAt.length];
          hat[k] = 1;
          return Arrays.stream(shape.pillars)
              .map(tenor -> LinearCurve.at(tenor, quotedAt, hat))
              .toArray();
        });
    scaleAt = new double[byQuote.length == 0 ? 0 : quotes.length];
    bpAt = scaleAt.clone();
  }

  /** Has it kept fitted from now on. */
  public NameCurve want() {
    if (!fitted) {
      refit();
      fitted = true;
    }
    return this;
  }

  public boolean isWanted() {
    return fitted;
  }

  /** Fits it again, on the discount curve as that stands. */
  public void refit() {
    take(quotes, quotedRecovery, scenario);
  }

  public void setQuotes(double[] given) {
    if (defaulted && given.length > 0) {
      throw refusal(Checks.invalid("it has defaulted, and has no curve to update; leave it out"));
    }
    if (!defaulted) {
      take(given, quotedRecovery, scenario);
    }
  }

  public void setRecovery(double given) {
    take(quotes, given, scenario);
  }

  /** Has it default with a recovery; or, to take that back, be alive on its last quotes. */
  public void setDefaulted(boolean isDefaulted, double given) {
    boolean was = defaulted;
    try {
      defaulted = isDefaulted;
      setRecovery(given);
    } catch (InvalidInputException e) {
      defaulted = was;
      throw e;
    }
  }

  /**
   * Moves it from its quotes, in place of any earlier scenario. A realised recovery does not move.
   */
  public void setScenario(Shock shock) {
    if (!shock.isNone() || !scenario.isNone()) {
      take(quotes, quotedRecovery, shock);
      scenario.copy(shock);
    }
  }

  private void take(double[] given, double quoted, Shock shock) {
    try {
      double moved = shocked(Checks.recovery(quoted), shock);
      if (!defaulted && !shock.defaults) {
        shape.sample(given, moved, shock, NO_TIMES, NO_TIMES, 0);
        if (shape.bootstrap != null) {
          System.arraycopy(shape.bootstrap.hazards, 0, hazards, 0, hazards.length);
        }
      }
      System.arraycopy(given, 0, quotes, 0, quotes.length);
      quotedRecovery = quoted;
      recovery = moved;
      version++;
    } catch (InvalidInputException e) {
      throw refusal(e);
    }
  }

  private double shocked(double from, Shock shock) {
    return defaulted ? from : Math.clamp(from + shock.recovery, 0, 1);
  }

  /** Takes another's state, once its own quotes and hazard rates have been written. */
  void derivedFrom(NameCurve source) {
    scenario.none();
    defaulted = source.isDefaulted();
    quotedRecovery = source.recovery;
    recovery = source.recovery;
    fitted = true;
    version++;
  }

  /** Takes every update that the same name has had in another copy of the market. */
  public void follow(NameCurve other) {
    defaulted = other.defaulted;
    quotedRecovery = other.quotedRecovery;
    recovery = quotedRecovery;
    System.arraycopy(other.quotes, 0, quotes, 0, quotes.length);
    if (fitted) {
      refit();
    }
  }

  /** Writes the cumulative hazards at rising times. */
  public void sample(double[] times, double[] out, int offset) {
    if (shape.bootstrap == null || isDefaulted()) {
      shape.sample(quotes, recovery, defaulted ? defaulting() : scenario, times, out, offset);
    } else {
      shape.sampleFitted(hazards, times, out, offset);
    }
  }

  /** The same after a shock that does not last, on the discount curve as it stands. */
  public void sample(Shock shock, double[] times, double[] out, int offset) {
    double[] given = quotes;
    if (shock.nudge != 0) {
      given = copyQuotes(nudged);
      given[shock.quote] += shock.nudge;
    }
    try {
      shape.sample(
          given,
          defaulted ? recovery : recovery + shock.recovery,
          defaulted ? defaulting() : atOwnTenors(shock),
          times,
          out,
          offset);
    } catch (InvalidInputException e) {
      throw refusal(e);
    }
  }

  private Shock defaulting() {
    scratch.none().defaults = true;
    return scratch;
  }

  /**
   * A shock to the name's quotes in the market as one to this curve's. It may be overwritten by the
   * next.
   */
  Shock atOwnTenors(Shock shock) {
    if (byQuote.length == 0 || (shock.quote == Shock.EVERY_QUOTE && shock.bpAt.length == 0)) {
      return shock;
    }
    scratch.copy(shock).bp = shock.quote == Shock.EVERY_QUOTE ? shock.bp : 0;
    scratch.quote = Shock.EVERY_QUOTE;
    scratch.scaleAt = scaleAt;
    scratch.bpAt = bpAt;
    for (int k = 0; k < bpAt.length; k++) {
      scaleAt[k] = 1;
      bpAt[k] = shock.quote == Shock.EVERY_QUOTE ? 0 : shock.bp * byQuote[shock.quote][k];
      for (int q = 0; q < shock.bpAt.length; q++) {
        scaleAt[k] += (shock.scaleAt[q] - 1) * byQuote[q][k];
        bpAt[k] += shock.bpAt[q] * byQuote[q][k];
      }
    }
    return scratch;
  }

  /** The times at which its hazard rate may change. */
  public double[] bends() {
    double[] ends = shape.bootstrap == null ? shape.pillars : shape.bootstrap.nodes;
    return Arrays.copyOf(ends, Math.max(0, ends.length - 1));
  }

  public boolean isDefaulted() {
    return defaulted || scenario.defaults;
  }

  /** In any scenario. */
  public double recovery() {
    return recovery;
  }

  /** Whether it depends on the recovery and on the discount curve. */
  public boolean isBootstrapped() {
    return shape.bootstrap != null && !isDefaulted();
  }

  /** Whether its quotes are its par spreads. */
  boolean isAtPar() {
    return shape.form == CreditCurve.Form.PAR_SPREAD
        && shape.couponBp == 0
        && !scenario.movesSpreads();
  }

  public int quoteCount() {
    return defaulted ? 0 : quotes.length;
  }

  public double quote(int k) {
    return quotes[k];
  }

  /** The years that a quote runs for; 1 for a flat hazard rate. */
  public double tenor(int k) {
    return k < shape.pillars.length ? shape.pillars[k] : 1;
  }

  /** Copies the quotes into an array that is at least as long, and returns that. */
  public double[] copyQuotes(double[] out) {
    System.arraycopy(quotes, 0, out, 0, quoteCount());
    return out;
  }

  /** Whether another has the same quotes, of the same form and times, and the same recovery. */
  public boolean isLike(NameCurve other) {
    return recovery == other.recovery
        && defaulted == other.defaulted
        && (defaulted || (shape.isLike(other.shape) && Arrays.equals(quotes, other.quotes)));
  }

  /** A name as this stands outside any scenario, given it as it started. */
  public Credit asItStands(Credit start) {
    return start
        .withRecovery(quotedRecovery)
        .withCurve(defaulted ? CreditCurve.defaulted() : start.curve().withQuotes(quotes));
  }

  /** A name with this curve of CDS quotes in place of its own. */
  public Credit onto(Credit credit) {
    List<Period> tenors = Arrays.stream(shape.pillars).mapToObj(CdsDates::period).toList();
    return credit.withCurve(
        shape.form == CreditCurve.Form.UPFRONT
            ? CreditCurve.ofUpfronts(tenors, quotes, shape.couponBp)
            : CreditCurve.ofQuotedSpreads(tenors, quotes, shape.couponBp));
  }

  public InvalidInputException refusal(InvalidInputException cause) {
    return Checks.invalid("name \"%s\": %s", name, cause.getMessage());
  }
}
