package dev.cdo2.sweep;

import dev.cdo2.trade.LegConvention;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One choice on each of the axes along which deals differ. A new feature becomes a choice here. */
public record Features(
    Payoff payoff,
    Curve curve,
    Model model,
    Recovery recovery,
    Notionals notionals,
    Shorts shorts,
    Dates dates,
    LegConvention legs,
    Defaults defaults,
    WriteDowns writeDowns,
    Index index,
    Terms terms) {
  public enum Payoff {
    PLAIN,
    BASKET,
    SQUARED,
    CROSS_SUBORDINATED,
    CUBED,
    SWAP,
    INDEX_SWAP
  }

  public enum Curve {
    HAZARD,
    PROBABILITIES,
    PAR_SPREADS,
    QUOTED_SPREADS,
    UPFRONTS
  }

  public enum Model {
    FLAT,
    BETAS,
    MIXTURE,
    MIXTURE_BY_NAME,
    SKEW,
    SECTORS,
    FACTORS,
    T_COPULA,
    DOUBLE_T
  }

  public enum Recovery {
    ALIKE,
    VARIED,
    BY_CONTRACT,
    MARKED_DOWN,
    KREKEL
  }

  public enum Notionals {
    EQUAL,
    ROUND,
    UNROUNDED,
    LOANS
  }

  public enum Shorts {
    NO_SHORTS,
    SHORT_NAMES,
    SHORT_CHILD
  }

  /** A seasoned trade was done some days or months ago, so its upfront may have been paid. */
  public enum Dates {
    YEARS,
    STANDARD,
    FORWARD,
    SEASONED
  }

  public enum Defaults {
    ALL_ALIVE,
    SOME_DEFAULTED
  }

  public enum WriteDowns {
    NOT_SAID,
    WRITTEN_DOWN,
    NOT_WRITTEN_DOWN
  }

  /** The market's one index scales every trade's names, and a named one only its own tranches'. */
  public enum Index {
    NO_INDEX,
    OF_THE_MARKET,
    NAMED
  }

  /**
   * A prepaid pool is replenished too, and has annuities. One that pays pro rata may be so as well,
   * and may have a trigger.
   */
  public enum Terms {
    AS_SCHEDULED,
    PREPAID,
    PRO_RATA
  }

  /** Every payoff is as likely as any other, however few features it can take. */
  public static Features draw(long seed) {
    SplittableRandom random = new SplittableRandom(Long.reverse(seed));
    Payoff payoff = pick(random, Payoff.values());
    return Stream.generate(
            () ->
                new Features(
                    payoff,
                    pick(random, Curve.values()),
                    pick(random, Model.values()),
                    pick(random, Recovery.values()),
                    pick(random, Notionals.values()),
                    pick(random, Shorts.values()),
                    pick(random, Dates.values()),
                    pick(random, LegConvention.values()),
                    pick(random, Defaults.values()),
                    pick(random, WriteDowns.values()),
                    pick(random, Index.values()),
                    Terms.AS_SCHEDULED))
        .filter(Features::isAllowed)
        .findFirst()
        .map(drawn -> drawn.withAnyTerms(random))
        .orElseThrow();
  }

  private Features withAnyTerms(SplittableRandom random) {
    return pick(
        random,
        Arrays.stream(Terms.values())
            .map(
                any ->
                    new Features(
                        payoff,
                        curve,
                        model,
                        recovery,
                        notionals,
                        shorts,
                        dates,
                        legs,
                        defaults,
                        writeDowns,
                        index,
                        any))
            .filter(Features::isAllowed)
            .toArray(Features[]::new));
  }

  private static <T> T pick(SplittableRandom random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Whether the manual lets these features meet. */
  public boolean isAllowed() {
    boolean hasShorts = shorts != Shorts.NO_SHORTS;
    boolean loans = notionals == Notionals.LOANS;
    boolean skew = model == Model.SKEW;
    return (index == Index.NO_INDEX ? payoff != Payoff.INDEX_SWAP : isBootstrapped())
        && (terms != Terms.PREPAID || loans)
        && (terms != Terms.PRO_RATA
            || (payoff == Payoff.PLAIN && writesDown() && !skew && !isStochastic()))
        && (shorts != Shorts.SHORT_CHILD || hasChildren())
        && (writeDowns != WriteDowns.WRITTEN_DOWN || canWriteDown())
        && !(skew && shorts == Shorts.SHORT_NAMES)
        && !(recovery == Recovery.MARKED_DOWN && (model == Model.SECTORS || model == Model.FACTORS))
        && !(loans && (isStochastic() || (skew && (hasChildren() || index == Index.NAMED))))
        && !(payoff == Payoff.BASKET
            && (skew
                || loans
                || hasShorts
                || isStochastic()
                || defaults == Defaults.SOME_DEFAULTED))
        && !(isSwap()
            && (hasShorts
                || notionals != Notionals.EQUAL
                || recovery == Recovery.BY_CONTRACT
                || legs != LegConvention.CONTINUOUS
                || writeDowns != WriteDowns.NOT_SAID));
  }

  boolean isBootstrapped() {
    return curve != Curve.HAZARD && curve != Curve.PROBABILITIES;
  }

  boolean isStochastic() {
    return recovery == Recovery.MARKED_DOWN || recovery == Recovery.KREKEL;
  }

  boolean isOnLoans() {
    return notionals == Notionals.LOANS || terms == Terms.PRO_RATA;
  }

  boolean isSwap() {
    return payoff == Payoff.SWAP || payoff == Payoff.INDEX_SWAP;
  }

  boolean hasChildren() {
    return payoff == Payoff.SQUARED
        || payoff == Payoff.CROSS_SUBORDINATED
        || payoff == Payoff.CUBED;
  }

  private boolean canWriteDown() {
    return shorts == Shorts.NO_SHORTS
        && payoff != Payoff.BASKET
        && payoff != Payoff.CROSS_SUBORDINATED;
  }

  /** As the manual has it, where the trade does not say. */
  boolean writesDown() {
    return writeDowns == WriteDowns.NOT_SAID
        ? canWriteDown() && (isSwap() || dates != Dates.YEARS || isOnLoans())
        : writeDowns == WriteDowns.WRITTEN_DOWN;
  }

  /** Whether the trade is priced on curves that are scaled to the index's level. */
  boolean isScaled() {
    return payoff != Payoff.SWAP
        && (index == Index.OF_THE_MARKET
            || (index == Index.NAMED
                && !hasChildren()
                && notionals == Notionals.EQUAL
                && shorts == Shorts.NO_SHORTS));
  }

  private List<Enum<?>> choices() {
    return List.of(
        payoff,
        curve,
        model,
        recovery,
        notionals,
        shorts,
        dates,
        legs,
        defaults,
        writeDowns,
        index,
        terms);
  }

  /** Each two of its choices. */
  public Set<List<Enum<?>>> pairs() {
    List<Enum<?>> all = choices();
    Set<List<Enum<?>>> pairs = new HashSet<>();
    for (int i = 0; i < all.size(); i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(List.of(all.get(j), all.get(i)));
      }
    }
    return pairs;
  }

  @Override
  public String toString() {
    return choices().stream()
        .map(Enum::name)
        .collect(Collectors.joining(" "))
        .toLowerCase(Locale.ROOT);
  }
}
