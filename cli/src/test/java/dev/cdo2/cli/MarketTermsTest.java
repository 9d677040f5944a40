package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Indices as they are quoted and trades as they are booked, against values worked out elsewhere.
 */
class MarketTermsTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults");
  @TempDir Path folder;

  /** A sample with some text replaced, in pairs. Its spaces are taken out first. */
  private Path changed(String fault, String... pairs) throws IOException {
    try (Stream<Path> files = Files.list(FAULTS.resolve(fault))) {
      for (Path file : files.toList()) {
        Files.write(folder.resolve(file.getFileName()), Files.readAllBytes(file));
      }
    }
    String deal = Files.readString(folder.resolve("deal.json")).replaceAll("\\s", "");
    for (int i = 0; i < pairs.length; i += 2) {
      assertThat(deal).contains(pairs[i].replace('\'', '"'));
      deal = deal.replace(pairs[i].replace('\'', '"'), pairs[i + 1].replace('\'', '"'));
    }
    return Files.writeString(folder.resolve("deal.json"), deal);
  }

  private Run price(String fault, String... pairs) throws IOException {
    return Run.of("price", changed(fault, pairs), "--json");
  }

  private double[] calibrated(Path deal) {
    return Run.of(
            "calibrate",
            "base-correlation",
            deal,
            "--quotes",
            folder.resolve("quotes.csv"),
            "--json")
        .json()
        .get("fit")
        .items()
        .stream()
        .mapToDouble(fit -> fit.get("baseCorrelation").number())
        .toArray();
  }

  @Test
  void anIndexRepricesEachOfItsLevels() throws IOException {
    String fault = "index-term-structure";
    assertThat(price(fault, "'3%'", "'100%'").each("parSpreadBp", 0)).isCloseTo(51.1, within(0.02));
    assertThat(price(fault, "'3%'", "'100%'", "2029-12-20", "2025-12-20").each("parSpreadBp", 0))
        .isCloseTo(15.2, within(0.02));
    assertThat(Arrays.copyOf(calibrated(changed(fault)), 2))
        .containsExactly(new double[] {0.45, 0.55}, within(0.01));
    price(fault, "15.2", "500").assertRefused("market.index", "check the level");
    assertThat(price(fault, "'1Y'", "'3M'", "'3%'", "'100%'").each("parSpreadBp", 0))
        .isCloseTo(51.1, within(0.02));
  }

  @Test
  void levelsFromATable() throws IOException {
    Path deal = changed("index-quoted-spread");
    Files.writeString(
        deal,
        Files.readString(deal).replaceFirst("\"index\":\\{[^}]*}", "\"index\":\"levels.csv\""));
    Files.writeString(
        folder.resolve("levels.csv"), "Tenor;Spread;Coupon;Recovery\n5Y;3,50%;500 bp;0,3\n");
    assertThat(Run.of("price", deal, "--json").each("upfrontPercent", 0))
        .isCloseTo(-5.953, within(0.004));
    Files.writeString(
        folder.resolve("levels.csv"), "maturity,price,couponBp\n20 Dec 2029,106.5,500\n");
    assertThat(Run.of("price", deal, "--json").each("upfrontPercent", 0))
        .isCloseTo(-6.5, within(0.004));
    Files.writeString(folder.resolve("levels.csv"), "tenor,price\n5Y,106.5\n");
    Run.of("price", deal).assertRefused("row 2", "couponBp");
  }

  @Test
  void quotedSpreadsPricesAndUpfrontNames() throws IOException {
    assertThat(
            price(
                    "index-quoted-spread",
                    "'spreadBp':350",
                    "'spreadBp':350,'couponBp':500,'recovery':0.3")
                .each("upfrontPercent", 0))
        .isCloseTo(-5.953, within(0.004));
    assertThat(
            price("index-quoted-spread", "'spreadBp':350", "'price':106.5,'couponBp':500")
                .each("upfrontPercent", 0))
        .isCloseTo(-6.5, within(0.004));
    assertThat(price("index-with-upfront-name").each("parSpreadBp", 0))
        .isCloseTo(150, within(0.05));
    price("index-quoted-spread", "'spreadBp':350", "'price':106.5").assertRefused("couponBp");
    price("index-quoted-spread", "'spreadBp':350", "'price':150,'couponBp':500")
        .assertRefused("index level");
  }

  @Test
  void aSeasonedIndexCalibratesFromItsFirstLivingTrancheInUpfrontsOrPrices() throws IOException {
    Path deal = changed("seasoned-index-quotes");
    assertThat(calibrated(deal)).containsExactly(new double[] {0.35, 0.45, 0.60}, within(0.001));
    Files.writeString(
        folder.resolve("quotes.csv"),
        "attach,detach,quote,couponBp,bid,offer\n10%,15%,price,500,29.286,29.486\n15%,25%,price,500,77.522,77.722\n25%,35%,price,500,107.453,107.653\n");
    assertThat(calibrated(deal)).containsExactly(new double[] {0.35, 0.45, 0.60}, within(0.001));
  }

  @Test
  void aForwardStartPaysNoEarlierLoss() throws IOException {
    assertThat(price("forward-start").each("parSpreadBp", 0)).isCloseTo(272.4, within(0.15));
    // The whole pool is a forward CDS: 0.6 of a hazard rate of 1%, from the start to maturity, at
    // 4%.
    Run whole =
        price("forward-start", "2025-02-20", "2028-02-11", "'6%'", "'0%'", "'9%'", "'100%'");
    double start = 3;
    double end =
        ChronoUnit.DAYS.between(LocalDate.of(2025, 2, 10), LocalDate.of(2034, 12, 20)) / 365.0;
    assertThat(whole.each("protectionLeg", 0) / whole.each("notional", 0))
        .isCloseTo(
            0.6 * 0.01 / 0.05 * (Math.exp(-0.05 * start) - Math.exp(-0.05 * end)),
            withinPercentage(0.01));
    assertThat(Run.of("check", folder.resolve("deal.json")).out())
        .contains("protection starts after 2028-02-10");
    assertThat(
            Math.abs(
                Run.of("risk", folder.resolve("deal.json"), "--json")
                    .json()
                    .get("tranches")
                    .items()
                    .getFirst()
                    .get("names")
                    .items()
                    .getFirst()
                    .get("jumpToDefault")
                    .number()))
        .isLessThan(0.05);
  }

  @Test
  void aNotionalScalesMoneyAndRiskButNoSpread() throws IOException {
    Run whole = Run.of("risk", changed("index-quoted-spread"), "--json");
    Run booked =
        Run.of(
            "risk",
            changed("index-quoted-spread", "'couponBp':500", "'couponBp':500,'notional':1e7"),
            "--json");
    for (String money : List.of("presentValue", "spreadDv01", "theta")) {
      assertThat(booked.each(money, 0))
          .isCloseTo(whole.each(money, 0) * 1e7 / 5, withinPercentage(1e-4));
    }
    for (String ratio : List.of("parSpreadBp", "indexHedgeRatio")) {
      assertThat(booked.each(ratio, 0)).isCloseTo(whole.each(ratio, 0), withinPercentage(1e-4));
    }
    price("index-quoted-spread", "'couponBp':500", "'notional':-1").assertRefused("notional");
  }

  /** Juneteenth is kept on Monday 20 June 2033 in New York, and not in London. */
  @Test
  void calendarsByName() throws IOException {
    for (String calendar :
        List.of("'USNY'", "'gblo+usny'", "['EUTA','USNY','2026-01-02']", "'GBLO'")) {
      assertThat(
              price("forward-start", "'accrualStart'", "'holidays':" + calendar + ",'accrualStart'")
                  .json()
                  .get("paymentDates")
                  .dates())
          .contains(LocalDate.of(2033, 6, calendar.equals("'GBLO'") ? 20 : 21));
    }
    price("forward-start", "'accrualStart'", "'holidays':'USNY+MARS','accrualStart'")
        .assertRefused("unknown calendar \"MARS\"");
  }

  @Test
  void theStudentCopula() throws IOException {
    assertThat(price("t-copula-basket", "'factor':4,'name':4", "'copula':4").each("parSpreadBp"))
        .containsExactly(new double[] {425, 147, 54}, within(1.5));
    price("t-copula-basket", "'name':4}", "'copula':4}").assertRefused("contradict");
  }

  private Run underMatrix(String table) throws IOException {
    Files.writeString(folder.resolve("matrix.csv"), table);
    return price(
        "t-copula-basket",
        "'correlation':0.3,'studentT':{'factor':4,'name':4}",
        "'correlation':{'matrix':'matrix.csv'}");
  }

  @Test
  void aFullMatrix() throws IOException {
    double[] flat =
        price("t-copula-basket", ",'studentT':{'factor':4,'name':4}", "").each("parSpreadBp");
    String table =
        ",N0,N1,N2,N3,n4\nN0,1,,,,\nN1,0.3,1,,,\nN2,0.3,0.3,1,,\nN4,0.3,0.3,30%,0.3,1\nN3,0.3,0.3,0.3,1,\n";
    Run full = underMatrix(table);
    for (int t = 0; t < 3; t++) {
      assertThat(full.each("parSpreadBp", t))
          .isCloseTo(flat[t], within(4 * full.each("standardErrorBp", t)));
    }
    underMatrix(table.replace("N1,0.3", "N1,0.99").replace("N2,0.3,0.3", "N2,0.99,-0.9"))
        .assertRefused("positive semi-definite");
    underMatrix(table.replace("N0,1,,", "N0,1,0.5,")).assertRefused("symmetric");
    underMatrix(table.replace("N0,1,", "N0,0.9,")).assertRefused("diagonal");
    underMatrix(table.replace("N3,0.3,0.3,0.3,1,\n", "")).assertRefused("\"N3\" has no row");
  }

  @Test
  void aFloorOutsideItsRange() throws IOException {
    price("forward-start", "'correlation'", "'stochasticRecovery':{'floor':40},'correlation'")
        .assertRefused("stochasticRecovery.floor", "0 to 1");
  }
}
