package dev.cdo2.pricing;

import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.Snapshot;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Explanation.Cause;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two markets, and those between them in which just one thing has changed. */
final class MarketChange {

  final Market from;
  private final Market to;
  private final Map<String, Credit> earlier;
  private final Map<String, Credit> later;

  /** The names that the second market made for its indices, and the first lacks. */
  private final Map<String, Credit> added = new LinkedHashMap<>();

  /**
   * The first market's indices after the defaults, each of which moves their levels by its share.
   */
  private final List<CreditIndex> afterDefaults;

  MarketChange(Market from, Market to) {
    this.from = from;
    this.to = to;
    earlier = from.credits().stream().collect(Collectors.toMap(Credit::name, credit -> credit));
    later = to.credits().stream().collect(Collectors.toMap(Credit::name, credit -> credit));
    to.credits().stream()
        .filter(credit -> credit.isIndexOnly() && !earlier.containsKey(credit.name()))
        .forEach(credit -> added.put(credit.name(), credit));
    LiveQuotes live = new LiveQuotes(from);
    from.credits().stream()
        .filter(
            credit -> changesState(credit) && credit.curve().form() != CreditCurve.Form.DEFAULTED)
        .forEach(
            credit -> live.updateDefault(live.position(credit.name()), later(credit).recovery()));
    afterDefaults = Snapshot.of(live).indices();
  }

  /** A name in the second market. One that it lacks is in no pool, and stays as it was. */
  Credit later(Credit credit) {
    return later.getOrDefault(credit.name(), credit);
  }

  /** The first market after one cause; empty if that cause did not occur. */
  Optional<Market> after(Cause cause) {
    Market.Builder market = from.toBuilder(credit -> after(cause, credit));
    boolean differs =
        switch (cause) {
          case TIME -> {
            to.valuationDate().ifPresent(market::valuationDate);
            yield !from.valuationDate().equals(to.valuationDate());
          }
          case RATES -> {
            market.discount(to.discount());
            yield !Arrays.equals(from.discount().times(), to.discount().times())
                || !Arrays.equals(from.discount().zeroRates(), to.discount().zeroRates());
          }
          case SPREADS -> {
            market.roll(to.roll());
            yield from.roll() != to.roll() || from.credits().stream().anyMatch(this::isRequoted);
          }
          case RECOVERIES -> {
            RecoveryModel.of(to).onto(market);
            yield true;
          }
          case DEFAULTS -> from.credits().stream().anyMatch(this::changesState);
          case CORRELATION -> {
            market
                .correlation(to.correlation())
                .tails(to.tails())
                .studentCopula(to.copulaDegrees());
            yield true;
          }
        };
    if (cause == Cause.CORRELATION && mappedFrom(from).isPresent() && mappedFrom(to).isPresent()) {
      market.correlation(
          remapped((BaseCorrelation) to.correlation(), mappedFrom(from).get().market()));
    }
    market.indices(from.indices().stream().map(index -> after(cause, index)).toList());
    if (cause == Cause.SPREADS) {
      added.values().forEach(market::credit);
      if (from.index().isPresent() != to.index().isPresent() && !hasLabels(from)) {
        market.index(to.index().map(index -> onFirstNames(index).build()).orElse(null));
      }
    }
    boolean levels =
        cause == Cause.SPREADS && !(from.indices().isEmpty() && to.indices().isEmpty());
    return differs || levels ? Optional.of(market.build()) : Optional.empty();
  }

  private static boolean hasLabels(Market market) {
    return market.indices().stream().anyMatch(index -> index.use() == CreditIndex.Use.BY_LABEL);
  }

  private static Optional<BaseCorrelation.Index> mappedFrom(Market market) {
    return market.correlation() instanceof BaseCorrelation skew ? skew.index() : Optional.empty();
  }

  /** A mapped skew whose index has another market. */
  private static BaseCorrelation remapped(BaseCorrelation skew, Market index) {
    return skew.toBuilder(
            skew.points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray())
        .index(index, skew.index().orElseThrow().mapping())
        .build();
  }

