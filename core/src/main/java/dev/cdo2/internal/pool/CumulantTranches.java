package dev.cdo2.internal.pool;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PartSums;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A plain CDO's tranches given the factor, from Edgeworth's series in the first four cumulants of
 * the pool's loss. The few names that carry much of its variance are kept out of that, and added
 * exactly on cells. Losses must not be marked down.
 */
public final class CumulantTranches implements ConditionalLoss {
  private static final int NODES = Panel.NODES;

  /**
   * A name is large if its squared loss is this share of the sum of those of the names that are
   * not.
   */
  private static final double LARGE = 0.01;

  private static final int MOST_LARGE = 100;
  private static final int MOST_CELLS = 250;

  /** So many deviations from the mean, a call is a line. */
  private static final double FAR = 9;

  /** How much of the law is taken in. */
  public enum Order {
    /** Every name in a normal law. */
    NORMAL,
    /** The large names exactly, and the rest in a normal law. */
    WITH_LARGE_NAMES,
    /** The same with the rest's skewness and kurtosis. */
    WHOLE
  }

  private final Order order;
  private final FactorModel model;

  private final List<Layer> slices;

  /**
   * One name for each run of small ones that differ only in size, with the sums of the first four
   * powers of their sizes over its own.
   */
  private final int[] smallNames;

  private final PartSums small;

  private final double[] powers;
  private final int[] largeNames = new int[MOST_LARGE];
  private int largeCount;
  private final PartSums large;
  private final double[] ones = DoubleStream.generate(() -> 1).limit(4 * MOST_LARGE).toArray();

  private final double[] panel = new double[NODES];
  private final double[] cumulants = new double[4 * NODES];
  private final double[] ofLarge = new double[4 * NODES];
  private long version = -1;

  /**
   * The loss of the names that have defaulted; the most that the others can add, and the large ones
   * among them.
   */
  private double certain;

  private double greatest;
  private double greatestOfLarge;

  /** The law of the large names on the row in hand. */
  private double[] law = ones;

  private int cells;
  private double unit;

  public CumulantTranches(EngineBackend on, ResolvedTrade payoff, FactorModel model, Order order) {
    this.order = order;
    this.model = model;
    slices = payoff.poolSlices();
    smallNames = new int[model.names];
    small = on.partSums(model, model.names);
    powers = new double[4 * model.names];
    large = on.partSums(model, MOST_LARGE);
  }

  @Override
  public void refresh() {
    if (version == model.state.version()) {
      return;
    }
    version = model.state.version();
    double limit = order == Order.NORMAL ? Double.MAX_VALUE : largeFrom();
    certain = 0;
    greatest = 0;
    greatestOfLarge = 0;
    int runs = 0;
    largeCount = 0;
    for (int name = 0; name < model.names; name++) {
      double most = most(name);
      certain += model.state.defaulted.get(name) ? model.severity[name] : 0;
      greatest += most;
      if (most > limit) {
        largeNames[largeCount++] = name;
        greatestOfLarge += most;
      } else if (most > 0) {
        if (runs == 0 || !model.loss.areAlike(smallNames[runs - 1], name)) {
          Arrays.fill(powers, 4 * runs, 4 * runs + 4, 0);
          smallNames[runs++] = name;
        }
        double ratio = most / most(smallNames[runs - 1]);
        double power = ratio;
        for (int at = 4 * runs - 4; at < 4 * runs; at++, power *= ratio) {
          powers[at] += power;
        }
      }
    }
    small.select(smallNames, runs);
    large.select(largeNames, largeCount);
  }

  private double most(int name) {
    return model.state.defaulted.get(name) ? 0 : model.greatestSeverity[name];
  }

  /** The loss above which a name is large. Taking some out can make others so. */
  private double largeFrom() {
    double limit = Double.MAX_VALUE;
    double before = limit;
    for (int round = 0; round < 4; round++) {
      double squares = 0;
      int count = 0;
      for (int name = 0; name < model.names; name++) {
        squares += most(name) > limit ? 0 : most(name) * most(name);
        count += most(name) > limit ? 1 : 0;
      }
      if (count > MOST_LARGE) {
        break;
      }
      before = limit;
      limit = Math.sqrt(LARGE * squares);
    }
    return before;
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    small.place(date, panel);
    large.place(date, panel);
    Arrays.fill(cumulants, 0);
    Arrays.fill(ofLarge, 0);
    small.addCumulants(powers, cumulants);
    large.addCumulants(ones, ofLarge);
    cells = 0;
    for (int node = 0; node < NODES; node++) {
      double strike = Double.NaN;
      double call = 0;
      for (int t = 0; t < slices.size(); t++) {
        double below =
            slices.get(t).attach() == strike ? call : call(slices.get(t).attach() - certain, node);
        strike = slices.get(t).detach();
        call = call(strike - certain, node);
        out[t * NODES + node] = below - call;
      }
    }
  }

  private double call(double room, int node) {
    double mean = cumulants[node] + ofLarge[node];
    if (room <= 0 || room >= greatest * (1 - 1e-12)) {
      return room <= 0 ? mean - room : 0;
    }
    double reach = FAR * Math.sqrt(Math.max(0, cumulants[NODES + node]));
    if (largeCount == 0
        || room < cumulants[node] - reach
        || room > cumulants[node] + reach + greatestOfLarge) {
      return Math.max(
          0, mean - room + (room > cumulants[node] + reach ? room - mean : put(room, node)));
    }
    addLargeNames();
    double put = 0;
    for (int k = 0; k < cells && k * unit < room; k++) {
      put +=
          Math.abs(law[k * NODES + node]) < 1e-14
              ? 0
              : law[k * NODES + node] * put(room - k * unit, node);
    }
    return Math.max(0, mean - room + put);
  }

  /**
   * The small names' law is smooth on the scale of its deviation, so cells need be no finer than
   * half that.
   */
  private void addLargeNames() {
    if (cells > 0) {
      return;
    }
    double variance = Double.MAX_VALUE;
    for (int node = 0; node < NODES; node++) {
      variance = Math.min(variance, Math.max(0, cumulants[NODES + node]));
    }
    double highest = 0;
    for (int t = 0; t < slices.size(); t++) {
      double top = slices.get(t).detach() - certain;
      highest =
          Math.max(highest, top < greatest * (1 - 1e-12) ? top : slices.get(t).attach() - certain);
    }
    highest = Math.min(highest, greatestOfLarge);
    unit = Math.max(highest / MOST_CELLS, Math.sqrt(variance) / 2);
    cells = (int) (highest / unit) + 2 * largeCount + 4;
    law = large.onCells(unit, cells);
  }

  /** E[(strike - L)+] for the small names' loss, which is never negative. */
  private double put(double strike, int node) {
    double gap = strike - cumulants[node];
    double variance = Math.max(1e-200, cumulants[NODES + node]);
    double deviation = Math.sqrt(variance);
    double z = gap / deviation;
    if (Math.abs(z) > FAR) {
      return Math.max(0, gap);
    }
    double skewness = cumulants[2 * NODES + node] / variance / deviation;
    double kurtosis = cumulants[3 * NODES + node] / variance / variance;
    double series =
        order != Order.WHOLE
            ? 0
            : skewness * z / 6
                + kurtosis * (z * z - 1) / 24
                + skewness * skewness * (z * z * (z * z - 6) + 3) / 72;
    double put = gap * Normal.cdf(z) + deviation * Normal.density(z) * (1 + series);
    return order == Order.NORMAL ? put : Math.clamp(put, Math.max(0, gap), Math.max(gap, strike));
  }

  @Override
  public void close() {
    small.close();
    large.close();
  }
}
