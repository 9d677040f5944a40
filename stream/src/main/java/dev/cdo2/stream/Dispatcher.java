package dev.cdo2.stream;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** Takes a book's ticks first: it estimates from each, and passes it on to every pricing thread. */
final class Dispatcher extends RingAgent {
  private final List<PricingAgent> pricing;
  private final @Nullable Estimator estimator;

  Dispatcher(
      List<PricingAgent> pricing,
      @Nullable Estimator estimator,
      StreamSettings settings,
      Consumer<Throwable> onError) {
    super(settings, onError);
    this.pricing = pricing;
    this.estimator = estimator;
  }

  @Override
  void open() {
    pricing.forEach(agent -> agent.start(null));
    rebaseAll();
  }

  private void rebaseAll() {
    while (afterTicks() > 0) {
      Thread.onSpinWait();
    }
  }

  @Override
  public void onMessage(int type, MutableDirectBuffer buffer, int at, int length) {
    try {
      if (estimator != null) {
        estimator.take(type, buffer, at, Ticks.count(length));
      }
    } catch (RuntimeException | Error fromTheListener) {
      report(fromTheListener);
    }
    for (int i = 0; i < pricing.size(); i++) {
      // A thread that is a whole ring behind makes the offers meet back pressure.
      while (!pricing.get(i).ring.write(type, buffer, at, length) && pricing.get(i).isAlive()) {
        LockSupport.parkNanos(10_000);
      }
    }
  }

  @Override
  int afterTicks() {
    return estimator != null && estimator.rebaseOne() ? 1 : 0;
  }

  @Override
  public void onClose() {
    pricing.forEach(RingAgent::stop);
    pricing.forEach(RingAgent::join);
    rebaseAll();
  }

  @Override
  public String roleName() {
    return "cdo2-ticks";
  }
}
