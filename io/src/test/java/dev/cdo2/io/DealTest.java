package dev.cdo2.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.InvalidInputException;
import dev.cdo2.market.CreditCurve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as people keep them give the market and the trade of the clean ones, or a clear error. */
class DealTest {
  private static final String NAMES =
      "name,recovery,1Y,5Y\nAcme,0.4,100,150\nBolt,0.25,200,250\nCora,0.4,300,350\n";
  private static final String NOTIONALS = "name,A\nAcme,1000000\nBolt,2500000\nCora,1000000\n";
  private static final String DISCOUNT = "date,zeroRate\n2028-01-17,0.036\n2032-01-05,0.037\n";
  private static final String DEAL =
      """
      {"trade": {"schedule": {"maturity": "2031-12-20"}, "notionals": "notionals.csv",
                 "tranches": [{"attach": "0%", "detach": "50%"}]},
       "market": {"valuationDate": "2027-01-15", "discount": "discount.csv", "names": "names.csv", "correlation": 0.3}}""";

  @TempDir Path folder;

  /** Reads the deal with a file's text changed, and the deal's own; {@code ~} is a line's end. */
  private Deal read(String file, String regex, String replacement, String old, String instead)
      throws IOException {
    Map<String, String> files =
        new HashMap<>(Map.of("names", NAMES, "notionals", NOTIONALS, "discount", DISCOUNT));
    files.compute(file, (_, text) -> text.replaceAll(regex, replacement).replace('~', '\n'));
    for (String name : files.keySet()) {
      Files.writeString(folder.resolve(name + ".csv"), files.get(name));
    }
    return Deal.read(
        Files.writeString(
            folder.resolve("deal.json"), old == null ? DEAL : DEAL.replaceAll(old, instead)));
  }

