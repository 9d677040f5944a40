package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveMarket;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Jumps to default: the P&amp;L of each default as a tick. An engine's own jumps stand in for the
 * tick where no mapping answers it. Names are positions in the market.
 */
public final class DefaultRisk {
  /**
   * The recoveries at which one small name is defaulted, for the value of any loss among names that
   * the same pools hold.
   */
  private static final double[] RECOVERIES = {0, 1.0 / 3, 2.0 / 3, 1};

  /** Another thread is worth its copy of the deal for so many ticks. */
  private static final int TICKS_A_THREAD = 40;

  private final Valuation valuation;
  private final ResolvedTrade payoff;
  private final Copies copies;
  private final @Nullable JumpSource quick;
  private final int[] firstAlike;
  private final Map<Tick, Estimate> known = new HashMap<>();
  private final IdentityHashMap<NameGroup, Optional<ByLoss>> byLoss = new IdentityHashMap<>();

  private record Tick(int name, double recovery) {}

  /** A name of some size, and its jumps at the {@link #RECOVERIES}. */
  private record ByLoss(double size, List<Estimate> jumps) {
    /** Lagrange's cubic. */
    double at(int tranche, double loss) {
      double sum = 0;
      for (int i = 0; i < RECOVERIES.length; i++) {
        double term = jumps.get(i).value()[tranche];
        for (int j = 0; j < RECOVERIES.length; j++) {
          term *= i == j ? 1 : (1 - loss / size - RECOVERIES[j]) / (RECOVERIES[i] - RECOVERIES[j]);
        }
        sum += term;
      }
      return sum;
    }
  }

  DefaultRisk(Valuation valuation, Copies copies, Supplier<JumpSource> engines) {
    this.valuation = valuation;
    this.copies = copies;
    payoff = valuation.payoff();
    quick = valuation.links.isMapped() ? null : engines.get();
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
        tick ->
            Objects.requireNonNullElseGet(
                quickly(tick), () -> ticked(copies.ticks(), Differences.Way.AFRESH, tick)));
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
            found.put(waiting.get(i), ticked(on, Differences.Way.AFRESH, waiting.get(i)));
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

  private static Estimate ticked(Differences on, Differences.Way way, Tick tick) {
    LiveQuotes quotes = on.copy.quotes();
    Shock shock = new Shock();
    shock.defaults = true;
    shock.recovery = tick.recovery - quotes.names[tick.name].recovery();
    return on.slope(
        way,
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
    if (quick == null) {
      return null;
    }
    int held = valuation.market().held[tick.name];
    if (held == LiveMarket.NOT_HELD) {
      return new Estimate(new double[payoff.tranches], new double[payoff.tranches]);
    }
    boolean atZero = tick.recovery != valuation.quotes().names[tick.name].recovery();
    Estimate found = quick.jump(held, atZero);
    return found != null || !atZero || !payoff.isSmall(held)
        ? found
        : withLostRecovery(held, quick.jump(held, false));
  }

  /**
   * A small name's jump with no recovery is its jump with one, plus the value of that much more
   * loss.
   */
  private @Nullable Estimate withLostRecovery(int held, @Nullable Estimate own) {
    ByLoss curve =
        own == null
            ? null
            : byLoss.computeIfAbsent(payoff.groupOf(held), this::byLoss).orElse(null);
    if (own == null || curve == null) {
      return null;
    }
    double loss = valuation.market().state.loss[held];
    return new Estimate(
        IntStream.range(0, payoff.tranches)
            .mapToDouble(t -> own.value()[t] + curve.at(t, payoff.size[held]) - curve.at(t, loss))
            .toArray(),
        own.standardError());
  }

  private Optional<ByLoss> byLoss(NameGroup group) {
    List<Integer> small =
        IntStream.range(group.from, group.to)
            .filter(
                name ->
                    payoff.isSmall(name)
                        && !valuation.market().state.defaulted.get(name)
                        && firstAlike[name] == name)
            .boxed()
            .toList();
    return small.stream()
        .filter(_ -> small.size() > 10 * RECOVERIES.length)
        .max(Comparator.comparingDouble(name -> payoff.size[name]))
        .map(
            name ->
                new ByLoss(
                    payoff.size[name],
                    Arrays.stream(RECOVERIES)
                        .mapToObj(
                            recovery ->
                                ticked(
                                    copies.ticks(),
                                    Differences.Way.REPEATED,
                                    new Tick(payoff.marketIndex[name], recovery)))
                        .toList()));
  }
}
