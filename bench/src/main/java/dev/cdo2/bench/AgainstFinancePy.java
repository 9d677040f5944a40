package dev.cdo2.bench;

import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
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
    for (String name : PlainPeers.CASES) {
      Deal deal = Deals.named(name);
      List<String[]> lines =
          PlainPeers.run(
              deal, python, Deals.root().resolve("bench/financepy/driver.py").toString());
      TextTable table =
          new TextTable().row(name, "Worst error", "us", "Times cdo2", "Factor steps");
      double micros = PlainPeers.addExact(name, table);
      try (Valuation legs = new Valuation(deal.trade(), deal.market(), Settings.DEFAULT)) {
        for (String[] words : lines) {
          double[] losses =
              Arrays.stream(words)
                  .skip(2)
                  .mapToDouble(word -> Double.parseDouble(word) * legs.payoff().base)
                  .toArray();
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
}
