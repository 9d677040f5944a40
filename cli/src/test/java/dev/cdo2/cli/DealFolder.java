package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** A small deal in three files, which a test changes before writing it. */
final class DealFolder {
  String deal =
      """
      {"format": 1,
       "trade": {"schedule": {"years": 2, "paymentsPerYear": 1}, "notionals": "notionals.csv",
        "children": [{"pool": "A", "attach": "5%", "detach": "40%"}, {"pool": "B", "attach": 100, "detach": 900}],
        "tranches": [{"attach": "0%", "detach": "20%", "couponBp": 500}, {"attach": "20%", "detach": "100%"}]},
       "market": {"discount": {"times": [5], "zeroRates": [0.04]}, "names": "names.csv"}}
      """;
  String names =
      """
      name,recovery,beta,pd_1y,pd_2y
      Société Générale,0.4,0.5,0.01,0.03
      AT&T,0.25,0.6,0.02,0.05
      Zeta,0.4,0.3,0.125,0.25
      """;
  String notionals =
      """
      name,A,B
      Société Générale,1250,
      AT&T,500.5,1000
      Zeta,,2000
      """;

  Path write(Path folder) {
    return write(folder, StandardCharsets.UTF_8);
  }

  Path write(Path folder, Charset charset) {
    try {
      Files.writeString(folder.resolve("names.csv"), names, charset);
      Files.writeString(folder.resolve("notionals.csv"), notionals, charset);
      return Files.writeString(folder.resolve("deal.json"), deal, charset);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces text in whichever files have it. */
  DealFolder with(String old, String replacement) {
    assertThat(deal + names + notionals).contains(old);
    deal = deal.replace(old, replacement);
    names = names.replace(old, replacement);
    notionals = notionals.replace(old, replacement);
    return this;
  }

  DealFolder tables(UnaryOperator<String> change) {
    names = change.apply(names);
    notionals = change.apply(notionals);
    return this;
  }

  static Run price(Path deal) {
    return Run.of("price", deal, "--engine", "nap", "--backend", "scalar", "--json");
  }
}
