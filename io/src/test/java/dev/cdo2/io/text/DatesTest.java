package dev.cdo2.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2028-01-17",
        "2028/1/17",
        "2028.01.17",
        "17.01.2028",
        "17/1/28",
        "1/17/2028",
        "01-17-2028",
        "17-Jan-2028",
        "17-JAN-28",
        "17JAN2028",
        "17 January 2028",
        "Jan 17, 2028",
        "Jan. 17th, 2028",
        "Monday, 17 January 2028",
        "17th of January 2028",
        "2028-Jan-17",
        "20280117",
        "17012028",
        "01172028",
        "2028-01-17T00:00:00Z",
        "2028-01-17 16:30:00.123+01:00",
        "1/17/2028 4:30 PM",
        "20280117T163000",
        "17JAN2028:00:00:00",
        "46769",
        "46769.5",
        "17. Januar 2028",
        "17 janvier 2028",
        "17 de enero de 2028",
        "2028年1月17日"
      })
  void oneMeaning(String text) {
    assertThat(Dates.parse(text)).isEqualTo(LocalDate.of(2028, 1, 17));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "5Y",
        "2028-02-30",
        "Jan 2028",
        "13/13/2028",
        "17-Foo-2028",
        "0.4",
        "1,250.50",
        "yes"
      })
  void noMeaning(String text) {
    assertThatThrownBy(() -> Dates.parse(text)).hasMessageContaining("is not a date");
  }

  @Test
  void anyDateOfAColumnSettlesItsOrder() {
    assertThatThrownBy(() -> Dates.parse("03/04/2027"))
        .hasMessageContaining("2027-04-03 or 2027-03-04");
    assertThat(Dates.parse("03/04/2027", Dates.orders(Stream.of("03/04/2027", "25/12/2027")), ""))
        .isEqualTo("2027-04-03");
    assertThat(Dates.parse("03/04/2027", Dates.orders(Stream.of("no", "12/25/2027")), ""))
        .isEqualTo("2027-03-04");
    assertThat(Dates.orders(Stream.of("25/12/2027", "12/25/2027"))).hasSize(2);
  }
}
