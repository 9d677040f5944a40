package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.MarketUpdates;
import dev.cdo2.pricing.Pricer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pricer's or a book's updates as numbers. A sweep puts the market back by more of them. */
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

  /** The market before any update, which says what each update means. */
  private final LiveQuotes first;

  /** The indices that the one trade follows; empty for a book. */
  private final List<Integer> followed;

  /** The market as it stands, until the next update. */
  private @Nullable Market standing;

  HostMarket(MarketUpdates live, List<Integer> followed) {
    this.live = live;
    this.followed = followed;
    first = new LiveQuotes(standing());
  }

  private Market standing() {
    if (standing == null) {
      standing =
          switch (live) {
            case Pricer pricer -> pricer.market();
            case LiveBook book -> book.market();
          };
    }
    return standing;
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

  /** The values that an update would replace. */
  double[] standing(Update kind, int name) {
    Market now = standing();
    return switch (kind) {
      case CURVE -> now.credits().get(name).curve().quotes();
      case RECOVERY, DEFAULT -> new double[] {now.credits().get(name).recovery()};
      case BETA ->
          now.correlation() instanceof Correlation.Flat(double flat)
              ? new double[] {Math.sqrt(flat)}
              : Arrays.copyOf(now.credits().get(name).loadings(), 1);
      case ZERO_RATES -> now.discount().zeroRates();
      case INDEX_LEVELS ->
          now.indices().get(first.indices.indexOf(index(name))).levels().stream()
              .mapToDouble(IndexLevel::quote)
              .toArray();
      case CORRELATIONS -> {
        LiveCorrelation meant = correlation(name);
        Correlation model =
            IntStream.range(0, first.indices.size())
                .filter(i -> first.indices.get(i).correlation.equals(meant))
                .boxed()
                .findFirst()
                .flatMap(i -> now.indices().get(i).correlation())
                .orElse(now.correlation());
        // A flat correlation that has given way to betas can be any, for those are put back after
        // it.
        LiveCorrelation values =
            model instanceof Correlation.Betas ? meant : new LiveCorrelation(model);
        yield values.copy(new double[values.count()]);
      }
    };
  }

  /** The name of zero rates is 0. */
  void update(int ordinal, int name, double[] values) {
    standing = null;
    apply(UPDATES[ordinal], name, values);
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
    if (kind == Update.CORRELATIONS
        && first.hasBetas(correlation(name))
        && standing().correlation() instanceof Correlation.Betas) {
      for (int each = 0; each < first.names.length; each++) {
        apply(Update.BETA, each, standing(Update.BETA, each));
      }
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
    var _ = standing();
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
