package dev.cdo2.internal.pool;

import dev.cdo2.internal.lattice.Cells;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Flow;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Sectors;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.internal.spi.PoolLaw;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plain CDO's tranches given the factor, from the {@link SmallLaw} of its small names. The few
 * large ones are added to that exactly, on cells. Losses must not be marked down.
 */
public final class CumulantTranches implements ConditionalLoss, Differentiable, PoolLaw.Payoff {
  private static final int NODES = Panel.NODES;
  private static final int MOST_CELLS = 250;

  /** How much of the law is taken in. */
  public enum Order {
    /** Every name in a normal law. */
    NORMAL,
    /** The large names exactly, and the rest in a normal law. */
    WITH_LARGE_NAMES,
    /** The same with the rest's skewness. */
    SKEWED,
    /** The same with the next order, which has their kurtosis. */
    WHOLE
  }

  private final FactorModel model;
  private final List<Layer> slices;
  private final SmallSums sums;
  private final SmallLaw series;
  private final PartSums large;
  private final double[] ones =
      DoubleStream.generate(() -> 1).limit(4 * SmallSums.MOST_LARGE).toArray();
  private final double[] panel = new double[NODES];
  private final double[] ofLarge = new double[4 * NODES];

  private final Cells inReverse = new Cells();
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

  /** The tranche of the gradients. */
  private Layer chosen;

  /**
   * @param sectors the names' sectors, if they are to be integrated over; no name is then large
   */
  public CumulantTranches(
      EngineBackend on,
      ResolvedTrade payoff,
      FactorModel model,
      @Nullable Sectors sectors,
      Order order) {
    this.model = model;
    slices = payoff.poolSlices();
    chosen = slices.getFirst();

    large = on.partSums(model, SmallSums.MOST_LARGE);
    FactorModel first = model.loss.isTheSameOnEveryDate() ? model : model.ofLosses();
    double strike =
        order == Order.NORMAL || sectors != null ? Double.POSITIVE_INFINITY : payoff.lowestStrike();
    sums =
        first.shared(
            SmallSums.class,
            List.of(order == Order.NORMAL, sectors != null),
            () ->
                sectors == null
                    ? new SmallSums(
                        first, new int[][] {IntStream.range(0, model.names).toArray()}, strike)
                    : new SmallSums(
                        first.flat(model.state, sectors.within()).of(first.flow),
                        sectors.members(),
                        strike));
    int row =
        first.equals(model)
            ? 0
            : model.flow == Flow.PAID_DOWN ? NameCumulants.PAID : NameCumulants.PAID_BEFORE;
    int orders = order == Order.WHOLE ? 2 : order == Order.SKEWED ? 1 : 0;
    series =
        sectors == null
            ? new Edgeworth(sums, large, row, orders)
            : new SectorSeries(sums, large, row, orders, sectors);
  }

  @Override
  public void refresh() {
    sums.refresh();
    if (version == model.state.version()) {
      return;
    }
    version = model.state.version();
    certain = 0;
    greatest = 0;
    greatestOfLarge = 0;
    for (int name = 0; name < model.names; name++) {
      boolean defaulted = model.state.defaulted.get(name);
      certain += defaulted ? model.severity[name] : 0;
      greatest += defaulted ? 0 : model.greatestSeverity[name];
    }
    for (int i = 0; i < sums.largeCount; i++) {
      greatestOfLarge += model.greatestSeverity[sums.large[i]];
    }
    large.select(sums.large, sums.largeCount);
  }

