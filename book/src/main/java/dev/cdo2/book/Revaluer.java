package dev.cdo2.book;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.risk.Position;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.read.BookFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes one compiled trade through scenarios, moving its market in place. */
public final class Revaluer implements AutoCloseable {
  private final Valuation valuation;
  private final Position position;
  private final ScenarioMarket market;
  private final double todaysBound;

  /**
   * For the scenarios that are too far from today's market for the check of convolution to hold.
   */
  private @Nullable Position simulated;

  private Revaluer(Valuation valuation) {
    this.valuation = valuation;
    market = new ScenarioMarket(valuation.quotes());
    position = new Position(valuation);
    position.fixCoupons();
    todaysBound = valuation.errorBound();
  }

  /**
   * A trade that cannot be read, or priced in every scenario, fails whole: half of it would distort
   * the book's totals.
   */
  public static Outcome run(
      BookFile book, int trade, List<Scenario> scenarios, Pricing pricing, Runnable afterEach) {
    List<String> warnings = new ArrayList<>();
    try (Valuation valuation =
            new Valuation(book.trade(trade, warnings), book.market, pricing.settings());
        Revaluer today = new Revaluer(valuation)) {
      warnings.addAll(valuation.warnings());
      double[] pnl = today.pnl(scenarios, afterEach);

      return new Outcome(
          book.ids.get(trade), Arrays.stream(today.position.startValue).sum(), pnl, warnings, "");
    } catch (InvalidInputException e) {
      return new Outcome(book.ids.get(trade), 0, new double[0], warnings, e.getMessage());
    }
  }

  private double[] pnl(List<Scenario> scenarios, Runnable afterEach) {
    valuation.repeatPaths(valuation.losses().paths > 0);
    double[] pnl = new double[scenarios.size()];
    for (int s = 0; s < pnl.length; s++) {
      pnl[s] = pnl(scenarios.get(s));
      afterEach.run();
    }
    return pnl;
  }

  private double pnl(Scenario scenario) {
    try {
      market.moveTo(scenario);
      Position on = isPastTolerance() ? simulation(scenario) : position;
      double[] table = on.table();
      double pnl = 0;
      for (int t = 0; t < on.startValue.length; t++) {
        pnl += on.value(t, table) - on.startValue[t];
      }
      return pnl;
    } catch (InvalidInputException e) {
      throw Checks.invalid("in scenario \"%s\", %s", scenario.id, e.getMessage());
    }
  }

  /** The error that today's price shares with the scenario's cancels in the P&L. */
  private boolean isPastTolerance() {
    return valuation.settings().engine() == Engine.AUTO
        && valuation.engine() == Engine.CONVOLUTION
        && valuation.isErrorStale()
        && valuation.errorBound() - todaysBound > valuation.settings().tolerance();
  }

  /** It runs today's paths again in every scenario. */
  private Position simulation(Scenario scenario) {
    if (simulated == null) {
      market.moveTo(new Scenario(""));
      simulated =
          new Position(
              new Valuation(
                  valuation.trade(),
                  valuation.quotes(),
                  valuation.settings().continuing(Engine.MC, null)));
      simulated.fixCoupons();
      simulated.valuation.repeatPaths(true);
      market.moveTo(scenario);
    }
    return simulated;
  }

  @Override
  public void close() {
    if (simulated != null) {
      simulated.valuation.close();
    }
  }
}
