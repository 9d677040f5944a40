package dev.cdo2.internal.payoff;

import dev.cdo2.internal.curve.TradeDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Matches a trade's names with the market's and groups them by the pools that hold them. */
final class NameGroups {
  /** Shares that agree to about 1e-13 are one: 3/10 and 0.3/1 differ in the last bit. */
  private static final double SHARE_GRID = 0x1p43;

  final List<String> poolLabels = new ArrayList<>();

  /** Each pool's gross long notional. */
  final double[] gross;

  final int[] marketIndex;
  final double[] size;
  final NameGroup[] nameGroups;

  /** As {@link ResolvedTrade#loans}. */
  final List<List<Loan>> loans;

  final PoolTerms terms;

  private record Position(int pool, double notional) {}

  private record Member(int index, double size, List<Position> positions) {}

  NameGroups(Trade trade, Market market, List<String> warnings) {
    Map<String, Map<String, Double>> pools = heldPools(trade, market, warnings);
    poolLabels.addAll(pools.keySet());
    gross = new double[pools.size()];
    Map<List<Position>, List<Member>> byShares = new LinkedHashMap<>();
    Map<Integer, List<Position>> positions = positions(pools, market);
    positions.forEach(
        (index, held) -> {
          double largest = held.stream().mapToDouble(p -> Math.abs(p.notional)).max().orElseThrow();
          List<Position> shares =
              held.stream()
                  .map(p -> new Position(p.pool, Math.rint(p.notional / largest * SHARE_GRID)))
                  .toList();
          byShares
              .computeIfAbsent(shares, _ -> new ArrayList<>())
              .add(new Member(index, largest, held));
        });
    marketIndex = new int[positions.size()];
    size = new double[positions.size()];
    nameGroups = new NameGroup[byShares.size()];
    int name = 0;
    int nameGroup = 0;
    for (List<Member> members : byShares.values()) {
      members.sort(alikeTogether(market.credits()));
      Member first = members.getFirst();
      nameGroups[nameGroup++] =
          new NameGroup(
              name,
              name + members.size(),
              first.positions.stream().mapToInt(Position::pool).toArray(),
              first.positions.stream().mapToDouble(p -> p.notional / first.size).toArray());
      for (Member member : members) {
        marketIndex[name] = member.index;
        size[name++] = member.size;
      }
    }
    List<List<Loan>> owed =
        Arrays.stream(marketIndex)
            .filter(_ -> trade.isOnLoans())
            .mapToObj(
                index ->
                    trade
                        .loans()
                        .getOrDefault(market.credits().get(index).name(), List.of())
                        .stream()
                        .map(loan -> market.valuationDate().map(loan::on).orElse(loan))
                        .toList())
            .toList();
    double maturity =
        owed.isEmpty() && trade.replenishUntil() == 0
            ? 0
            : TradeDates.of(trade.schedule(), market.valuationDate()).maturity();
    terms = PoolTerms.of(trade, market.valuationDate(), maturity);
    double runs = maturity - terms.replenishUntil() - 1e-9;
    loans =
        !trade.paydown().isSequential()
                || (runs > 0
                    && (trade.prepaymentRate() > 0
                        || owed.stream()
                            .flatMap(List::stream)
                            .anyMatch(loan -> loan.balanceAfter(runs) < loan.notional())))
            ? owed
            : List.of();
  }

  private static Comparator<Member> alikeTogether(List<Credit> credits) {
    return Comparator.<Member, double[]>comparing(
            m -> credits.get(m.index).loadings(), Arrays::compare)
        .thenComparing(m -> credits.get(m.index).sector().orElse(""))
        .thenComparing(m -> credits.get(m.index).curve().quotes(), Arrays::compare)
        .thenComparingDouble(m -> credits.get(m.index).recovery())
        .thenComparingDouble(Member::size);
  }

  private static Map<String, Map<String, Double>> heldPools(
      Trade trade, Market market, List<String> warnings) {
    if (trade.pools().isEmpty()) {
      return Map.of(
          "pool", market.credits().stream().collect(Collectors.toMap(Credit::name, _ -> 1.0)));
    }
    Map<String, Map<String, Double>> pools = new LinkedHashMap<>(trade.pools());
    if (!trade.children().isEmpty()) {
      Set<String> used = new HashSet<>();
      collectPools(trade.children(), used);
      pools.keySet().retainAll(used);
      List<String> idle =
          trade.pools().keySet().stream().filter(pool -> !used.contains(pool)).toList();
      if (!idle.isEmpty()) {
        warnings.add(
            Warning.POOL_UNUSED.of(
                "no child is on these pools, so they are ignored: " + String.join(", ", idle)));
      }
    }
    return pools;
  }

  private static void collectPools(List<Child> children, Set<String> used) {
    for (Child child : children) {
      child.pool().ifPresent(used::add);
      collectPools(child.children(), used);
    }
  }

  /** The non-zero notionals of each name, by its position in the market. */
  private Map<Integer, List<Position>> positions(
      Map<String, Map<String, Double>> pools, Market market) {
    Map<String, Integer> index = new LinkedHashMap<>();
    market.credits().forEach(credit -> index.put(credit.name(), index.size()));
    Map<Integer, List<Position>> positions = new TreeMap<>();
    int pool = 0;
    for (Map.Entry<String, Map<String, Double>> held : pools.entrySet()) {
      for (Map.Entry<String, Double> entry : held.getValue().entrySet()) {
        Integer position = index.get(entry.getKey());
        if (position == null) {
          throw Checks.invalid(
              "pool \"%s\" holds \"%s\", which is not among the market's names; add it there, or %s",
              held.getKey(), entry.getKey(), Spelling.suggest(entry.getKey(), index.keySet()));
        }
        double notional = entry.getValue();
        if (notional != 0) {
          positions
              .computeIfAbsent(position, _ -> new ArrayList<>())
              .add(new Position(pool, notional));
          gross[pool] += Math.max(notional, 0);
        }
      }
      if (gross[pool] < 1 / Limits.MONEY) {
        throw Checks.invalid(
            "pool \"%s\" has no positive notional; give it at least one long name", held.getKey());
      }
      pool++;
    }
    return positions;
  }
}