  private void place(int date, double low, double high) {
    series.place(date, low, high);
    Arrays.fill(ofLarge, 0);
    cells = 0;
    if (sums.largeCount > 0) {
      Panel.place(low, high, panel);
      large.place(date, panel);
      large.addCumulants(ones, ofLarge);
    }
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    place(date, low, high);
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

  private boolean isBeyond(double room) {
    return room > 0 && room >= greatest * (1 - 1e-12);
  }

  /** Whether the large names can take the pool's loss across a strike. */
  private boolean needsLargeNames(double room, int node) {
    return sums.largeCount > 0
        && room >= series.least(node)
        && room <= series.most(node) + greatestOfLarge;
  }

  private double call(double room, int node) {
    double mean = series.mean(node) + ofLarge[node];
    if (room <= 0 || isBeyond(room)) {
      return room <= 0 ? mean - room : 0;
    }
    if (!needsLargeNames(room, node)) {
      return room > series.most(node) ? 0 : Math.max(0, mean - room + series.put(room, node));
    }
    addLargeNames();
    double put = 0;
    for (int k = 0; k < cells && k * unit < room; k++) {
      put +=
          Math.abs(law[k * NODES + node]) < 1e-14
              ? 0
              : law[k * NODES + node] * series.put(room - k * unit, node);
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
    double deviation = Double.MAX_VALUE;
    for (int node = 0; node < NODES; node++) {
      deviation = Math.min(deviation, series.deviation(node));
    }
    double highest = 0;
    for (int t = 0; t < slices.size(); t++) {
      double top = slices.get(t).detach() - certain;
      highest = Math.max(highest, isBeyond(top) ? slices.get(t).attach() - certain : top);
    }
    highest = Math.min(highest, greatestOfLarge);
    unit = Math.max(highest / MOST_CELLS, deviation / 2);
    cells = (int) (highest / unit) + 2 * sums.largeCount + 4;
    law = large.onCells(unit, cells);
  }

  @Override
  public boolean differentiate(int tranche) {
    chosen = slices.get(tranche);
    return sums.whole && (sums.largeCount == 0 || large.givesAdjoints());
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    place(date, low, high);
    for (int node = 0; node < NODES; node++) {
      series.finish(
          node,
          addPut(chosen.attach() - certain, node, weights[node])
              + addPut(chosen.detach() - certain, node, -weights[node]));
    }
    if (sums.largeCount > 0) {
      // A default today may recover nothing, so the cells go further than the names' losses do.
      double reach = 0;
      double deviation = Double.MAX_VALUE;
      for (int i = 0; i < sums.largeCount; i++) {
        reach = Math.max(reach, greatestOfLarge + model.severityAtZero(sums.large[i]));
      }
      for (int node = 0; node < NODES; node++) {
        deviation = Math.min(deviation, series.deviation(node));
      }
      inReverse.start(deviation / 2, reach, MOST_CELLS);
      for (int node = 0; node < NODES; node++) {
        inReverse.want(node, reach + 2 * sums.largeCount * inReverse.unit);
      }
      large.reverse(inReverse, this, weights, out.jumps());
    }
  }

  /**
   * A call is a put and a multiple of the mean. This adds the first to the series' sum, and returns
   * the second.
   */
  private double addPut(double room, int node, double weight) {
    if (isBeyond(room)) {
      return 0;
    }
    if (room > 0 && !needsLargeNames(room, node)) {
      series.addPut(room, node, weight);
    } else if (room > 0) {
      addLargeNames();
      for (int k = 0; k < cells && k * unit < room; k++) {
        if (Math.abs(law[k * NODES + node]) > 1e-14) {
          series.addPut(room - k * unit, node, weight * law[k * NODES + node]);
        }
      }
    }
    return weight;
  }

  /** The chosen tranche's mean over the small names, by what the large ones add. */
  @Override
  public double write(int node, double size, int count, double[] out) {
    for (int k = 0; k < count; k++) {
      out[k] =
          callOnSmallNames(chosen.attach(), k * size, node)
              - callOnSmallNames(chosen.detach(), k * size, node);
    }
    double none = out[0];
    for (int k = 0; k < count; k++) {
      out[k] -= none;
    }
    return 0;
  }

  private double callOnSmallNames(double strike, double added, int node) {
    double room = strike - certain - added;
    return series.mean(node) - room + (room > 0 ? series.put(room, node) : 0);
  }

  @Override
  public void finishDate(int date, Gradient out) {

    large.moveSlopesTo(out);
  }

  @Override
  public void finishGradient(Gradient out) {
    sums.passBack(large, out);
  }

  @Override
  public void close() {
    large.close();
  }
}
