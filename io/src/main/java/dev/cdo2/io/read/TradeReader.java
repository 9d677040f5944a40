package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.DatedSchedule;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Paydown;
import dev.cdo2.trade.PremiumNotional;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Side;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the {@code trade} section of a deal. */
final class TradeReader {
  /** A bare number past this is more likely a percentage than a share of the pool. */
  private static final double PLAUSIBLE_TRIGGER = 0.4;

  private final Findings findings;
  private final Names names;
  private final Json json;
  private final Optional<LocalDate> today;
  private final Schedule schedule;
  private final Trade.Builder trade;
  private final NotionalsReader notionals;

  /** A child with the width that it adds to the base of what holds it. */
  private record Held(Child child, double longWidth) {}

  TradeReader(Findings findings, Names names, Optional<LocalDate> today, Json json) {
    this.findings = findings;
    this.names = names;
    this.today = today;
    this.json =
        json.only(
            "schedule",
            "legs",
            "notionals",
            "children",
            "tranches",
            "premiumNotional",
            "crossSubordination",
            "recoveryWritesDown",
            "fixedRecovery",
            "balances",
            "prepaymentRate",
            "replenishUntil",
            "paydown",
            "index",
            "cds");
    schedule =
        findings
            .read(() -> ScheduleReader.read(json.get("schedule"), today))
            .orElse(Schedule.ofYears(1, 1));
    trade = Trade.builder(schedule);
    notionals = new NotionalsReader(findings, names, today, trade);
  }

  /** Reads the trade; {@code ownMarket} says that no other trade shares its names. */
  Optional<Trade> read(boolean ownMarket) {
    if (findings.problems.isEmpty()) {
      findings.attempt(this::checkSeries);
    }
    if (json.find("cds").isPresent()) {
      return findings
          .read(() -> CdsReader.read(json, schedule, names, findings))
          .filter(_ -> findings.problems.isEmpty());
    }
    option("legs", given -> trade.legs(given.choice("leg convention", LegConvention.values())));
    option(
        "premiumNotional",
        given -> trade.premiumNotional(given.choice("premium notional", PremiumNotional.values())));
    option(
        "crossSubordination",
        given -> {
          double share = given.number();
          given.check(() -> trade.crossSubordination(share));
        });
    option("recoveryWritesDown", given -> trade.recoveryWritesDown(given.bool()));
    option("fixedRecovery", given -> trade.fixedRecovery(RecoveryReader.recovery(given)));
    option(
        "index",
        given -> {
          String[] labels =
              (given.isArray() ? given.items() : List.of(given))
                  .stream().map(Json::text).toArray(String[]::new);
          given.check(() -> trade.index(labels));
        });
    List<Json> children = json.find("children").map(Json::items).orElse(List.of());
    option(
        "notionals", given -> notionals.read(given, poolsOf(children).collect(Collectors.toSet())));
    option("balances", this::readBalances);
    option(
        "prepaymentRate",
        given -> {
          double share = RecoveryReader.share(given);
          given.check(() -> trade.prepaymentRate(share));
        });
    option("replenishUntil", this::readReplenishment);
    option("paydown", given -> trade.paydown(paydown(given)));
    notionals.holdings.addLoansTo(trade, findings);
    if (json.find("notionals").isEmpty()) {
      names.unreadTape.filter(_ -> json.find("index").isEmpty()).ifPresent(findings.problems::add);
      holdEveryName(children);
    } else if (ownMarket
        && json.find("index").isEmpty()
        && notionals.listed.size() < names.labels.size()) {
      findings.warn(
          Warning.NAMES_NOT_HELD,
          (names.labels.size() - notionals.listed.size())
              + " of the market's names have no row in trade.notionals; check that the table is whole");
    }
    if (!findings.problems.isEmpty() && notionals.gross.isEmpty()) {
      return Optional.empty();
    }
    double base =
        children.isEmpty()
            ? notionals.gross.values().stream().mapToDouble(Double::doubleValue).sum()
            : addChildren(children);
    List<Json> tranches = json.get("tranches").items();
    tranches.forEach(
        item -> findings.attempt(() -> addTranche(item, base > 0 ? base : 1, tranches)));
    return findings.problems.isEmpty()
        ? findings.read(() -> json.check(trade::build))
        : Optional.empty();
  }

  /** On an index, a schedule's tenor is that of a series. */
  private void checkSeries() {
    Json dates = json.get("schedule");
    if (schedule instanceof DatedSchedule dated
        && dates.find("tenor").isPresent()
        && json.find("notionals").isEmpty()
        && json.find("cds").orElse(json).find("index").isPresent()) {
      dates
          .get("tenor")
          .check(
              () -> {
                Series.checkRolled(dates.get("tradeDate").date(), dated.maturity());
                return dated;
              });
    }
  }

  private void readBalances(Json given) {
    if (json.find("notionals").isEmpty()) {
      throw given.error(
          "balances run the notionals off, and the trade has none; give \"notionals\" too");
    }
    if (findings.problems.isEmpty()) {
      BalancesReader.read(given, names, today, notionals.holdings, findings);
    }
  }

  /** A date that has passed has ended it. */
  private void readReplenishment(Json given) {
    double years =
        given.isNumber()
            ? given.number()
            : Tenors.isTenor(given.text())
                ? Tenors.years(given.check(() -> Tenors.parse(given.text())))
                : Math.max(0, YearsColumn.years(given, given.date(), today));
    double[] ends = given.check(() -> schedule.timeline(today).times());
    if (years > ends[ends.length - 1] + 1e-9 && findings.problems.isEmpty()) {
      throw given.error("replenishment ends after the trade's maturity; give a time up to that");
    }
    given.check(
        () ->
            given.isNumber() || Tenors.isTenor(given.text())
                ? trade.replenishUntil(years)
                : trade.replenishUntil(given.date()));
  }

