package dev.cdo2.internal.quotes;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.curve.IndexBasis;
import dev.cdo2.internal.curve.IndexQuotes;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of a market's indices as it stands. It scales no curve until it is {@linkplain #want wanted}.
 */
public final class LiveIndex {
  static final int OUTSIDE = -1;

  public final CreditIndex terms;

  /** Its own, or else the market's. */
  public final LiveCorrelation correlation;

  /** By position in the market: the scaled curve of one of its names, and any other's own. */
  final NameCurve[] curves;

  private final Market market;
  private final HazardCurves clock;

  /** By position in the market, the name's position in the basis. */
  final int[] members;

  private final double[] kept;
  private @Nullable IndexBasis basis;

  LiveIndex(
      CreditIndex terms,
      Market market,
      HazardCurves clock,
      NameCurve[] own,
      LiveCorrelation ofMarket) {
    this.terms = terms;
    this.market = market;
    this.clock = clock;
    correlation = terms.correlation().map(LiveCorrelation::new).orElse(ofMarket);
    curves = own.clone();
    members = new int[own.length];
    Arrays.fill(members, OUTSIDE);
    kept = new double[terms.levels().size()];
  }

  /** A market that has one index, with its names scaled to that and the index removed. */
  public static Market applied(Market market) {
    if (market.index().isEmpty()) {
      return market;
    }
    LiveQuotes quotes = new LiveQuotes(market);
    LiveIndex index = quotes.indices.getFirst().want();
    return market.toBuilder(
            credit -> {
              int name = quotes.position(credit.name());
              return index.members[name] == OUTSIDE ? credit : index.curves[name].onto(credit);
            })
        .index(null)
        .build();
  }

  /** Has its curves kept in line with its levels from now on, or refuses those. */
  public LiveIndex want() {
    if (basis == null && kept.length > 0) {
      Map<String, Double> weights = Marks.weights(terms, market);
      int[] live =
          IntStream.range(0, curves.length)
              .filter(name -> weights.containsKey(curves[name].name) && !curves[name].isDefaulted())
              .toArray();
      IndexBasis built;
      try {
        built =
            new IndexBasis(
                clock,
                terms.levels(),
                Arrays.stream(live).mapToObj(name -> curves[name]).toList(),
                Arrays.stream(live)
                    .mapToDouble(name -> weights.getOrDefault(curves[name].name, 0.0))
                    .toArray());
      } catch (InvalidInputException e) {
        throw refusal(e);
      }
      for (int i = 0; i < live.length; i++) {
        members[live[i]] = i;
        curves[live[i]] = built.scaled(i);
      }
      basis = built;
    }
    return this;
  }

  /** Empty if it has no levels, or nothing has wanted them. */
  public Optional<IndexBasis> basis() {
    return Optional.ofNullable(basis);
  }

  /** Whether it has levels that something has wanted. */
  public boolean isWanted() {
    return basis != null;
  }

  /** Its levels, which it must have. */
  public IndexQuotes levels() {
    IndexBasis wanted = want().basis;
    if (wanted == null) {
      throw Checks.invalid(
          "index \"%s\" has no levels to update; give the market its levels first", terms.name());
    }
    return wanted.levels;
  }

  public boolean scalesHazards() {
    return basis != null && basis.scalesHazards();
  }

  /** Brings the scaled curves up to the market as it stands. */
  void solve() {
    try {
      if (basis != null) {
        basis.solve();
      }
    } catch (InvalidInputException e) {
      throw refusal(e);
    }
  }

  /** Refuses the move of a name if the levels are then out of reach. */
  void check(int name) {
    try {
      if (basis != null && members[name] != OUTSIDE) {
        basis.check(members[name]);
      }
    } catch (InvalidInputException e) {
      throw refusal(e);
    }
  }

  /** Moves the levels by the share of a name that is about to default, and so holds the basis. */
  void takeOut(int name) {
    if (basis == null
        && kept.length > 0
        && (terms.constituents().isEmpty()
            || terms.constituents().containsKey(curves[name].name))) {
      var _ = want();
    }
    if (basis != null && members[name] != OUTSIDE) {
      solve();
      basis.takeOut(members[name]);
    }
  }

  /** As {@link IndexBasis#shockAlone}. */
  void shockAlone(int name, Shock shock) {
    if (basis != null && members[name] != OUTSIDE) {
      basis.shockAlone(members[name], shock);
    }
  }

  /** Its levels as they stand, in the order in which they were given. */
  List<IndexLevel> levelsAsTheyStand() {
    List<IndexLevel> given = terms.levels();
    double[] now =
        basis == null
            ? given.stream().mapToDouble(IndexLevel::quote).toArray()
            : basis.levels.copy(new double[kept.length]);
    return IntStream.range(0, now.length).mapToObj(k -> given.get(k).withQuote(now[k])).toList();
  }

  /** The curve that a name has in this index, by its position in the market. */
  public NameCurve curve(int name) {
    return curves[name];
  }

  /** Takes new levels, or refuses them and keeps the old. */
  void update(double[] given) {
    IndexQuotes levels = levels();
    levels.copy(kept);
    try {
      levels.set(given);
    } catch (InvalidInputException e) {
      throw refusal(e);
    }
    try {
      solve();
    } catch (InvalidInputException e) {
      levels.set(kept);
      throw e;
    }
  }

  void follow(LiveIndex other) {
    correlation.follow(other.correlation);
    if (other.basis != null) {
      levels().set(other.basis.levels.copy(kept));
    }
  }

  private InvalidInputException refusal(InvalidInputException cause) {
    return terms.use() == CreditIndex.Use.SCALES_EVERY_TRADE
        ? cause
        : Checks.invalid("index \"%s\": %s", terms.name(), cause.getMessage());
  }
}
