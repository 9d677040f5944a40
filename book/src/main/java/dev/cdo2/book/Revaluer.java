package dev.cdo2.book;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.risk.Position;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.read.BookFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes one compiled trade through scenarios, moving its market in place. */
public final class Revaluer {
  private final Valuation valuation;
  private final Position position;
  private final ScenarioMarket market;

  /** Whether a scenario has gone past what a correction can be trusted for. */
  private boolean stale;

  private Revaluer(Valuation valuation) {
    this.valuation = valuation;
    market = new ScenarioMarket(valuation.quotes());
    position = new Position(valuation);
    position.fixCoupons();
  }

  /**
   * A trade that cannot be read, or priced in every scenario, fails whole: half of it would distort
   * the book's totals.
   */
  public static Outcome run(
      BookFile book, int trade, List<Scenario> scenarios, Pricing pricing, Runnable afterEach) {
    List<String> warnings = new ArrayList<>();
    try (Valuation valuation =
        new Valuation(book.trade(trade, warnings), book.market, pricing.settings())) {
      Revaluer today = new Revaluer(valuation);
      warnings.addAll(valuation.warnings());
      double[] pnl = today.pnl(scenarios, afterEach);
      if (today.stale) {
        warnings.add(
            Warning.ERROR_BOUND_STALE.of(
                "its P&L is from convolution, corrected by a simulation of today's market, and some scenarios are too far from that for the tolerance to hold; ask for mc to simulate every scenario"));
      }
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
      double[] table = position.table();
      stale = stale || (valuation.correction() != null && valuation.isErrorStale());
      double pnl = 0;
      for (int t = 0; t < position.startValue.length; t++) {
        pnl += position.value(t, table) - position.startValue[t];
      }
      return pnl;
    } catch (InvalidInputException e) {
      throw Checks.invalid("in scenario \"%s\", %s", scenario.id, e.getMessage());
    }
  }
}
