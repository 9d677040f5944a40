package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.quotes.QuoteLayout;
import dev.cdo2.market.Market;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the ticks as plain numbers, with no bootstrap, and moves each {@link Estimate} that they
 * touch.
 */
final class Estimator {
  /** What a tick writes in a group that stands for something with no slope. */
  private static final double CHANGED = -1e9;

  final QuoteLayout layout;
  final double tolerance;

  /** It says which index or model a tick means, and is never updated. */
  private final LiveQuotes market;

  private final IndexLabels labels;
  private final BookListener listener;
  private final double[] quotes;

  /** By group: the tick that last wrote it. A price that has seen that tick knows better. */
  private final long[] tickedAt;

  private volatile Estimate[] estimates = {};

  /** The estimates that have caught up with the ticks, as only the estimating thread knows them. */
  private Estimate[] known = {};

  private boolean[] touched = {};
  private long seen;
  private int next;

  Estimator(Market start, IndexLabels labels, BookListener listener, double tolerance) {
    layout = new QuoteLayout(start);
    market = new LiveQuotes(start);
    this.labels = labels;
    this.listener = listener;
    this.tolerance = tolerance;
    quotes = new double[layout.start[layout.groups]];
    tickedAt = new long[layout.groups];
  }

  /** From any thread: puts some estimates in the place of others. */
  synchronized void replace(List<Estimate> gone, List<Estimate> added) {
    estimates =
        Stream.concat(Arrays.stream(estimates).filter(each -> !gone.contains(each)), added.stream())
            .toArray(Estimate[]::new);
  }

  @SuppressWarnings("ReferenceEquality")
  private void catchUp() {
    Estimate[] now = estimates;
    if (now != known) {
      List<Estimate> before = Arrays.asList(known);
      known = now;
      touched = new boolean[now.length];
      for (Estimate each : before) {
        each.withdrawn = !Arrays.asList(now).contains(each);
      }
      List<Estimate> added = Arrays.stream(now).filter(each -> !before.contains(each)).toList();
      added.forEach(each -> each.rebase(quotes, tickedAt));
      Stream.concat(before.stream().filter(each -> each.withdrawn), added.stream())
          .forEach(listener::onRebased);
    }
  }

  /** Takes in one new price, so that the next tick does not wait; false if none has come. */
  boolean rebaseOne() {
    catchUp();
    for (int tried = 0; tried < known.length; tried++) {
      next = (next + 1) % known.length;
      if (known[next].bases.hasNew()) {
        known[next].rebase(quotes, tickedAt);
        listener.onRebased(known[next]);
        return true;
      }
    }
    return false;
  }

  /** A tick that cannot be one of this market's is left for the book to refuse. */
  void take(int type, DirectBuffer buffer, int at, int count) {
    seen++;
    int name = Ticks.name(buffer, at);
    Arrays.fill(touched, false);
    try {
      switch (type) {
        case Ticks.CURVE -> write(market.checked(name), buffer, at, count);
        case Ticks.ZERO_RATES -> write(layout.rates(), buffer, at, count);
        case Ticks.INDEX_LEVELS ->
            write(
                layout.levels(market, name == Ticks.UNNAMED ? market.onlyIndex() : index(name)),
                buffer,
                at,
                count);
        case Ticks.CORRELATIONS ->
            correlate(
                name == Ticks.UNNAMED ? market.onlyCorrelation() : index(name).correlation,
                buffer,
                at,
                count);
        default -> write(layout.terms(market.checked(name)), null, at, 1);
      }
    } catch (InvalidInputException forTheBookToReport) {
      return;
    }
    for (int i = 0; i < known.length; i++) {
      if (touched[i]) {
        listener.onEstimate(known[i], seen, Ticks.nanos(buffer, at));
      }
    }
  }

  private LiveIndex index(int label) {
    return market.index(labels.label(label));
  }

  private void correlate(LiveCorrelation model, DirectBuffer buffer, int at, int count) {
    int points = layout.points(market, model);
    if (count == layout.size(points)) {
      write(points, buffer, at, count);
    } else {
      write(points + 1, null, at, 1);
    }
  }

  /** With no buffer, it marks the group as changed. */
  private void write(int group, @Nullable DirectBuffer buffer, int at, int count) {
    boolean valid = count == layout.size(group);
    for (int k = 0; k < count && buffer != null; k++) {
      valid &= Double.isFinite(Ticks.value(buffer, at, k));
    }
    if (!valid) {
      return;
    }
    for (int i = 0; i < known.length; i++) {
      touched[i] = known[i].reads(group);
      if (touched[i]) {
        known[i].count(group, quotes, tickedAt[group], -1);
      }
    }
    for (int k = 0; k < count; k++) {
      quotes[layout.start[group] + k] = buffer == null ? CHANGED : Ticks.value(buffer, at, k);
    }
    tickedAt[group] = seen;
    for (int i = 0; i < known.length; i++) {
      if (touched[i]) {
        known[i].count(group, quotes, seen, 1);
      }
    }
  }
}
