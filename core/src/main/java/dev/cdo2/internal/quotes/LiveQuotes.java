package dev.cdo2.internal.quotes;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.HazardCurves;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.Market;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A market's quotes as they stand, with the curves that are fitted to them. Any number of trades
 * read it, each through a {@link LiveMarket}. Names are addressed by their position in the {@link
 * Market}. An update that is refused changes nothing, and one that is not allocates nothing.
 *
 * <p>It is for one thread at a time, and is the lock of whatever reads it.
 */
public final class LiveQuotes implements AutoCloseable {
  /** The market before any update. */
  public final Market start;

  public final NameCurve[] names;
  public final LiveCorrelation correlation;
  public final List<LiveIndex> indices;

  public final ScenarioMoves scenario;
  public final SharedWork shared = new SharedWork();

  final HazardCurves clock;

  /** By name: NaN until updated. */
  final double[] betas;

  /** The names that some basket holds. */
  final BitSet inBaskets = new BitSet();

  /** The versions at which the rates, and any beta, last moved. */
  long ratesAt;

  long betasAt;

  private final Map<String, Integer> positions = new LinkedHashMap<>();

  final double[] zeroRates;

  /** By length, an array that keeps a name's quotes until new ones are accepted. */
  private final double[][] kept;

  private final boolean ownsCorrelation;

  long version = 1;

  public LiveQuotes(Market start) {
    this.start = start;
    clock = new HazardCurves(start);
    names =
        start.credits().stream()
            .map(credit -> new NameCurve(clock, credit))
            .toArray(NameCurve[]::new);
    correlation = new LiveCorrelation(start.correlation());
    ownsCorrelation = Marks.hasCorrelation(start);

    indices =
        start.indices().stream()
            .map(terms -> new LiveIndex(terms, start, clock, names, correlation))
            .toList();
    betas = new double[names.length];
    Arrays.fill(betas, Double.NaN);
    zeroRates = start.discount().zeroRates();

    kept =
        new double[1 + Arrays.stream(names).mapToInt(NameCurve::quoteCount).max().orElseThrow()][];
    Arrays.setAll(kept, double[]::new);
    scenario = new ScenarioMoves(this);
  }

  /** Rises with every update, and every move of a scenario. */
  public long version() {
    return version;
  }

  /** A name's position, by its label. */
  public int position(String name) {
    for (int i = positions.size(); i < names.length; i++) {
      positions.put(names[i].name, i);
    }
    Integer position = positions.get(name);
    if (position == null) {
      throw Checks.invalid(
          "the market has no name \"%s\"; %s", name, Spelling.suggest(name, positions.keySet()));
    }
    return position;
  }

  /** Returns the position if the market has it. */
  public int checked(int name) {
    if (name < 0 || name >= names.length) {
      throw Checks.invalid(
          "there is no name at position %d; use a position in the market, from 0 to %d",
          name, names.length - 1);
    }
    return name;
  }

  /** An index by its label. */
  public LiveIndex index(String label) {
    return indices.get(Marks.position(start.indices(), label));
  }

  /** The index that an update means when it names none. */
  public LiveIndex onlyIndex() {
    // Any index that maps the skew is last, and is meant only if there is no other.
    if (indices.size() == 1
        || (indices.size() == 2
            && indices.getLast().terms.use() == CreditIndex.Use.MAPS_THE_SKEW)) {
      return indices.getFirst();
    }
    throw indices.isEmpty()
        ? Checks.invalid("the market has no index levels to update; give it an index first")
        : several();
  }

  /** Likewise the correlation: the market's own, or else that of its one index. */
  public LiveCorrelation onlyCorrelation() {
    if (ownsCorrelation || indices.size() == 1) {
      return ownsCorrelation ? correlation : indices.getFirst().correlation;
    }
    throw several();
  }

  /** The refusal of an update that could mean any of several indices. */
  public InvalidInputException several() {
    return Checks.invalid(
        "the update could be for any of the market's indices; name one of %s",
        start.indices().stream().map(CreditIndex::name).collect(Collectors.joining(", ")));
  }

  public void updateCurve(int name, double[] quotes) {
    NameCurve curve = names[checked(name)];
    double[] before = curve.copyQuotes(kept[curve.quoteCount()]);
    curve.setQuotes(quotes);
    try {
      moved(name);
    } catch (InvalidInputException e) {
      curve.setQuotes(before);
      throw takenBack(name, e);
    }
  }

  /**
   * Puts back quotes that a name has had, whether or not the indices fit the names that are not yet
   * back.
   */
  public void restore(int name, double[] quotes) {
    names[name].setQuotes(quotes);
    version++;
  }

