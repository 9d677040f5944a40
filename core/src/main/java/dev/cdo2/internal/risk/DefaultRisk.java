package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Jumps to default: the P&amp;L of each default as a tick. An engine's own jumps stand in for the
 * tick where no mapping answers it, and otherwise a {@link JumpFit} does for small names. Names are
 * positions in the market.
 */
public final class DefaultRisk {
  /** A fit pays for more than so many ticks. */
  private static final int WORTH_A_FIT = 60;

  /** Another thread is worth its copy of the deal for so many ticks. */
  private static final int TICKS_A_THREAD = 40;

  private final Valuation valuation;
  private final ResolvedTrade payoff;
  private final Copies copies;
  private final JumpSource quick;
  private final int[] firstAlike;
  private final Map<Tick, Estimate> known = new HashMap<>();
  private final TradeRisk risk;
  private final Map<Tick, Estimate> fitted = new HashMap<>();
  private boolean hasFitted;

  private record Tick(int name, double recovery) {}

  DefaultRisk(TradeRisk risk, Copies copies, JumpSource engines) {
    this.risk = risk;
    valuation = risk.valuation;
    this.copies = copies;
    payoff = valuation.payoff();
    quick = engines;
    firstAlike = Alike.firsts(valuation);
  }

  private Tick tick(int name, boolean atZero) {
    int held = valuation.market().held[name];
    return new Tick(
        valuation.links.isMapped() || held == LiveMarket.NOT_HELD
            ? name
            : payoff.marketIndex[firstAlike[held]],
        atZero && payoff.fixedRecovery.isEmpty() ? 0 : valuation.quotes().names[name].recovery());
  }

  /** Of a name that is alive, and that the trade holds or reads through an index. */
  public Estimate of(int name, boolean atZero) {
    return known.computeIfAbsent(
        tick(name, atZero),
        tick -> Objects.requireNonNullElseGet(quickly(tick), () -> ticked(copies.ticks(), tick)));
  }

  /** Whether a name's jump at its own recovery takes a price. */
  public boolean reprices(int name) {
    return quickly(tick(name, false)) == null;
  }

  /**
   * Works out both jumps of some names, on the deal's threads, and runs something after each tick.
   */
  public void prepare(int[] names, DoubleConsumer progress) {
    List<Tick> waiting =
        Arrays.stream(names)
            .boxed()
            .flatMap(name -> Stream.of(tick(name, false), tick(name, true)))
            .distinct()
            .filter(tick -> known.computeIfAbsent(tick, this::quickly) == null)
            .toList();
    int threads = Math.clamp(waiting.size() / TICKS_A_THREAD, 1, valuation.settings().threads());
    AtomicInteger next = new AtomicInteger();
    Function<Differences, Map<Tick, Estimate>> work =
        on -> {
          Map<Tick, Estimate> found = new HashMap<>();
          for (int i = next.getAndIncrement(); i < waiting.size(); i = next.getAndIncrement()) {
            found.put(waiting.get(i), ticked(on, waiting.get(i)));
            progress.accept((i + 1.0) / waiting.size());
          }
          return found;
        };
    Workers.map(
            waiting.isEmpty() ? 0 : threads,
            threads,
            _ -> {
              if (threads == 1) {
                return work.apply(copies.ticks());
              }
              try (Differences own = copies.forOneThread()) {
                return work.apply(own);
              }
            })
        .forEach(known::putAll);
  }

  private static Estimate ticked(Differences on, Tick tick) {
    LiveQuotes quotes = on.copy.quotes();
    Shock shock = new Shock();
    shock.defaults = true;
    shock.recovery = tick.recovery - quotes.names[tick.name].recovery();
    return on.slope(
        Differences.Way.AFRESH,
        size -> {
          if (size > 0) {
            quotes.scenario.shockAlone(tick.name, shock, shock);
          } else {
            quotes.scenario.move(tick.name, new Shock());
          }
        },
        0,
        1);
  }

  private @Nullable Estimate quickly(Tick tick) {
    Estimate found = byTheEngine(tick);
    if (found == null && !hasFitted) {
      hasFitted = true;
      fit();
    }
    return found == null ? fitted.get(tick) : found;
  }

  private @Nullable Estimate byTheEngine(Tick tick) {
    int held = valuation.market().held[tick.name];
    return held == LiveMarket.NOT_HELD && !valuation.links.isMapped()
        ? new Estimate(new double[payoff.tranches], new double[payoff.tranches])
        : quick.jump(held, tick.recovery != valuation.quotes().names[tick.name].recovery());
  }

  /**
   * Fits the ticks of each kind of small name that the engine leaves, if it has the slopes for
   * that.
   */
  private void fit() {
    if (!IntStream.range(0, payoff.tranches).allMatch(risk::hasAdjoints)) {
      return;
    }
    SmallNames small = new SmallNames(risk);
    risk.namesRead().stream()
        .filter(name -> !valuation.quotes().names[name].isDefaulted())
        .boxed()
        .flatMap(name -> Stream.of(tick(name, false), tick(name, true)))
        .distinct()
        .filter(tick -> byTheEngine(tick) == null)
        .collect(
            Collectors.groupingBy(
                tick -> small.kind(tick.name), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (kind, ticks) -> {
              if (!kind.isEmpty() && ticks.size() > WORTH_A_FIT) {
                fit(small, ticks);
              }
            });
  }

  private void fit(SmallNames small, List<Tick> ticks) {
    Estimate[] ticked = new Estimate[ticks.size()];
    List<Optional<Estimate>> own =
        ticks.stream()
            .map(tick -> Optional.ofNullable(byTheEngine(tick(tick.name, false))))
            .toList();
    boolean hasOwn = own.stream().allMatch(Optional::isPresent);
    double[][] jumps = new double[ticks.size()][payoff.tranches];
    for (int t = 0; t < payoff.tranches; t++) {
      int tranche = t;
      Optional<double[]> found =
          JumpFit.of(
              IntStream.range(0, ticks.size())
                  .mapToObj(
                      i ->
                          small.features(
                              tranche,
                              ticks.get(i).name,
                              ticks.get(i).recovery,
                              hasOwn ? own.get(i).orElseThrow().value()[tranche] : 0))
                  .toArray(double[][]::new),
              i -> {
                ticked[i] =
                    Objects.requireNonNullElseGet(
                        ticked[i], () -> ticked(copies.ticks(), ticks.get(i)));
                return ticked[i].value()[tranche];
              },
              i -> ticked[i] != null);
      if (found.isEmpty()) {
        return;
      }
      IntStream.range(0, jumps.length).forEach(i -> jumps[i][tranche] = found.get()[i]);
    }
    IntStream.range(0, jumps.length)
        .forEach(
            i -> fitted.put(ticks.get(i), new Estimate(jumps[i], new double[payoff.tranches])));
  }
}
