package dev.cdo2.internal.valuation;

import dev.cdo2.Engine;
import dev.cdo2.internal.quotes.LiveQuotes;
import org.jspecify.annotations.Nullable;

/**
 * Measures a valuation's error again, on a copy of its market. Only {@link #copyMarket} and {@link
 * #deliver} touch the valuation, which can go on ticking on another thread during {@link #run}.
 */
public final class Remeasurement implements AutoCloseable {
  private final Valuation valuation;
  private final Resolved copy;
  private Engine engine = Engine.MC;
  private String reason = "";
  private @Nullable Choice found;

  public Remeasurement(Valuation valuation) {
    this.valuation = valuation;
    copy =
        new Resolved(
            valuation.marks(), new LiveQuotes(valuation.quotes().start), valuation.settings());
  }

  public void copyMarket() {
    engine = valuation.engine();
    reason = valuation.reason();
    copy.market.quotes.follow(valuation.quotes());
  }

  public void run() {
    var _ = copy.follow();
    try (Run run = new Run(copy, engine, valuation.settings())) {
      run.correct(valuation.settings().correction());
      found = Choice.again(run, reason, copy, valuation.settings());
    }
  }

  /** Gives the valuation the new error and correction, unless its engine has changed meanwhile. */
  public void deliver() {
    if (found != null && engine == valuation.engine()) {
      valuation.adopt(found);
    }
  }

  @Override
  public void close() {
    copy.close();
    copy.market.quotes.close();
  }
}
