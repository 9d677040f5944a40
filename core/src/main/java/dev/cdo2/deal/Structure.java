package dev.cdo2.deal;

import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A trade's payoff as numbers: names feed pools, layers slice sums of losses into later sums, and
 * the parent tranches slice the last sum. Shared and never written after it is compiled.
 *
 * <p>Names are ordered by {@link Holding}, and within one so that alike names are neighbours.
 */
public final class Structure {
  public final int names;
  public final int pools;

  /** The count of sums: the pools, then one for each nested child, then the top. */
  public final int sums;

  /** For each name, its position in the market. */
  public final int[] marketIndex;

  /** For each name, its largest absolute notional in any pool. */
  public final double[] size;

  public final Holding[] holdings;
  public final List<String> poolLabels;

  /** Ordered so that a sum is complete before it is sliced. */
  public final Layer[] layers;

  /** What 100% means for a parent tranche. */
  public final double base;

  /** What cross-subordination adds to the top sum before the parent feels any loss. */
  public final double cushion;

  public final int tranches;

  /** The parent tranches' strikes on the top sum: the agreed ones plus the cushion. */
  public final double[] attach;

  public final double[] width;

  Structure(Holdings held, Layers cut, double[] attach, double[] width) {
    this.names = held.size.length;
    this.pools = held.poolLabels.size();
    this.sums = cut.sums();
    this.marketIndex = held.marketIndex;
    this.size = held.size;
    this.holdings = held.holdings;
    this.poolLabels = held.poolLabels;
    this.layers = cut.layers();
    this.base = cut.base();
    this.cushion = cut.cushion();
    this.tranches = attach.length;
    this.attach = attach;
    this.width = width;
  }

  /** Compiles a trade; what deserves a second look is added to the warnings. */
  public static Structure compile(Trade trade, Market market, List<String> warnings) {
    Holdings held = new Holdings(trade, market, warnings);
    Layers cut = new Layers(trade, held, warnings);
    double[] attach = new double[trade.tranches().size()];
    double[] width = new double[attach.length];
    for (int t = 0; t < attach.length; t++) {
      Tranche tranche = trade.tranches().get(t);
      width[t] =
          Layers.width(
              "tranche " + (t + 1), tranche.attach(), tranche.detach(), cut.base(), warnings);
      attach[t] = tranche.attach().amount(cut.base()) + cut.cushion();
    }
    return new Structure(held, cut, attach, width);
  }

  /** Whether some child holds other children. */
  public boolean isNested() {
    return sums > pools + 1;
  }

  /** Whether a default can lower the parent's loss. */
  public boolean hasShorts() {
    return Arrays.stream(layers).anyMatch(layer -> layer.weight() < 0)
        || Arrays.stream(holdings)
            .flatMapToDouble(h -> Arrays.stream(h.shares))
            .anyMatch(share -> share < 0);
  }

  /** The least that the top sum can be: every short child used up and no long one touched. */
  public double lowestLoss() {
    return topLayers().mapToDouble(layer -> Math.min(0, layer.weight()) * layer.width()).sum();
  }

  /** The most that the top sum can be. */
  public double highestLoss() {
    return topLayers().mapToDouble(layer -> Math.max(0, layer.weight()) * layer.width()).sum();
  }

  private Stream<Layer> topLayers() {
    return Arrays.stream(layers).filter(layer -> layer.target() == sums - 1);
  }

  /** Fills in the sums past the pools, from the pools' losses, and returns the top one. */
  public double topLoss(double[] sum) {
    Arrays.fill(sum, pools, sums, 0);
    for (Layer layer : layers) {
      sum[layer.target()] +=
          layer.weight() * Math.clamp(sum[layer.source()] - layer.attach(), 0, layer.width());
    }
    return sum[sums - 1];
  }

  /** A parent tranche's loss for a given top sum. */
  public double trancheLoss(int tranche, double top) {
    return Math.clamp(top - attach[tranche], 0, width[tranche]);
  }
}
