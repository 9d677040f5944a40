package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Layer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Looks for the latest arbitrage of each kind in tranches of one pool. It allocates only when it
 * finds something new.
 */
public final class Arbitrage {
  /** A breach below this share of a tranche's width is the factor integral's error. */
  private static final double NOISE = 1e-5;

  private static final int NONE = -1;

  private final String pool;
  private final List<Layer> tranches;
  private final double gross;
  private final double[] times;

  /** The tranches from junior to senior. */
  private final int[] order;

  /** By kind: {@code date * tranches + position in the order}. */
  private final int[] found = {NONE, NONE, NONE};

  private final List<Finding> known = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Finding(int[] found, List<Warning> messages) {}

  /** The pool's label may be empty. */
  public Arbitrage(String pool, List<Layer> tranches, double gross, double[] times) {
    this.pool = pool.isEmpty() ? "" : " of pool \"" + pool + "\"";
    this.tranches = tranches;
    this.gross = gross;
    this.times = times;
    order =
        IntStream.range(0, tranches.size())
            .boxed()
            .filter(t -> tranches.get(t).width() > 0)
            .sorted(
                Comparator.comparingDouble((Integer t) -> tranches.get(t).attach())
                    .thenComparingDouble(t -> tranches.get(t).detach()))
            .mapToInt(t -> t)
            .toArray();
  }

  /** The arbitrage in expected losses at {@code date * tranches + tranche}. */
  public List<Warning> in(double[] losses) {
    boolean[] dates = new boolean[times.length];
    Arrays.fill(dates, true);
    return in(losses, dates);
  }

  /** The same on some of the dates. */
  public List<Warning> in(double[] losses, boolean[] dates) {
    Arrays.fill(found, NONE);
    for (int date = 0, before = NONE; date < times.length; date++) {
      for (int position = 0; position < order.length && dates[date]; position++) {
        for (int kind = 0; kind < found.length; kind++) {
          found[kind] =
              breach(kind, date, before, position, losses) > NOISE
                  ? date * order.length + position
                  : found[kind];
        }
      }
      before = dates[date] ? date : before;
    }
    for (int i = 0; i < known.size(); i++) {
      if (Arrays.equals(known.get(i).found, found)) {
        return known.get(i).messages;
      }
    }
    List<Warning> messages =
        IntStream.range(0, found.length)
            .filter(kind -> found[kind] != NONE)
            .mapToObj(
                kind ->
                    new Warning(
                        Warning.Kind.ARBITRAGE,
                        describe(kind, found[kind] / order.length, found[kind] % order.length)))
            .toList();
    known.add(new Finding(found.clone(), messages));
    return messages;
  }

  private double breach(int kind, int date, int before, int position, double[] losses) {
    double loss = share(date, position, losses);
    return switch (kind) {
      case 0 -> Math.max(-loss, loss - 1);
      case 1 -> before != NONE && loss >= 0 ? share(before, position, losses) - loss : 0;
      default ->
          position > 0
                  && tranche(position).detach() >= tranche(position - 1).detach()
                  && share(date, position - 1, losses) >= 0
              ? loss - share(date, position - 1, losses)
              : 0;
    };
  }

  private double share(int date, int position, double[] losses) {
    return losses[date * tranches.size() + order[position]] / tranche(position).width();
  }

  private Layer tranche(int position) {
    return tranches.get(order[position]);
  }

  private String describe(int kind, int date, int position) {
    String fault =
        switch (kind) {
          case 0 -> "is negative or beyond its width";
          case 1 -> "is lower than on the date before";
          default ->
              "is a larger share than that of the junior "
                  + label(position - 1)
                  + ", which is a negative density";
        };
    return String.format(
        Locale.ROOT,
        "arbitrage in the base correlations: at %.2f years the expected loss of %s%s %s; %s",
        times[date],
        label(position),
        pool,
        fault,
        date == times.length - 1
            ? "flatten the skew there before trusting a price at those strikes"
            : "the price feels an early date only through discounting and premium");
  }

  private String label(int position) {
    return percent(tranche(position).attach()) + "-" + percent(tranche(position).detach()) + "%";
  }

  private String percent(double strike) {
    return Checks.show(Math.rint(1e4 * strike / gross) / 100);
  }
}