  private static String figures(Deal deal) {
    return deal.trade().pools()
        + Arrays.toString(deal.market().discount().times())
        + Arrays.toString(deal.market().discount().zeroRates())
        + deal.market().credits().stream()
            .map(
                credit ->
                    credit.name()
                        + credit.recovery()
                        + credit.curve().form()
                        + Arrays.toString(credit.curve().quotes()))
            .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          names     | (?m)(\\d50)$  | $1 bp                                        | | |
          names     | ,(\\d)00,     | ,$1.00%,                                     | | |
          names     | \\z           | Average,0.35,200,250                         | | | row 5 (Average)
          names     | \\z           | ~Source: desk, close of business~* mid       | | | row 6
          names     | \\z           | Other,,#N/A,#N/A~Twice,0.4,1,2~Twice,0.4,1,2 | | | no pool holds
          names     | Bolt          | Financials,,,~Bolt                           | | | no pool holds
          names     | Cora          | name,recovery,1Y,5Y~Cora                     | | |
          names     | \\A           | Rates,,,~tenor,rate,,~1Y,0.03,,~~            | | |
          names     | \\z           | ~Rates~tenor,rate~1Y,0.03                    | | | another table
          names     | \\z           | ~Currency,Spot~EUR,1.1~GBP,1.3               | | | another table
          names     | (?m)^(\\w+),.* | $0,,$1                                      | | |
          names     | \\z           | ~name,recovery,5Y~Acme,0.4,9                 | "names.csv" | {"file": "names.csv", "range": "A1:D4"} |
          names     | (?s)name(.*?Y)\\n(A.*?)\\n(B.*?)\\n(C.*) | As of,name$1~14/01/2027,Acme,0.4,9,9~15/01/2027,$2~15/01/2027,$3~15/01/2027,$4 | | |
          names     | (?s)Y\\n(.*?)\\n(.*?)\\n(.*)\\n | Y,defaulted~$1,1 June 2030~$2,no~$3,    | | |
          notionals | \\z           | Total,4500000                                | | | row 5 (Total)
          notionals | \\z           | ,4500000                                     | | | row 5
          notionals | Cora          | Subtotal,3500000~Cora                        | | | row 4
          notionals | \\z           | Total,5000000                                | | | not the sum
          notionals | 1000000       | 1mm                                          | | |
          notionals | 2500000       | "EUR 2,500k"                                 | | |
          notionals | Acme          | AC ME                                        | | |
          discount  | 2028-01-17    | 01/17/2028                                   | | |
          discount  | (\\d+)-(\\d+)-(\\d+) | $3.$2.$1                              | | |
          discount  | 2032-01-05    | 1/5/32                                       | "discount.csv" | {"file": "discount.csv", "dateOrder": "month-first"} |
          discount  | 0.036         | 360bp                                        | | |
          discount  | \\z           | 2030-01-01,#N/A                              | | | without this point
          """)
  void givesTheCleanDeal(
      String file, String regex, String replacement, String old, String instead, String warning)
      throws IOException {
    String clean = figures(read(file, "\\A", "", null, null));
    Deal deal = read(file, regex, replacement, old, instead);
    assertThat(figures(deal)).isEqualTo(clean);
    if (warning != null) {
      assertThat(deal.warnings()).anyMatch(each -> each.contains(warning));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          names    | ,5Y           | ,5Y senior                   | | | looks like a point of the curve
          names    | ,5Y           | ,Y5                          | | | looks like a point of the curve
          names    | (?m)(\\d50)$  | $1 basis                     | | | row 2, column "5Y"
          names    | Bolt          | "Bolt                        | | | row 3: a quote
          names    | (?m)^[BC]     | "$0                          | | | row 3: a quote
          names    | (?s)Bolt(.*)350 | "Bolt$1350"                | | | row 3: a quote
          names    | 0[.]25        | n/a                           | | | row 3, column "recovery"
          names    | \\z           | Other,,,1                    | "notionals": "notionals.csv", | `` | row 5
          names    | \\z           | ~name,recovery,5Y~Acme,0.4,9 | | | "range": "A1:D4"
          names    | (?s)Y\\n.*    | Y,defaulted~Acme,0.4,,,2030-06-01~Bolt,0.4,100,200,~Cora,0.4,100,200, | | | so it is alive
          names    | (?s)name(.*?Y)\\n.* | date,name$1~2027-01-13,Acme,0.4,1,2~2027-01-14,Acme,0.4,1,2 | | | no row for the valuation date
          names    | \\A           | ``                           | "correlation" | "recovery": 0.4, "correlation" | recoveries of its own
          names    | \\A           | ``                           | "correlation" | "index": {"tenor": "5Y", "maturity": "2031-12-20", "spreadBp": 200}, "correlation" | contradict
          discount | 2032-01-05    | 1/5/32                       | | | "dateOrder"
          discount | 2032-01-05    | 17 Jan 2028                  | | | same time
          """)
  void isRefused(
      String file, String regex, String replacement, String old, String instead, String message) {
    assertThatThrownBy(() -> read(file, regex, replacement, old, instead))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNameMayBeCalledTotal() throws IOException {
    Deal deal = read("names", "\\z", "Total,0.4,30,45", "\"notionals\": \"notionals.csv\",", "");
    assertThat(deal.market().credits()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"file\": \"names.csv\", \"recovery\": 0.3}",
        "\"names.csv\", \"recovery\": \"30%\""
      })
  void oneRecoveryForAll(String names) throws IOException {
    assertThat(read("names", ",(recovery|0\\.\\d+)", "", "\"names.csv\"", names).market().credits())
        .hasSize(3)
        .allMatch(credit -> credit.recovery() == 0.3);
  }

  @Test
  void aHeadingOverBareTenorsSaysWhatTheyAre() throws IOException {
    Deal deal =
        read(
            "names",
            "(?s).+",
            ",,PD,~name,recovery,1Y,5Y~Acme,0.4,1%,5%~Bolt,0.4,1%,5%~Cora,0.4,1%,5%",
            null,
            null);
    assertThat(deal.market().credits())
        .allMatch(credit -> credit.curve().form() == CreditCurve.Form.DEFAULT_PROBABILITY);
  }
}
