package dev.cdo2.market;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CreditIndexTest {
  @ParameterizedTest
  @CsvSource({
    "CDX IG 46, CDX IG", "CDX.NA.IG.46, CDX.NA.IG", "iTraxx Main S44 V2, iTraxx Main",
        "CDX HY Series 45 5Y, CDX HY",
    "IG46, IG", "iTraxx Financials 44, iTraxx Financials", "CDX IG, CDX IG", "46, 46"
  })
  void aFamilyIsTheLabelWithoutItsSeries(String label, String family) {
    assertThat(CreditIndex.builder(label).build().family()).isEqualTo(family);
  }
}