  public void updateRecovery(int name, double recovery) {
    updateState(name, names[checked(name)].isDefaulted(), recovery);
  }

  /**
   * From now on the name is as one that had defaulted in the first market, and its indices' levels
   * are without it.
   */
  public void updateDefault(int name, double recovery) {
    if (inBaskets.get(checked(name))) {
      throw names[name].refusal(
          Checks.invalid(
              "a default changes a basket's terms; build a pricer on the names that are left, with each n one less"));
    }
    try {
      Checks.recovery(recovery);
    } catch (InvalidInputException e) {
      throw names[name].refusal(e);
    }
    for (int i = 0; i < indices.size() && !names[name].isDefaulted(); i++) {
      indices.get(i).takeOut(name);
    }
    updateState(name, true, recovery);
  }

  private void updateState(int name, boolean defaulted, double recovery) {
    NameCurve curve = names[name];
    boolean was = curve.isDefaulted();
    double before = curve.recovery();
    curve.setDefaulted(defaulted, recovery);
    try {
      moved(name);
    } catch (InvalidInputException e) {
      curve.setDefaulted(was, before);
      throw takenBack(name, e);
    }
  }

  private void moved(int name) {
    version++;
    for (int i = 0; i < indices.size(); i++) {
      indices.get(i).check(name);
    }
  }

  private InvalidInputException takenBack(int name, InvalidInputException why) {
    moved(name);
    return names[name].refusal(why);
  }

  /** The beta is one of the given model's, which must be the market's own and have betas. */
  public void updateBeta(LiveCorrelation model, int name, double beta) {
    checked(name);
    try {
      Checks.beta(beta);
      if (!hasBetas(model)) {
        throw Checks.invalid(
            "this correlation model has no beta to update; use updateCorrelations, or build a pricer on the new one");
      }
    } catch (InvalidInputException e) {
      throw names[name].refusal(e);
    }
    betas[name] = beta;
    betasAt = ++version;
  }

  public boolean hasBetas(LiveCorrelation model) {
    return model.equals(correlation)
        && ownsCorrelation
        && (model.start instanceof Correlation.Betas || model.start instanceof Correlation.Flat);
  }

  /** A flat correlation replaces every beta. */
  public void updateCorrelations(LiveCorrelation model, double[] values) {
    model.set(values);
    if (model.equals(correlation)) {
      Arrays.fill(betas, Double.NaN);
    }
    version++;
  }

  public void updateIndexLevels(LiveIndex index, double[] levels) {
    version++;
    index.update(levels);
  }

  /** New rates bootstrap every curve in use again, and are refused if one of those then fails. */
  public void updateZeroRates(double[] rates) {
    clock.discount.set(rates);
    try {
      refit();
      for (int i = 0; i < indices.size(); i++) {
        indices.get(i).solve();
      }
    } catch (InvalidInputException e) {
      clock.discount.set(zeroRates);
      refit();
      throw e;
    }
    System.arraycopy(rates, 0, zeroRates, 0, rates.length);
  }

  void refit() {
    ratesAt = ++version;
    for (NameCurve curve : names) {
      if (curve.isWanted() && curve.isBootstrapped()) {
        curve.refit();
      }
    }
  }

  /** Refuses from now on whatever another copy of this market would. */
  public void guardAs(LiveQuotes other) {
    for (int name = 0; name < names.length; name++) {
      if (other.names[name].isWanted()) {
        var _ = names[name].want();
      }
    }
    for (int i = 0; i < indices.size(); i++) {
      if (other.indices.get(i).isWanted()) {
        var _ = indices.get(i).want();
      }
    }
    inBaskets.or(other.inBaskets);
  }

  /** Says which names the baskets hold, once a trade has gone. */
  public void holdInBaskets(IntStream held) {
    inBaskets.clear();
    held.forEach(inBaskets::set);
  }

  /** Another, which has had the same updates. */
  public LiveQuotes copy() {
    LiveQuotes copy = new LiveQuotes(start);
    copy.follow(this);
    return copy;
  }

  /** Takes every update that another has had since the market that both started from. */
  public void follow(LiveQuotes other) {
    System.arraycopy(other.zeroRates, 0, zeroRates, 0, zeroRates.length);
    clock.discount.set(zeroRates);
    for (int name = 0; name < names.length; name++) {
      names[name].follow(other.names[name]);
    }
    correlation.follow(other.correlation);
    for (int i = 0; i < indices.size(); i++) {
      indices.get(i).follow(other.indices.get(i));
    }

    System.arraycopy(other.betas, 0, betas, 0, betas.length);
    ratesAt = ++version;
    betasAt = version;
  }

  public double[] zeroRates() {
    return zeroRates.clone();
  }

  @Override
  public void close() {
    shared.close();
  }
}
