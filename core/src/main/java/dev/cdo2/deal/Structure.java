package dev.cdo2.deal;

import dev.cdo2.input.Checks;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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

  /** Each pool's gross long notional. */
  public final double[] gross;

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

  /** For a basket, which default each tranche pays; otherwise empty. */
  public final int[] nth;

  /** Whether this is a structure seen from the top, whose losses are what defaults recover. */
  public final boolean mirrored;

  private Structure(Trade trade, Holdings held, List<String> warnings, boolean mirrored) {
    Layers cut = new Layers(trade, held, warnings);
    this.mirrored = mirrored;
    names = held.size.length;
    pools = held.poolLabels.size();
    sums = cut.sums();
    marketIndex = held.marketIndex;
    size = held.size;
    holdings = held.holdings;
    poolLabels = held.poolLabels;
    gross = held.gross;
    layers = mirrored ? cut.mirroredLayers() : cut.layers();
    nth = trade.tranches().stream().flatMapToInt(tranche -> tranche.nth().stream()).toArray();
    base = nth.length > 0 ? cut.base() / names : cut.base();
    cushion = cut.cushion();
    tranches = trade.tranches().size();
    attach = new double[tranches];
    width = new double[tranches];
    for (int t = 0; t < tranches; t++) {
      Tranche tranche = trade.tranches().get(t);
      width[t] =
          Layers.width("tranche " + (t + 1), tranche.attach(), tranche.detach(), base, warnings);
      attach[t] =
          mirrored
              ? Math.max(0, base - tranche.detach().amount(base))
              : tranche.attach().amount(base) + cushion;
    }
    if ((nth.length > 0 || trade.recoveryWritesDown()) && (hasShorts() || cushion > 0)) {
      throw Checks.invalid(
          "baskets and recoveryWritesDown are not defined with shorts or cross-subordination; remove one of the two");
    }
    if (trade.recoveryWritesDown()
        && (cut.overshoots()
            || trade.tranches().stream()
                .anyMatch(tranche -> Layers.overshoots(tranche.detach().amount(base), base)))) {
      throw Checks.invalid(
          "with recoveryWritesDown no tranche may detach beyond what lies beneath it; lower its detach to 100%%");
    }
    if (Arrays.stream(nth).anyMatch(n -> n > names)) {
      throw Checks.invalid("the basket has only %d names; use an nth up to that", names);
    }
  }

  /** Tranches, in money, of one pool that holds every name of a portfolio long. */
  public Structure(double[] size, double[] attach, double[] width) {
    this.size = size;
    this.attach = attach;
    this.width = width;
    names = size.length;
    pools = 1;
    sums = 2;
    marketIndex = IntStream.range(0, names).toArray();
    holdings = new Holding[] {new Holding(0, names, new int[1], new double[] {1})};
    poolLabels = List.of("pool");
    base = Arrays.stream(size).sum();
    gross = new double[] {base};
    layers = new Layer[] {new Layer(0, 1, 0, base, 1)};
    cushion = 0;
    tranches = attach.length;
    nth = new int[0];
    mirrored = false;
  }

  /** Compiles a trade; what deserves a second look is added to the warnings. */
  public static Structure compile(Trade trade, Market market, List<String> warnings) {
    return new Structure(trade, new Holdings(trade, market, warnings), warnings, false);
  }

  /** Compiles the structure whose losses are the trade's write-downs from the top. */
  public static Structure mirror(Trade trade, Market market) {
    return new Structure(
        trade, new Holdings(trade, market, new ArrayList<>()), new ArrayList<>(), true);
  }

  public boolean isBasket() {
    return nth.length > 0;
  }

  /** Whether every parent tranche is a tranche of one pool of long names. */
  public boolean isPlain() {
    return layers.length == 1 && !hasShorts() && !isBasket();
  }

  /** For a plain structure, the pool loss at which the top sum reaches an amount. */
  public double poolStrike(double top) {
    return layers[0].attach() + Math.min(top, layers[0].width());
  }

  /**
   * The tranches that are cut straight from a pool: the children, or for a plain structure the
   * parent's.
   */
  public List<Layer> poolSlices() {
    return isPlain()
        ? IntStream.range(0, tranches)
            .mapToObj(
                t -> new Layer(0, 1, poolStrike(attach[t]), poolStrike(attach[t] + width[t]), 1))
            .toList()
        : Arrays.stream(layers).filter(layer -> layer.source() < pools).toList();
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
