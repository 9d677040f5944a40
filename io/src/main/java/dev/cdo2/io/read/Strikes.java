package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.trade.Strike;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code attach} and {@code detach} of a child or parent tranche in a deal file. */
record Strikes(Strike attach, Strike detach, double width) {
  /** Bare strikes of at most 1 that are less than this share of their base were meant as shares. */
  private static final double IMPLAUSIBLE = 0.02;

  /**
   * Reads the pair on a base in money.
   *
   * @param stack the tranches beside it: one strike above 1 among them shows that money is meant
   */
  static Strikes read(Json json, double base, List<Json> stack) {
    Strike attach = strike(json.get("attach"));
    Strike detach = strike(json.get("detach"));
    double top = detach.amount(base);
    if (!detach.isPercent()
        && top > attach.amount(base)
        && top <= 1
        && top < IMPLAUSIBLE * base
        && stack.stream().noneMatch(Strikes::isClearlyMoney)) {
      throw json.get("detach")
          .error(
              String.format(
                  Locale.ROOT,
                  "a bare number is money, and %s out of %s looks like a share; write \"%s%%\" for the share, or %s for the same in money",
                  Checks.show(top),
                  Checks.show(base),
                  Checks.show(100 * top),
                  Checks.show(top * base)));
    }
    if (attach.amount(base) >= top) {
      throw json.error(
          "attach " + attach + " is not below detach " + detach + "; lower attach or raise detach");
    }
    return new Strikes(attach, detach, top - attach.amount(base));
  }

  static boolean isClearlyMoney(Json tranche) {
    return tranche.isObject()
        && tranche
            .find("detach")
            .filter(detach -> detach.isNumber() && detach.number() > 1)
            .isPresent();
  }

  static Strike strike(Json json) {
    if (!json.isText()) {
      double amount = json.number();
      return json.check(() -> Strike.money(amount));
    }
    Matcher share =
        Pattern.compile("(-?(?:\\d+(?:[.,]\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?) *%")
            .matcher(json.text());
    if (!share.matches()) {
      throw json.error(
          "found \""
              + json.text()
              + "\"; write a share such as \"5%\", or money as a number without quotes");
    }
    return json.check(() -> Strike.percent(Double.parseDouble(share.group(1).replace(',', '.'))));
  }
}
