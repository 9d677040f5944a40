package dev.cdo2.io.read;

import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the rows of the notionals come to, by name and pool. */
final class Holdings {
  private record Piece(double notional, LoanColumns.Terms terms, Place place) {}

  private final Map<String, Map<String, List<Piece>>> byName = new LinkedHashMap<>();

  /** The same lists by pool and name, in the table's order. */
  private final Map<Map.Entry<String, String>, List<Piece>> inOrder = new LinkedHashMap<>();

  private final Map<String, Loan> scheduled = new HashMap<>();

  void add(String name, String pool, double notional, LoanColumns.Terms terms, Place place) {
    List<Piece> pieces = inOrder.computeIfAbsent(Map.entry(pool, name), _ -> new ArrayList<>());
    pieces.add(new Piece(notional, terms, place));
    byName.computeIfAbsent(name, _ -> new LinkedHashMap<>()).put(pool, pieces);
  }

  boolean has(String name, String pool) {
    return inOrder.containsKey(Map.entry(pool, name));
  }

  private static double sum(List<Piece> pieces) {
    return pieces.stream().mapToDouble(Piece::notional).sum();
  }

  private List<List<Piece>> held(String name) {
    return byName.getOrDefault(name, Map.of()).values().stream()
        .map(pieces -> pieces.stream().filter(piece -> piece.notional != 0).toList())
        .filter(pieces -> !pieces.isEmpty())
        .toList();
  }

  /** The different sizes that a name has in the pools. */
  double[] sizes(String name) {
    return held(name).stream().mapToDouble(pieces -> Math.abs(sum(pieces))).distinct().toArray();
  }

  /** When the last of a name's loans is due; infinite if that is not said. */
  double maturity(String name) {
    return held(name).stream()
        .flatMap(List::stream)
        .mapToDouble(piece -> piece.terms.years())
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Has a name follow a schedule of balances, whatever its rows say of amortisation. */
  void schedule(String name, Loan loan) {
    scheduled.put(name, loan);
  }

  /** Gives a trade each name's loans. */
  void addLoansTo(Trade.Builder trade, Findings findings) {
    byName
        .keySet()
        .forEach(
            name ->
                findings.attempt(() -> loans(name).ifPresent(loans -> trade.loans(name, loans))));
  }

  private Optional<List<Loan>> loans(String name) {
    if (scheduled.containsKey(name)) {
      return Optional.of(List.of(scheduled.get(name)));
    }
    List<List<Piece>> pools = held(name);
    if (pools.stream()
        .flatMap(List::stream)
        .allMatch(piece -> Double.isInfinite(piece.terms.years()))) {
      return Optional.empty();
    }
    List<Piece> first = pools.getFirst();
    for (List<Piece> pieces : pools) {
      if (pieces.stream().anyMatch(piece -> piece.notional * pieces.getFirst().notional < 0)) {
        throw pieces
            .getLast()
            .place
            .error("\"" + name + "\" has both long and short loans; give their net as one row");
      }
      if (!mix(pieces).equals(mix(first))) {
        throw pieces
            .getFirst()
            .place
            .error(
                "\""
                    + name
                    + "\" runs off otherwise than in "
                    + first.getFirst().place.where()
                    + "; give a name the same loans, in the same proportions, in every pool that holds it");
      }
    }
    return Optional.of(
        first.stream()
            .map(piece -> piece.place.check(() -> piece.terms.of(Math.abs(piece.notional))))
            .toList());
  }

  /** By terms, the millionths of a holding that have them. */
  private static Map<LoanColumns.Terms, Long> mix(List<Piece> pieces) {
    double whole = sum(pieces);
    return pieces.stream()
        .collect(
            Collectors.groupingBy(
                Piece::terms,
                Collectors.collectingAndThen(
                    Collectors.summingDouble(Piece::notional),
                    part -> Math.round(1e6 * part / whole))));
  }

  /** Gives a trade each pool's notional of each name. */
  void addNotionalsTo(Trade.Builder trade, Findings findings) {
    inOrder.forEach(
        (key, pieces) ->
            findings.attempt(
                () ->
                    pieces
                        .getLast()
                        .place
                        .check(() -> trade.notional(key.getKey(), key.getValue(), sum(pieces)))));
  }
}
