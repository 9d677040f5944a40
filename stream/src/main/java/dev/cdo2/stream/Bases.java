package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.quotes.QuoteLayout;
import dev.cdo2.internal.risk.Tangent;
import dev.cdo2.internal.risk.Tangents;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes one trade's {@link Base}s on its pricing thread, and hands them to the estimating one. Of
 * three, one is written, one waits and one is read, so neither thread waits or allocates.
 */
final class Bases {
  /** Slopes are taken again once one group, or the market by size, has moved by these shares. */
  private static final double ONE_DRIFT = 0.1;

  private static final double ALL_DRIFT = 0.04;

  private static final int NEW = 4;

  final boolean hasShorts;

  /**
   * Whether its slopes may be wholly off: a short child under a skew leaves a small difference of
   * laws that each have corners.
   */
  final boolean isRough;

  private final QuoteLayout layout;
  private final Base[] three;

  /** The one that waits, plus {@link #NEW} until it is taken. */
  private final AtomicInteger waiting = new AtomicInteger(1);

  private int written;
  private int read = 2;

  private final Tangents tangents;
  private final Tangent tangent;
  private final double[] tangentQuotes;
  private long tangentAt;
  private boolean due;

  /** It takes the first slopes on the market as it stands, which has these quotes. */
  Bases(QuoteLayout layout, Valuation valuation, double[] quotes) {
    this.layout = layout;
    hasShorts = valuation.payoff().hasShorts();
    isRough = hasShorts && valuation.terms().getFirst().problem().transform() != null;
    int tranches = valuation.payoff().tranches;
    three = Stream.generate(() -> new Base(layout, tranches)).limit(3).toArray(Base[]::new);
    tangents = new Tangents(valuation, layout);
    tangent = new Tangent(layout, tranches);
    tangentQuotes = quotes.clone();
    takeSlopes(quotes);
  }

  void takeSlopes(double[] quotes) {
    try {
      tangents.write(tangent);
    } catch (InvalidInputException onThisMarket) {
      Arrays.fill(tangent.weight, Tangent.NO_SLOPE);
    }
    System.arraycopy(quotes, 0, tangentQuotes, 0, quotes.length);
    tangentAt++;
  }

  /** Whether the last price was too far from its slopes. */
  boolean isDue() {
    return due;
  }

  /** The result is null if the trade has no price. */
  void publish(@Nullable Result result, double[] quotes, long seen) {
    Base base = three[written];
    base.seen = seen;
    base.priced = result != null;
    System.arraycopy(quotes, 0, base.quotes, 0, quotes.length);
    if (base.tangentAt != tangentAt) {
      base.tangentAt = tangentAt;
      base.tangent.copy(tangent);
    }
    due = false;
    for (int group = 0; group < layout.groups; group++) {
      base.drift[group] = base.distance(layout, group, tangentQuotes);
      due |= base.drift[group] > ONE_DRIFT;
    }
    for (int t = 0; result != null && t < result.trancheCount(); t++) {
      base.protection[t] = result.protectionLeg(t);
      base.annuity[t] = result.riskyAnnuity(t);
      base.value[t] = result.presentValue(t);
      base.upfrontPercent[t] = result.upfrontPercent(t);
      double sum = 0;
      for (int group = 0; group < layout.groups; group++) {
        // A default or a new recovery has no size, and leaves no slope to be trusted.
        sum +=
            base.drift[group] > Estimate.FURTHEST
                ? Tangent.NO_SLOPE
                : base.drift[group] * tangent.size[t][group];
      }
      base.allDrift[t] = sum;
      due |= sum > ALL_DRIFT * base.scale(t);
    }
    due &= base.priced;
    written = waiting.getAndSet(written + NEW) % NEW;
  }

  /** For the estimating thread: whether a newer one waits. */
  boolean hasNew() {
    return waiting.get() >= NEW;
  }

  /** For the estimating thread: the newest. */
  Base take() {
    if (hasNew()) {
      read = waiting.getAndSet(read) % NEW;
    }
    return three[read];
  }
}
