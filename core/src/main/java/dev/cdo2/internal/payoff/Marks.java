package dev.cdo2.internal.payoff;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Market;
import dev.cdo2.market.Tails;
import dev.cdo2.trade.Trade;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a market's curves and correlations one trade takes. Indices are addressed by their
 * position in {@link Market#indices}.
 *
 * @param trade with the index's names as its pool, if it gave none
 * @param market the same names in the same order, with the trade's correlation and recovery model,
 *     and with no index but the one that scales its curves
 * @param scaledBy that index, or {@link #NONE}
 * @param followed the indices whose correlation it takes; empty if it takes the market's
 * @param mapped whether their base correlations are mapped to its pools
 * @param swap whether it is a CDS, which takes no correlation at all
 */
public record Marks(
    Trade trade,
    Market market,
    int scaledBy,
    List<Integer> followed,
    boolean mapped,
    boolean swap,
    List<String> warnings) {
  public static final int NONE = -1;

  /** The label of a market's one index if it was given none. Any label then means it. */
  public static final String NO_LABEL = "index";

  /** Notionals are often rounded. Within this share of an index's weights, a pool is that index. */
  private static final double SAME_WEIGHT = 1e-4;

  /** The position of an index by its label, in any letter case. */
  public static int position(List<CreditIndex> indices, String label) {
    for (int i = 0; i < indices.size(); i++) {
      if (indices.get(i).name().equalsIgnoreCase(label)) {
        return i;
      }
    }
    throw Checks.invalid(
        "the market has no index \"%s\"; %s",
        label,
        indices.isEmpty()
            ? "give it among the market's indices"
            : Spelling.suggest(label, indices.stream().map(CreditIndex::name).toList()));
  }

  /** An index's weights by name, which are all 1 if it holds the whole market. */
  public static Map<String, Double> weights(CreditIndex index, Market market) {
    return index.constituents().isEmpty() ? everyName(market) : index.constituents();
  }

  /** Without those that the market added for an index, unless it has no others. */
  private static Map<String, Double> everyName(Market market) {
    Map<String, Double> all = new LinkedHashMap<>();
    boolean added = market.credits().getFirst().isIndexOnly();
    market.credits().stream()
        .filter(credit -> added || !credit.isIndexOnly())
        .forEach(credit -> all.put(credit.name(), 1.0));
    return all;
  }

  /** Throws an {@link dev.cdo2.InvalidInputException} if the market has no marks for the trade. */
  public static Marks of(Trade given, Market market) {
    Marks marks =
        given.isCds() ? ofCds(given, market) : checked(ofTranches(given, market)).mappedIn(market);
    return given.fixedRecovery().isEmpty()
        ? marks
        : marks.with(RecoveryModel.FIXED.onto(marks.market.toBuilder(credit -> credit)));
  }

  /**
   * Gives tranches that hold every name their pool, where that is not the whole market, and refuses
   * them if they have no model.
   */
  private static Marks checked(Marks marks) {
    Market market = marks.market;
    Map<String, Double> every = everyName(market);
    Trade trade =
        marks.trade.pools().isEmpty() && every.size() < market.credits().size()
            ? Trades.onPool(marks.trade, "pool", every)
            : marks.trade;
    List<Credit> added =
        market.credits().stream()
            .filter(
                credit ->
                    credit.isIndexOnly()
                        && (trade.pools().isEmpty()
                            || trade.pools().values().stream()
                                .anyMatch(pool -> pool.containsKey(credit.name()))))
            .toList();
    if (added.size() == 1) {
      throw Checks.invalid(
          "a tranche needs its index's names; give the index \"constituents\", as a list or as a count such as 125");
    }
    boolean byName =
        market.correlation() instanceof Correlation.Betas
            || market.correlation() instanceof Correlation.Factors
            || market.correlation() instanceof Correlation.Sectors;
    if (!hasCorrelation(market) || (byName && !added.isEmpty())) {
      throw Checks.invalid(
          "a tranche needs a correlation, and its names have no beta; give the market a correlation, or each name a beta");
    }
    return marks.forPart(trade);
  }

  /**
   * The label, if any, that some swaps give a market's one index, which has none of its own.
   * Several are refused.
   */
  public static Optional<String> oneLabel(Stream<String> labels) {
    Set<String> distinct =
        labels.collect(Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)));
    if (distinct.size() > 1) {
      throw Checks.invalid(
          "the swaps are on %s, and the market has one index; give it each among its indices",
          String.join(" and ", distinct));
    }
    return distinct.stream().findFirst();
  }

  /**
   * If the trade takes the market's skew, and that is mapped from an index, it follows that index.
   */
  private Marks mappedIn(Market whole) {
    List<Integer> mapping = used(whole, CreditIndex.Use.MAPS_THE_SKEW);
    return used(market, CreditIndex.Use.MAPS_THE_SKEW).isEmpty()
        ? this
        : new Marks(trade, market, scaledBy, mapping, true, swap, warnings);
  }

  private static List<Integer> used(Market market, CreditIndex.Use use) {
    return IntStream.range(0, market.indices().size())
        .filter(i -> market.indices().get(i).use() == use)
        .boxed()
        .toList();
  }

  private Marks with(Market.Builder view) {
    return new Marks(trade, view.build(), scaledBy, followed, mapped, swap, warnings);
  }

  private static Marks ofTranches(Trade given, Market market) {
    List<CreditIndex> indices = market.indices();
    List<Integer> labelled = used(market, CreditIndex.Use.BY_LABEL);
    List<Integer> named = given.indices().stream().map(label -> position(indices, label)).toList();
    if (!labelled.containsAll(named)) {
      throw Checks.invalid(
          "%s is not an index that a tranche can name; remove the trade's index, or give that among the market's indices",
          labels(indices, named.stream().filter(i -> !labelled.contains(i)).toList()));
    }
    if (labelled.isEmpty()) {
      int scaling =
          used(market, CreditIndex.Use.SCALES_EVERY_TRADE).stream().findFirst().orElse(NONE);
      return new Marks(given, market, scaling, List.of(), false, false, List.of());
    }

    Trade trade = given;
    if (named.size() == 1 && given.pools().isEmpty()) {
      CreditIndex index = indices.get(named.getFirst());
      trade = Trades.onPool(given, index.name(), weights(index, market));
    }
    Collection<Map<String, Double>> pools =
        trade.pools().isEmpty() ? List.of(everyName(market)) : trade.pools().values();
    List<Integer> candidates = named.isEmpty() ? labelled : named;
    List<Integer> same =
        candidates.stream()
            .filter(
                i ->
                    pools.stream()
                        .allMatch(pool -> isSame(pool, weights(indices.get(i), market), market)))
            .toList();
    if (same.size() > 1 && named.isEmpty()) {
      throw Checks.invalid(
          "the trade's pool is that of %s; give the trade the index that it is a tranche of",
          labels(indices, same));
    }
    if (same.size() == 1 && named.size() <= 1) {
      return following(trade, market, same.getFirst(), same, new ArrayList<>());
    }
    if (named.isEmpty() && hasCorrelation(market)) {
      return new Marks(
          trade,
          market.toBuilder(credit -> credit).indices(List.of()).build(),
          NONE,
          List.of(),
          false,
          false,
          List.of());
    }
    return bespoke(trade, market, pools, named, candidates);
  }

  private static Marks ofCds(Trade given, Market market) {
    Market.Builder view =
        market.toBuilder(credit -> credit.withLoadings())
            .index(null)
            .indices(List.of())
            .correlation(new Correlation.Flat(0))
            .tails(Tails.GAUSSIAN)
            .studentCopula(Double.POSITIVE_INFINITY)
            .stochasticRecovery(1);
    if (given.indices().isEmpty()) {
      return new Marks(given, view.build(), NONE, List.of(), false, true, List.of());
    }
    int at =
        market.index().filter(one -> one.name().equals(NO_LABEL)).isPresent()
            ? 0
            : position(market.indices(), given.indices().getFirst());
    CreditIndex index = market.indices().get(at);
    Map<String, Double> notionals = new LinkedHashMap<>(weights(index, market));
    double scale =
        given.tranches().getFirst().notional().orElseThrow()
            / notionals.values().stream().mapToDouble(weight -> weight).sum();
    notionals.replaceAll((_, weight) -> scale * weight);
    return new Marks(
        Trades.onPool(given, index.name(), notionals),
        view.index(bare(index)).build(),
        at,
        List.of(),
        false,
        true,
        List.of());
  }

  /** An index's names and levels alone. */
  private static CreditIndex bare(CreditIndex index) {
    CreditIndex.Builder bare = CreditIndex.builder(index.name()).levels(index.levels());
    index.constituents().forEach(bare::constituent);
    return bare.build();
  }

  /** Whether the trade's pools are all an index's. */
  public boolean isOn(CreditIndex index) {
    return trade.pools().values().stream()
        .allMatch(pool -> isSame(pool, weights(index, market), market));
  }

  /** These marks for a part of the trade. */
  public Marks forPart(Trade part) {
    return new Marks(part, market, scaledBy, followed, mapped, swap, warnings);
  }

  /**
   * These marks with the trade's dates counted from another day. The curves stay the same in time.
   */
  public Marks on(LocalDate day) {
    return with(market.toBuilder(credit -> credit).valuationDate(day));
  }

  private static Marks bespoke(
      Trade trade,
      Market market,
      Collection<Map<String, Double>> pools,
      List<Integer> named,
      List<Integer> candidates) {
    List<CreditIndex> indices = market.indices();
    List<Integer> holding =
        candidates.stream()
            .filter(
                i ->
                    weights(indices.get(i), market).keySet().stream()
                        .anyMatch(
                            name ->
                                pools.stream().anyMatch(pool -> pool.getOrDefault(name, 0.0) != 0)))
            .toList();
    if (holding.isEmpty() && named.size() != 1) {
      throw Checks.invalid(
          "none of the trade's names is in %s, so they cannot be weighted; give the trade the one index that it follows",
          labels(indices, candidates));
    }
    List<String> warnings = new ArrayList<>();
    if (named.isEmpty()) {
      warnings.add(
          Warning.INDEX_ASSUMED.of(
              "the trade names no index and the market has no correlation of its own, so it follows "
                  + labels(indices, holding)
                  + "; give the trade its index to say so"));
    }
    return following(trade, market, NONE, named.size() == 1 ? named : holding, warnings);
  }

  private static Marks following(
      Trade trade, Market market, int scaledBy, List<Integer> followed, List<String> warnings) {
    List<CreditIndex> indices = followed.stream().map(market.indices()::get).toList();
    CreditIndex first = indices.getFirst();
    for (CreditIndex index : indices) {
      if (index.correlation().isEmpty() && !hasCorrelation(market)) {
        throw Checks.invalid(
            "index \"%s\" has no correlation, and nor has the market; give one of them one",
            index.name());
      }
      if (indices.size() > 1
          && (!canMap(index, market) || index.mapping() == BaseCorrelation.Mapping.QUANTILE)) {
        throw Checks.invalid(
            "a bespoke on several indices takes a mean of their mapped base correlations, and \"%s\" has none; give it base correlations and a mapping other than quantile, or follow one index",
            index.name());
      }
    }
    if (indices.stream()
        .anyMatch(
            index -> !RecoveryModel.of(index, market).equals(RecoveryModel.of(first, market)))) {
      warnings.add(
          Warning.RECOVERY_MODELS_DIFFER.of(
              "the indices that the trade follows have different recovery models, and it takes that of "
                  + first.name()));
    }
    Market.Builder view =
        market.toBuilder(credit -> first.correlation().isPresent() ? credit.withLoadings() : credit)
            .indices(List.of());
    RecoveryModel.of(first, market).onto(view);
    first
        .correlation()
        .ifPresent(
            own ->
                view.correlation(own)
                    .tails(Tails.GAUSSIAN)
                    .studentCopula(Double.POSITIVE_INFINITY));
    if (scaledBy != NONE) {
      view.index(bare(first));
    }
    return new Marks(
        trade,
        view.build(),
        scaledBy,
        followed,
        scaledBy == NONE && canMap(first, market),
        false,
        List.copyOf(warnings));
  }

  private static boolean canMap(CreditIndex index, Market market) {
    return index.correlation().orElse(market.correlation()) instanceof BaseCorrelation skew
        && skew.index().isEmpty()
        && skew.points().getFirst().detach().isPercent();
  }

  /** False if the market has none, as where it leaves correlation to its indices. */
  public static boolean hasCorrelation(Market market) {
    return !(market.correlation() instanceof Correlation.Betas)
        || market.credits().getFirst().loadings().length > 0;
  }

  /**
   * Whether a pool has an index's weights. Either may have dropped the names that have defaulted.
   */
  private static boolean isSame(
      Map<String, Double> pool, Map<String, Double> weights, Market market) {
    double ratio = 0;
    for (Credit credit : market.credits()) {
      double held = pool.getOrDefault(credit.name(), 0.0);
      double weight = weights.getOrDefault(credit.name(), 0.0);
      if ((held != 0 || weight != 0) && credit.curve().form() != CreditCurve.Form.DEFAULTED) {
        ratio = ratio == 0 ? held / weight : ratio;
        if (!(held > 0 && weight > 0 && Math.abs(held / weight / ratio - 1) <= SAME_WEIGHT)) {
          return false;
        }
      }
    }
    return ratio > 0;
  }

  private static String labels(List<CreditIndex> indices, List<Integer> positions) {
    return positions.stream().map(i -> indices.get(i).name()).collect(Collectors.joining(" and "));
  }
}
