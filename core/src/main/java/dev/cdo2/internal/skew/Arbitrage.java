package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Layer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Looks for the worst arbitrage of each kind in tranches of one pool, and reports it if taking it
 * out would move a spread by more than the tolerance. It allocates only when it finds something
 * new.
 */
public final class Arbitrage {
  /** A spread below this counts as this large. */
  private static final double SMALL_SPREAD = 1e-4;

  /**
   * A loss before maturity moves a spread through the premium, and through discounting at up to
   * about this rate.
   */
  private static final double RATE = 0.08;

  private static final int NONE = -1;

  private final String pool;
  private final List<Layer> tranches;
  private final boolean[] priced;
  private final double gross;
  private final double[] times;
  private final double tolerance;

  /** The tranches from junior to senior. */
  private final int[] order;

  /** By kind: {@code date * tranches + position in the order}. */
  private final int[] found = {NONE, NONE, NONE};

  private final List<Finding> known = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Finding(int[] found, List<String> messages) {}

  /** The pool's label may be empty. Only the spreads of the tranches that are priced count. */
  public Arbitrage(
      String pool,
      List<Layer> tranches,
      Predicate<Layer> isPriced,
      double gross,
      double[] times,
      double tolerance) {
    this.pool = pool.isEmpty() ? "" : " of pool \"" + pool + "\"";
    this.tranches = tranches;
    this.gross = gross;
    this.times = times;
    this.tolerance = tolerance;
    order =
        IntStream.range(0, tranches.size())
            .boxed()
            .filter(t -> tranches.get(t).width() > 0)
            .sorted(
                Comparator.comparingDouble((Integer t) -> tranches.get(t).attach())
                    .thenComparingDouble(t -> tranches.get(t).detach()))
            .mapToInt(t -> t)
            .toArray();
    priced = new boolean[order.length];
    for (int position = 0; position < order.length; position++) {
      priced[position] = isPriced.test(tranche(position));
    }
  }

  /**
   * The arbitrage in expected losses at {@code date * tranches + tranche}, on some of the dates.
   */
  public List<String> in(double[] losses, boolean[] dates) {
    for (int kind = 0; kind < found.length; kind++) {
      found[kind] = worst(kind, losses, dates);
    }
    for (int i = 0; i < known.size(); i++) {
      if (Arrays.equals(known.get(i).found, found)) {
        return known.get(i).messages;
      }
    }
    List<String> messages =
        IntStream.range(0, found.length)
            .filter(kind -> found[kind] != NONE)
            .mapToObj(
                kind ->
                    Warning.ARBITRAGE.of(
                        describe(kind, found[kind] / order.length, found[kind] % order.length)))
            .toList();
    known.add(new Finding(found.clone(), messages));
    return messages;
  }

  /** The tranche whose breaches of one kind move a spread most, on the last date that has one. */
  private int worst(int kind, double[] losses, boolean[] dates) {
    int last = times.length - 1;
    int worst = NONE;
    double most = tolerance;
    for (int position = 0; position < order.length; position++) {
      double atMaturity = 0;
      double before = 0;
      int latest = NONE;
      for (int date = 0, earlier = NONE;
          date <= last;
          earlier = dates[date] ? date : earlier, date++) {
        double breach = dates[date] ? breach(kind, date, earlier, position, losses) : 0;
        if (breach > 0) {
          latest = date;
          // A fall is mended on the date before it.
          atMaturity += date == last && kind != 1 ? breach : 0;
          before +=
              date == last && kind != 1
                  ? 0
                  : breach * (times[date] - (earlier == NONE ? 0 : times[earlier])) / times[last];
        }
      }
      double effect =
          latest == NONE
              ? 0
              : Math.max(
                  effect(position, atMaturity, before, losses),
                  kind == 2 ? effect(position - 1, atMaturity, before, losses) : 0);
      if (effect > most) {
        most = effect;
        worst = latest * order.length + position;
      }
    }
    return worst;
  }

  /**
   * The share of a tranche's spread that some money at maturity is, with some on average before
   * that.
   */
  private double effect(int position, double atMaturity, double before, double[] losses) {
    double years = times[times.length - 1];
    double lost =
        Math.max(Math.abs(share(times.length - 1, position, losses)), SMALL_SPREAD * years);
    return priced[position]
        ? (atMaturity / lost + before * (RATE * years / lost + 1 / Math.max(0.01, 1 - lost / 2)))
            / tranche(position).width()
        : 0;
  }

  /** The money by which a tranche's loss must move to be rid of it. */
  private double breach(int kind, int date, int before, int position, double[] losses) {
    double loss = share(date, position, losses);
    double width = tranche(position).width();
    return switch (kind) {
      case 0 -> width * Math.max(-loss, loss - 1);
      case 1 -> before != NONE && loss >= 0 ? width * (share(before, position, losses) - loss) : 0;
      default ->
          position > 0
                  && tranche(position).detach() >= tranche(position - 1).detach()
                  && share(date, position - 1, losses) >= 0
              ? (loss - share(date, position - 1, losses))
                  / (1 / width + 1 / tranche(position - 1).width())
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
        "arbitrage in the base correlations: at %.2f years the expected loss of %s%s %s; flatten the skew there before trusting a price at those strikes",
        times[date],
        label(position),
        pool,
        fault);
  }

  private String label(int position) {
    return percent(tranche(position).attach()) + "-" + percent(tranche(position).detach()) + "%";
  }

  private String percent(double strike) {
    return Checks.show(Math.rint(1e4 * strike / gross) / 100);
  }
}
