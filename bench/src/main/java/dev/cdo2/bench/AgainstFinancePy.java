package dev.cdo2.bench;

import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.trade.Tranche;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "financepy",
    description =
        "Time the exact engine against FinancePy's adjusted binomial model. Needs a Python that can import financepy.")
final class AgainstFinancePy implements Callable<Integer> {
  @Option(names = "--python", description = "The interpreter (default ${DEFAULT-VALUE}).")
  String python = "python3";

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (String name :
        Stream.concat(Stream.of("desk-index-fixed"), PlainPeers.CASES.stream()).toList()) {
      Deal deal = Deals.named(name);
      TextTable table =
          new TextTable().row(name, "Worst error", "us", "Times cdo2", "Factor steps");
      try (Valuation legs = new Valuation(deal.trade(), deal.market(), Settings.DEFAULT)) {
        // FinancePy is given its curves and the write-downs, which are in cdo2's time and not in
        // its own.
        double[] losses = legs.losses().expected.clone();
        List<String[]> lines =
            PlainPeers.run(
                describe(deal, legs),
                python,
                Deals.root().resolve("bench/financepy/driver.py").toString());
        double micros = PlainPeers.addExact(name, table);
        for (String[] words : lines) {
          for (int i = 2; i < words.length; i++) {
            losses[i - 2] = Double.parseDouble(words[i]) * legs.payoff().base;
          }
          double peer = Double.parseDouble(words[1]);
          String[] label = words[0].split("/", -1);
          table.row(
              "FinancePy by " + label[0],
              PlainPeers.error(name, t -> legs.legs(t, losses, new Legs()).parSpreadBp()),
              TextTable.fixed(peer, 0),
              TextTable.fixed(peer / micros, 0),
              label[1]);
        }
      }
      System.out.println(table);
    }
    return 0;
  }

  /**
   * The counts of names and dates; each name's recovery and cumulative hazards; each tranche's
   * strikes and their betas.
   */
  private static List<Number> describe(Deal deal, Valuation valuation) {
    CreditState state = valuation.market().state;
    List<Number> numbers = new ArrayList<>(List.of(state.names, state.dates));
    for (int name = 0; name < state.names; name++) {
      numbers.add(valuation.market().curve(valuation.payoff().marketIndex[name]).recovery());
      Arrays.stream(state.cumulativeHazard, name * state.dates, (name + 1) * state.dates)
          .forEach(numbers::add);
    }
    for (Tranche tranche : deal.trade().tranches()) {
      double low = tranche.attach().amount(1);
      double high = tranche.detach().amount(1);
      numbers.addAll(List.of(low, high, beta(deal, low), beta(deal, high)));
    }
    return numbers;
  }

  /** Under base correlation, that of the nearest point; otherwise the one that the names share. */
  private static double beta(Deal deal, double strike) {
    if (deal.market().correlation() instanceof BaseCorrelation skew) {
      return Math.sqrt(
          Collections.min(
                  skew.points(),
                  Comparator.comparingDouble(point -> Math.abs(point.detach().amount(1) - strike)))
              .correlation());
    }
    return deal.market().credits().getFirst().loadings()[0];
  }
}
