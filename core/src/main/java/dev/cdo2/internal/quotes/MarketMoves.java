package dev.cdo2.internal.quotes;

import dev.cdo2.market.Market;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Moves every curve a little, differently each round and without allocating: a market for warming
 * up and for benchmarks. Curves only ever move down from where they started, so they stay valid.
 */
public final class MarketMoves {
  private static final int FACTORS = 1021;

  private final double[][] base;
  private final double[][] moved;
  private final int[] stream;
  private final double[] factors;
  private int round;

  /**
   * Prepares moves of up to a share of each quote.
   *
   * @param apart whether names that share a curve move apart, as opposed to moving as one
   */
  public MarketMoves(double[][] quotes, double share, boolean apart) {
    base = quotes;
    moved = Arrays.stream(quotes).map(double[]::clone).toArray(double[][]::new);
    Map<double[], Integer> curves = new TreeMap<>(Arrays::compare);
    stream =
        IntStream.range(0, quotes.length)
            .map(name -> apart ? name : curves.computeIfAbsent(quotes[name], _ -> name))
            .toArray();
    factors = new SplittableRandom(1).doubles(FACTORS, 1 - share, 1).toArray();
  }

  /** Moves of up to 2% from a market's curves. */
  public static MarketMoves of(Market market, boolean apart) {
    return new MarketMoves(
        market.credits().stream().map(credit -> credit.curve().quotes()).toArray(double[][]::new),
        0.02,
        apart);
  }

  public int names() {
    return base.length;
  }

  /** Starts the next round. */
  public void advance() {
    round = (round + 1) % FACTORS;
  }

  /** A name's quotes in this round, in an array that the next call for the name overwrites. */
  public double[] quotes(int name) {
    double factor = factors[(stream[name] * 37 + round) % FACTORS];
    double[] quotes = moved[name];
    for (int i = 0; i < quotes.length; i++) {
      quotes[i] = base[name][i] * factor;
    }
    return quotes;
  }
}
