package dev.cdo2.io.read;

import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.stream.Stream;

/** Reads a trade that has {@code cds} in place of tranches. */
final class CdsReader {
  private CdsReader() {}

  static Trade read(Json trade, Schedule schedule, Names names, Findings findings) {
    Stream.of(
            "tranches",
            "notionals",
            "children",
            "index",
            "legs",
            "premiumNotional",
            "crossSubordination",
            "recoveryWritesDown",
            "fixedRecovery",
            "balances",
            "prepaymentRate",
            "replenishUntil",
            "paydown")
        .flatMap(key -> trade.find(key).stream())
        .findFirst()
        .ifPresent(
            other -> {
              throw other.error(
                  "a trade with \"cds\" has nothing else but its schedule; remove one of the two");
            });
    Json cds = trade.get("cds").only("name", "index", "notional", "couponBp", "side");
    if (cds.find("name").isPresent() == cds.find("index").isPresent()) {
      throw cds.error("give a CDS either a \"name\" or an \"index\"");
    }
    double notional = cds.get("notional").number();
    double couponBp = cds.get("couponBp").number();
    Side side = cds.find("side").map(given -> given.choice("side", Side.values())).orElse(Side.BUY);
    if (cds.find("index").isPresent()) {
      String index = cds.get("index").text();
      return cds.check(() -> Trade.ofIndexCds(schedule, index, notional, couponBp, side));
    }
    String name = names.labels.resolve(cds.get("name").text(), cds.get("name"));
    names.need(name, findings);
    return cds.check(() -> Trade.ofCds(schedule, name, notional, couponBp, side));
  }

  /** An index's swap, on that index by another label. */
  static Trade on(String index, Trade swap) {
    Tranche terms = swap.tranches().getFirst();
    return Trade.ofIndexCds(
        swap.schedule(),
        index,
        terms.notional().orElseThrow(),
        terms.couponBp().orElseThrow(),
        terms.side());
  }
}
