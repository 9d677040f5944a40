package dev.cdo2.stream;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.pricing.MarketUpdates;
import java.util.function.Consumer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Drains a ring into a pricer or a book, and prices once for all that was waiting. An update costs
 * far less than a price, so each tick is applied in turn: a bad one then cannot displace the good
 * one before it.
 */
final class PricingAgent extends RingAgent {
  private final Streamed priced;
  private final StreamSettings settings;
  private final Anchoring anchoring;

  /** Whether it reports and counts the ticks, which all of a book's agents see. */
  private final boolean leads;

  /** An array of each length that a curve has come in. */
  private final double[] @Nullable [] scratch = new double[Limits.DATES + 1][];

  /** Every tick so far, and those accepted since the last price. */
  private long seen;

  private int ticks;
  private long oldestNanos;

  PricingAgent(
      Streamed priced, StreamSettings settings, Consumer<Throwable> onError, boolean leads) {
    super(settings, onError);
    this.priced = priced;
    this.settings = settings;
    this.leads = leads;
    anchoring = new Anchoring(() -> settings.counters.anchor(priced::anchor));
  }

  @Override
  void open() {
    priced.open();
    var _ = priced.price(0, 0, System.nanoTime());
    if (settings.anchors) {
      anchoring.start();
    }
  }

  @Override
  public void onMessage(int type, MutableDirectBuffer buffer, int at, int length) {
    int name = Ticks.name(buffer, at);
    seen++;
    MarketUpdates market = priced.take();
    try {
      switch (type) {
        case Ticks.CURVE -> market.updateCurve(name, values(buffer, at, length));
        case Ticks.RECOVERY -> market.updateRecovery(name, Ticks.value(buffer, at, 0));
        case Ticks.DEFAULT -> market.updateDefault(name, Ticks.value(buffer, at, 0));
        case Ticks.BETA -> market.updateBeta(name, Ticks.value(buffer, at, 0));
        case Ticks.ZERO_RATES -> market.updateZeroRates(values(buffer, at, length));
        default -> updateIndex(market, type, name, values(buffer, at, length));
      }
      oldestNanos = ticks++ == 0 ? Ticks.nanos(buffer, at) : oldestNanos;
    } catch (InvalidInputException refused) {
      if (leads) {
        settings.counters.refuse(refused);
        report(refused);
      }
    } finally {
      priced.release();
    }
  }

  @Override
  int afterTicks() {
    Throwable failure = anchoring.takeFailure();
    if (failure != null) {
      report(failure);
    }
    int taken = ticks;
    ticks = 0;
    if (anchoring.takeDone() || priced.isChanged() || taken > 0) {
      long since = taken > 0 ? oldestNanos : System.nanoTime();
      settings.counters.take(leads ? taken : 0);
      boolean stale = priced.price(seen, taken, since);
      settings.counters.price(taken, System.nanoTime() - since, stale);
      if (stale && settings.anchors) {
        anchoring.ask();
      }
    }
    return priced.tend(seen) ? 1 : 0;
  }

  private void updateIndex(MarketUpdates market, int type, int label, double[] values) {
    if (type == Ticks.INDEX_LEVELS && label == Ticks.UNNAMED) {
      market.updateIndexLevels(values);
    } else if (type == Ticks.INDEX_LEVELS) {
      market.updateIndexLevels(settings.labels.label(label), values);
    } else if (label == Ticks.UNNAMED) {
      market.updateCorrelations(values);
    } else {
      market.updateCorrelations(settings.labels.label(label), values);
    }
  }

  private double[] values(MutableDirectBuffer buffer, int at, int length) {
    int count = Ticks.count(length);
    double[] values = scratch[count];
    if (values == null) {
      values = new double[count];
      scratch[count] = values;
    }
    for (int i = 0; i < count; i++) {
      values[i] = Ticks.value(buffer, at, i);
    }
    return values;
  }

  @Override
  public void onClose() {
    anchoring.close();
    priced.close();
  }

  @Override
  public String roleName() {
    return "cdo2-pricer";
  }
}
