package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.MarketUpdates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * A pricer's or a book's updates as numbers, with a record of where its market stands, so that a
 * sweep can put it back.
 */
final class HostMarket {
  /** The Python package knows these by their order. */
  enum Update {
    CURVE,
    RECOVERY,
    BETA,
    ZERO_RATES,
    DEFAULT,
    INDEX_LEVELS,
    CORRELATIONS
  }

  private static final Update[] UPDATES = Update.values();

  /**
   * In place of an index's position: the index or the correlation that an update means when it
   * names none.
   */
  private static final int UNNAMED = -1;

  private final MarketUpdates live;
  private final Market start;

  /** The market before any update, which says what each update means. */
  private final LiveQuotes first;

  /** The indices that the one trade follows; empty for a book. */
  private final List<Integer> followed;

  /** What has been updated, by its kind and by the name, the index or the correlation model. */
  private final Map<List<?>, double[]> standing = new HashMap<>();

  HostMarket(MarketUpdates live, Market start, List<Integer> followed) {
    this.live = live;
    this.start = start;
    this.followed = followed;
    first = new LiveQuotes(start);
  }

  private LiveIndex index(int position) {
    int meant = position == UNNAMED && followed.size() == 1 ? followed.getFirst() : position;
    return meant == UNNAMED ? first.onlyIndex() : first.indices.get(meant);
  }

  private LiveCorrelation correlation(int position) {
    return position == UNNAMED && followed.size() != 1
        ? first.onlyCorrelation()
        : index(position).correlation;
  }

  private List<?> key(Update kind, int name) {
    return switch (kind) {
      case INDEX_LEVELS -> List.of(index(name));
      case CORRELATIONS -> List.of(correlation(name));
      default -> List.of(kind == Update.DEFAULT ? Update.RECOVERY : kind, name);
    };
  }

  /** The values that an update would replace. */
  double[] standing(Update kind, int name) {
    double[] updated = standing.get(key(kind, name));
    if (updated != null) {
      return updated;
    }
    return switch (kind) {
      case CURVE -> start.credits().get(name).curve().quotes();
      case RECOVERY, DEFAULT -> new double[] {start.credits().get(name).recovery()};
      case BETA ->
          start.correlation() instanceof Correlation.Flat(double flat)
              ? new double[] {
                Math.sqrt(standing.getOrDefault(List.of(first.correlation), new double[] {flat})[0])
              }
              : Arrays.copyOf(start.credits().get(name).loadings(), 1);
      case ZERO_RATES -> start.discount().zeroRates();
      case INDEX_LEVELS ->
          index(name).terms.levels().stream().mapToDouble(IndexLevel::quote).toArray();
      case CORRELATIONS -> correlation(name).copy(new double[correlation(name).count()]);
    };
  }

  /** The name of zero rates is 0. */
  void update(int ordinal, int name, double[] values) {
    Update kind = UPDATES[ordinal];
    apply(kind, name, values);
    // An update of correlations may give only the first of the values.
    double[] whole = kind == Update.CORRELATIONS ? standing(kind, name).clone() : values;
    System.arraycopy(values, 0, whole, 0, values.length);
    standing.put(key(kind, name), whole);
    if (replacesBetas(kind, name)) {
      standing.keySet().removeIf(key -> key.getFirst() == Update.BETA);
    }
  }

  private boolean replacesBetas(Update kind, int name) {
    return kind == Update.CORRELATIONS && first.hasBetas(correlation(name));
  }

  private void apply(Update kind, int name, double[] values) {
    switch (kind) {
      case CURVE -> live.updateCurve(name, values);
      case RECOVERY -> live.updateRecovery(name, only(values));
      case BETA -> live.updateBeta(name, only(values));
      case ZERO_RATES -> live.updateZeroRates(values);
      case DEFAULT -> live.updateDefault(name, only(values));
      case INDEX_LEVELS -> {
        if (name == UNNAMED) {
          live.updateIndexLevels(values);
        } else {
          live.updateIndexLevels(index(name).terms.name(), values);
        }
      }
      case CORRELATIONS -> {
        if (name == UNNAMED) {
          live.updateCorrelations(values);
        } else {
          live.updateCorrelations(index(name).terms.name(), values);
        }
      }
    }
  }

  private void putBack(Update kind, int name) {
    apply(kind, name, standing(kind, name));
    if (replacesBetas(kind, name)) {
      standing.forEach(
          (key, beta) -> {
            if (key.getFirst() == Update.BETA) {
              apply(Update.BETA, (Integer) key.getLast(), beta);
            }
          });
    }
  }

  private static double only(double[] values) {
    if (values.length != 1) {
      throw Checks.invalid(
          "a recovery or a beta is one number, and %d were given; give one for each name",
          values.length);
    }
    return values[0];
  }

  /**
   * Each market starts from the standing one, and is taken back in reverse, so that it passes only
   * through markets that were accepted.
   */
  void sweep(int markets, int[] updates, double[] values, IntConsumer onEach) {
    for (int row = 0, at = 0; row < markets; row++) {
      int done = 0;
      try {
        for (; done < updates.length; at += updates[done + 2], done += 3) {
          apply(
              UPDATES[updates[done]],
              updates[done + 1],
              Arrays.copyOfRange(values, at, at + updates[done + 2]));
        }
        onEach.accept(row);
      } catch (InvalidInputException e) {
        throw Checks.invalid("row %d of the sweep: %s", row, e.getMessage());
      } finally {
        for (int u = done - 3; u >= 0; u -= 3) {
          putBack(UPDATES[updates[u]], updates[u + 1]);
        }
      }
    }
  }
}
