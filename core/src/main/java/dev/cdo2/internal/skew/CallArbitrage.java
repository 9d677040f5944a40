package dev.cdo2.internal.skew;

import dev.cdo2.internal.payoff.Layer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The {@link Arbitrage} in a pool's calls. The tranches end at the pool's greatest loss, and one
 * more is added to reach it: all that lies above them must fit there.
 */
final class CallArbitrage {
  /** The pool's, when this was made. */
  final double greatest;

  private final List<Layer> slices;
  private final Arbitrage check;
  private final double[] losses;

  /**
   * What to look for: arbitrage in the pool of some label that moves one of some tranches past a
   * tolerance.
   */
  record Concern(String label, Predicate<Layer> isPriced, double tolerance) {}

  CallArbitrage(Concern concern, SinglePool pool, List<Layer> given) {
    greatest = pool.greatest;
    double top = given.stream().mapToDouble(Layer::detach).max().orElse(greatest);
    slices =
        Stream.concat(given.stream(), Stream.of(new Layer(0, 0, top, greatest, 1)))
            .filter(slice -> slice.attach() < greatest)
            .map(slice -> new Layer(0, 0, slice.attach(), Math.min(greatest, slice.detach()), 1))
            .toList();
    check =
        new Arbitrage(
            concern.label, slices, concern.isPriced, pool.gross, pool.times, concern.tolerance);
    losses = new double[pool.times.length * slices.size()];
  }

  /** That of a curve, from a date on. */
  static List<String> of(
      Concern concern, SinglePool pool, List<Layer> slices, PoolCurve curve, int firstDate) {
    CallArbitrage arbitrage = new CallArbitrage(concern, pool, slices);
    boolean[] dates = new boolean[pool.times.length];
    Arrays.fill(dates, firstDate, dates.length, true);
    IntStream.range(firstDate, dates.length)
        .forEach(
            date -> {
              Map<Double, Double> calls = new HashMap<>();
              arbitrage.set(
                  date,
                  strike -> calls.computeIfAbsent(strike, _ -> pool.call(strike, curve, date)));
            });
    return arbitrage.on(dates);
  }

  /** Takes one date's calls, by strike. */
  void set(int date, DoubleUnaryOperator call) {
    for (int i = 0; i < slices.size(); i++) {
      losses[date * slices.size() + i] =
          call.applyAsDouble(slices.get(i).attach()) - call.applyAsDouble(slices.get(i).detach());
    }
  }

  /** On some of the dates that have been set. */
  List<String> on(boolean[] dates) {
    return check.in(losses, dates);
  }
}