  private static Paydown paydown(Json given) {
    if (given.isObject()) {
      Json until = given.only("proRataUntilLoss").get("proRataUntilLoss");
      double share = RecoveryReader.share(until);
      if (until.isNumber() && share > PLAUSIBLE_TRIGGER) {
        throw until.error(
            Checks.show(share)
                + " could be a share or a percentage; write it with its sign, as in \"1.5%\"");
      }
      return until.check(() -> Paydown.proRataUntilLoss(share));
    }
    return switch (given.isText() ? Spelling.key(given.text()) : "") {
      case "sequential" -> Paydown.SEQUENTIAL;
      case "prorata" -> Paydown.PRO_RATA;
      default ->
          throw given.error(
              "unknown paydown; write \"sequential\", \"pro-rata\" or {\"proRataUntilLoss\": \"1.5%\"}");
    };
  }

  private void option(String key, Consumer<Json> reader) {
    json.find(key).ifPresent(given -> findings.attempt(() -> reader.accept(given)));
  }

  private static Stream<String> poolsOf(List<Json> children) {
    return children.stream()
        .flatMap(
            child ->
                Stream.concat(
                    child
                        .only("pool", "children", "attach", "detach", "short")
                        .find("pool")
                        .map(Json::text)
                        .stream(),
                    poolsOf(child.find("children").map(Json::items).orElse(List.of()))));
  }

  /** Without notionals there is one pool, which children may call what they like. */
  private void holdEveryName(List<Json> children) {
    String pool = poolsOf(children).findFirst().orElse("pool");
    if (json.find("index").filter(Json::isText).isEmpty()) {
      names.needAll(findings);
    } else if (!children.isEmpty()) {
      throw json.error("the trade has children but no notionals; give each pool's");
    }
    notionals.pools.add(pool, json);
    notionals.gross.put(pool, (double) Math.max(1, names.labels.size()));
    if (!children.isEmpty() && findings.problems.isEmpty()) {
      findings.attempt(
          () ->
              names.labels.all().forEach(name -> json.check(() -> trade.notional(pool, name, 1))));
    }
  }

  private double addChildren(List<Json> children) {
    double base = 0;
    for (Json item : children) {
      base +=
          findings
              .read(
                  () -> {
                    Held held = child(item, children);
                    item.check(() -> trade.child(held.child));
                    return held.longWidth;
                  })
              .orElse(0.0);
    }
    return base;
  }

  private Held child(Json item, List<Json> stack) {
    Optional<Json> inner = item.find("children");
    if (inner.isPresent() == item.find("pool").isPresent()) {
      throw item.error("give a child either a \"pool\" or \"children\" of its own");
    }
    Strikes strikes;
    Child child;
    if (inner.isPresent()) {
      List<Held> held =
          inner.get().items().stream().map(each -> child(each, inner.get().items())).toList();
      double base = held.stream().mapToDouble(Held::longWidth).sum();
      if (base == 0) {
        throw inner.get().error("hold at least one long child");
      }
      strikes = Strikes.read(item, base, stack);
      child =
          item.check(
              () ->
                  Child.of(
                      held.stream().map(Held::child).toList(), strikes.attach(), strikes.detach()));
    } else {
      String pool = notionals.pools.resolve(item.get("pool").text(), item.get("pool"));
      strikes = Strikes.read(item, notionals.gross.getOrDefault(pool, 1.0), stack);
      child = item.check(() -> Child.of(pool, strikes.attach(), strikes.detach()));
    }
    return item.find("short").map(Json::bool).orElse(false)
        ? new Held(child.heldShort(), 0)
        : new Held(child, strikes.width());
  }

  private void addTranche(Json item, double base, List<Json> stack) {
    item.only("attach", "detach", "nth", "couponBp", "upfrontPercent", "side", "name", "notional");
    Side side =
        item.find("side").map(given -> given.choice("side", Side.values())).orElse(Side.BUY);
    Optional<Double> coupon = item.find("couponBp").map(Json::number);
    Tranche whole = payoff(item, base, stack).withSide(side);
    Tranche tranche =
        item.find("notional")
            .map(
                given -> {
                  double notional = given.number();
                  return given.check(() -> whole.withNotional(notional));
                })
            .orElse(whole);
    Optional<Double> upfront = item.find("upfrontPercent").map(Json::number);
    Optional<String> name = item.find("name").map(Json::text);
    item.check(
        () -> {
          Tranche paying = coupon.map(tranche::withCouponBp).orElse(tranche);
          Tranche agreed = upfront.map(paying::withUpfrontPercent).orElse(paying);
          return trade.tranche(name.map(agreed::withName).orElse(agreed));
        });
  }

  private static Tranche payoff(Json item, double base, List<Json> stack) {
    if (item.find("nth").isEmpty()) {
      Strikes strikes = Strikes.read(item, base, stack);
      return Tranche.of(strikes.attach(), strikes.detach());
    }
    if (item.find("attach").isPresent() || item.find("detach").isPresent()) {
      throw item.error("give a tranche either \"nth\" or strikes");
    }
    int nth = item.get("nth").integer();
    return item.check(() -> Tranche.nthToDefault(nth));
  }
}
