package dev.cdo2.bench;

import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a book of 100 trades like {@code desk-bespoke} and 300 swaps, on 400 names. */
final class BookFiles {
  private BookFiles() {}

  static Path write() throws IOException {
    Path folder = Files.createDirectories(Deals.root().resolve("bench/target/desk-book"));
    Market market = Desk.market(400);
    Files.write(
        folder.resolve("names.csv"),
        Stream.concat(
                Stream.of("name,recovery,6M,1Y,2Y,3Y,4Y,5Y,7Y,10Y"),
                market.credits().stream()
                    .map(
                        credit ->
                            credit.name()
                                + ","
                                + credit.recovery()
                                + Arrays.stream(credit.curve().quotes())
                                    .mapToObj(quote -> "," + Math.rint(100 * quote) / 100)
                                    .collect(Collectors.joining())))
            .toList());
    List<String> trades = new ArrayList<>();
    for (Trade trade : Desk.bespokes(100, market)) {
      String id = "B" + trades.size();
      Files.write(
          folder.resolve(id + ".csv"),
          Stream.concat(
                  Stream.of("name,P"),
                  trade.pools().values().iterator().next().entrySet().stream()
                      .map(held -> held.getKey() + "," + held.getValue()))
              .toList());
      trades.add(
          """
          {"id": "%s", "trade": {"schedule": {"years": 7, "paymentsPerYear": 4}, "notionals": "%s.csv", "tranches":
            [{"attach": "0%%", "detach": "3%%"}, {"attach": "3%%", "detach": "7%%"}, {"attach": "7%%", "detach": "15%%"}]}}"""
              .formatted(id, id));
    }
    for (int name = 0; name < 300; name++) {
      trades.add(
          """
          {"id": "H%d", "trade": {"schedule": {"maturity": "2033-12-20"}, "cds": {"name": "N%d", "notional": 50, "couponBp": 100, "side": "sell"}}}"""
              .formatted(name, name));
    }
    return Files.writeString(
        folder.resolve("book.json"),
        """
        {"market": {"valuationDate": "2027-01-15", "discount": {"times": [5], "zeroRates": [0.038]}, "names": "names.csv", "stochasticRecovery": {"floor": 0},
          "correlation": {"base": [{"detach": "3%%", "correlation": 0.42}, {"detach": "7%%", "correlation": 0.55}, {"detach": "15%%", "correlation": 0.72}]}},
         "trades": [%s]}"""
            .formatted(String.join(",\n", trades)));
  }
}