  /**
   * An index's names and levels count as spreads. One that the second market lacks stays as it was.
   */
  private CreditIndex after(Cause cause, CreditIndex index) {
    CreditIndex next =
        to.indices().stream()
            .filter(
                each ->
                    each.use() == index.use()
                        && (each.use() != CreditIndex.Use.BY_LABEL
                            || each.name().equalsIgnoreCase(index.name())))
            .findFirst()
            .orElse(index);
    CreditIndex.Builder built = withLevelsAfter(cause, index, next);
    CreditIndex marks = cause == Cause.CORRELATION ? next : index;
    marks.correlation().ifPresent(built::correlation);
    RecoveryModel.of(cause == Cause.RECOVERIES ? next : index)
        .ifPresent(model -> model.onto(built));
    return built.usedAs(index).mapping(marks.mapping()).build();
  }

  /**
   * An index's names and levels after a cause. Time moves the levels' maturities, and defaults take
   * their shares out of the quotes. The rest of the quotes' change belongs to the spreads.
   */
  private CreditIndex.Builder withLevelsAfter(Cause cause, CreditIndex index, CreditIndex next) {
    List<IndexLevel> first = index.levels();
    List<IndexLevel> last = next.levels();
    List<IndexLevel> defaulted = afterDefaults.get(from.indices().indexOf(index)).levels();
    boolean alike =
        first.size() == last.size()
            && IntStream.range(0, first.size())
                .allMatch(
                    k ->
                        first.get(k).form() == last.get(k).form()
                            && first.get(k).couponBp() == last.get(k).couponBp());
    IntFunction<IndexLevel> moved =
        k ->
            cause == Cause.TIME
                ? first.get(k).withMaturity(last.get(k).maturity())
                : last.get(k)
                    .withMaturity(first.get(k).maturity())
                    .withQuote(
                        Math.max(
                            0,
                            last.get(k).quote() - defaulted.get(k).quote() + first.get(k).quote()));
    return onFirstNames(cause == Cause.SPREADS ? next : index)
        .levels(
            cause == Cause.DEFAULTS
                ? defaulted
                : alike && (cause == Cause.TIME || cause == Cause.SPREADS)
                    ? IntStream.range(0, first.size()).mapToObj(moved).toList()
                    : cause == Cause.SPREADS ? last : first);
  }

  /** The first market with the indices' later levels alone; empty if it has no index. */
  Optional<Market> afterLevels() {
    return after(Cause.SPREADS)
        .filter(moved -> !moved.indices().isEmpty())
        .map(
            moved ->
                moved.toBuilder(
                        credit ->
                            credit.isIndexOnly()
                                ? credit
                                : earlier.getOrDefault(credit.name(), credit))
                    .roll(from.roll())
                    .build());
  }

  /** An index's levels, and those of its names that the first market has. */
  private CreditIndex.Builder onFirstNames(CreditIndex index) {
    CreditIndex.Builder built = CreditIndex.builder(index.name()).levels(index.levels());
    Stream.concat(from.credits().stream(), added.values().stream())
        .map(Credit::name)
        .filter(index.constituents()::containsKey)
        .forEach(name -> built.constituent(name, index.constituents().getOrDefault(name, 1.0)));
    return built;
  }

  private Credit after(Cause cause, Credit credit) {
    Credit next = later(credit);
    return switch (cause) {
      case TIME, RATES -> credit;
      case SPREADS -> changesState(credit) ? credit : credit.withCurve(next.curve());
      case RECOVERIES -> changesState(credit) ? credit : credit.withRecovery(next.recovery());
      case DEFAULTS ->
          changesState(credit)
              ? credit.withCurve(next.curve()).withRecovery(next.recovery())
              : credit;
      case CORRELATION ->
          loadedAs(credit, later.containsKey(credit.name()) ? next : to.credits().getFirst());
    };
  }

  /** A defaulted name's beta is not read, so a name that defaults keeps its own. */
  private Credit loadedAs(Credit credit, Credit model) {
    Credit loaded =
        changesState(credit) && credit.loadings().length == model.loadings().length
            ? credit
            : credit.withLoadings(model.loadings());
    return model.sector().map(loaded::withSector).orElse(loaded);
  }

  /** The first market with one name's later quotes. */
  Market afterQuotesOf(String name) {
    return from.toBuilder(
            credit -> credit.name().equals(name) ? after(Cause.SPREADS, credit) : credit)
        .build();
  }

  private boolean changesState(Credit credit) {
    return (credit.curve().form() == CreditCurve.Form.DEFAULTED)
        != (later(credit).curve().form() == CreditCurve.Form.DEFAULTED);
  }

  boolean isRequoted(Credit credit) {
    return !changesState(credit) && !credit.curve().isQuotedAs(later(credit).curve());
  }
}
