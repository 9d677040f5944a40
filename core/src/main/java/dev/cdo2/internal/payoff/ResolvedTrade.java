package dev.cdo2.internal.payoff;

import dev.cdo2.market.Market;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trade's payoff as numbers: names feed pools, layers slice sums of losses into later sums, and
 * the parent tranches slice the last sum. Shared and never written after it is compiled.
 *
 * <p>Names are ordered by {@link NameGroup}, and within one so that alike names are neighbours.
 */
public final class ResolvedTrade {
  private static final double SMALL = 1.0 / 400;

  public final int names;
  public final int pools;

  /** The count of sums: the pools, then one for each nested child, then the top. */
  public final int sums;

  /** For each name, its position in the market. */
  public final int[] marketIndex;

  /** For each name, its largest absolute notional in any pool. */
  public final double[] size;

  public final NameGroup[] nameGroups;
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

  /** By tranche: the share of it that is held, which scales its money figures. */
  public final double[] holding;

  /** For a basket, which default each tranche pays; otherwise empty. */
  public final int[] nth;

  /**
   * This payoff seen from the top, if recoveries write it down: its losses are those write-downs.
   */
  public final @Nullable ResolvedTrade writeDowns;

  /** The recovery that the contract gives every default, if it gives one. */
  public final OptionalDouble fixedRecovery;

  /** By name, its loans; empty if none is repaid before the trade ends. */
  public final List<List<Loan>> loans;

  public final PoolTerms poolTerms;

  /** How a simulation pays the tranches, if they are cut from one whole pool of loans. */
  public final @Nullable Waterfall waterfall;

  /** Whether losses are paid as they occur, and not at the end of their period. */
  public final boolean paysAtOnce;

  /** For a plain payoff, each tranche's two strikes on the pool's loss. */
  private final double[] poolStrikes;

  private ResolvedTrade(Trade trade, NameGroups held, List<String> warnings, boolean mirrored) {
    Layers cut = new Layers(trade, held, warnings);
    writeDowns =
        trade.recoveryWritesDown() && !mirrored
            ? new ResolvedTrade(trade, held, new ArrayList<>(), true)
            : null;
    names = held.size.length;
    fixedRecovery = trade.fixedRecovery();
    loans = held.loans;
    poolTerms = held.terms;
    paysAtOnce = trade.legs() == LegConvention.CONTINUOUS;
    pools = held.poolLabels.size();
    sums = cut.sums();
    marketIndex = held.marketIndex;
    size = held.size;
    nameGroups = held.nameGroups;
    poolLabels = held.poolLabels;
    gross = held.gross;
    layers = mirrored ? cut.mirroredLayers() : cut.layers();
    nth = trade.tranches().stream().flatMapToInt(tranche -> tranche.nth().stream()).toArray();
    base = nth.length > 0 ? cut.base() / names : cut.base();
    cushion = cut.cushion();
    tranches = trade.tranches().size();
    attach = new double[tranches];
    width = new double[tranches];
    holding = new double[tranches];
    for (int t = 0; t < tranches; t++) {
      Tranche tranche = trade.tranches().get(t);
      width[t] =
          Layers.width("tranche " + (t + 1), tranche.attach(), tranche.detach(), base, warnings);
      holding[t] = tranche.notional().orElse(width[t]) / width[t];
      attach[t] = tranche.attach().amount(base) + cushion;
      if (mirrored) {
        Layer fromTop =
            Layers.mirror(new Layer(0, 0, attach[t], tranche.detach().amount(base), 1), base);
        attach[t] = fromTop.attach();
        width[t] = fromTop.width();
      }
    }
    poolStrikes = mergeStrikes();
    waterfall =
        !mirrored && !loans.isEmpty() && trade.children().isEmpty() && isPlain()
            ? new Waterfall(poolStrikes, base, trade.paydown())
            : null;
  }

  /** Tranches, in money, of one pool that holds every name of a model long. */
  public ResolvedTrade(double[] size, double[] attach, double[] width) {
    this.size = size;
    this.attach = attach;
    this.width = width;
    names = size.length;
    fixedRecovery = OptionalDouble.empty();
    loans = List.of();
    poolTerms = PoolTerms.NONE;
    waterfall = null;
    paysAtOnce = false;
    pools = 1;
    sums = 2;
    marketIndex = IntStream.range(0, names).toArray();
    nameGroups = new NameGroup[] {new NameGroup(0, names, new int[1], new double[] {1})};
    poolLabels = List.of("pool");
    base = Arrays.stream(size).sum();
    gross = new double[] {base};
    layers = new Layer[] {new Layer(0, 1, 0, base, 1)};
    cushion = 0;
    tranches = attach.length;
    holding = Arrays.stream(width).map(_ -> 1).toArray();
    nth = new int[0];
    writeDowns = null;
    poolStrikes = mergeStrikes();
  }

  /** Another payoff on the same names, with one layer of children. */
  private ResolvedTrade(
      ResolvedTrade like,
      NameGroup[] nameGroups,
      double[] gross,
      Layer[] layers,
      double[] attach,
      double[] width) {
    this.nameGroups = nameGroups;
    this.gross = gross;
    this.layers = layers;
    this.attach = attach;
    this.width = width;
    names = like.names;
    fixedRecovery = like.fixedRecovery;
    loans = like.loans;
    poolTerms = like.poolTerms;
    waterfall = null;
    paysAtOnce = like.paysAtOnce;
    size = like.size;
    marketIndex = like.marketIndex;
    base = like.base;
    cushion = like.cushion;
    pools = gross.length;
    sums = pools + 1;
    poolLabels = like.poolLabels.subList(0, pools);
    tranches = attach.length;
    holding = Arrays.stream(width).map(_ -> 1).toArray();
    nth = new int[0];
    writeDowns = null;
    poolStrikes = mergeStrikes();
  }

  /** Other tranches of one layer of children. */
  public ResolvedTrade withTranches(double[] attach, double[] width) {
    return new ResolvedTrade(this, nameGroups, gross, layers, attach, width);
  }

  /**
   * Tranches from 0 to some strikes on the sum of the pools, which is not plain if it holds some
   * name more than once.
   */
  public ResolvedTrade summed(double[] strikes) {
    double total = Arrays.stream(gross).sum();
    return new ResolvedTrade(
        this,
        Arrays.stream(nameGroups)
            .map(
                group ->
                    new NameGroup(
                        group.from,
                        group.to,
                        new int[1],
                        new double[] {Arrays.stream(group.shares).sum()}))
            .toArray(NameGroup[]::new),
        new double[] {total},
        new Layer[] {new Layer(0, 1, 0, total, 1)},
        new double[strikes.length],
        strikes);
  }

  /**
   * Resolves a trade against a market's names; what deserves a second look is added to the
   * warnings.
   */
  public static ResolvedTrade of(Trade trade, Market market, List<String> warnings) {
    ResolvedTrade payoff =
        new ResolvedTrade(trade, new NameGroups(trade, market, warnings), warnings, false);
    Combinations.check(trade, payoff, market);
    return payoff;
  }

  /**
   * The sides of a table of losses, which holds money at {@code (side * dates + date) * tranches +
   * tranche}. Side 0 is the losses paid. Side 1, if there is one, is notional that ended unpaid.
   * Where loans run off, side 2 is the same before the date's repayments, which follow its premium.
   */
  public int sides() {
    return isBasket() ? 2 : writeDowns == null ? 1 : loans.isEmpty() ? 2 : 3;
  }

  /** The length of the table that an engine writes. Write-downs are another payoff's. */
  public int values(int dates) {
    return dates * tranches * (isBasket() ? 2 : 1);
  }

  /** Writes each tranche's loss if just these names have defaulted, with the sums on the way. */
  public void lossesFrom(BitSet defaulted, double[] loss, double[] sum, double[] out) {
    Arrays.fill(sum, 0);
    for (int name = defaulted.nextSetBit(0); name >= 0; name = defaulted.nextSetBit(name + 1)) {
      NameGroup group = groupOf(name);
      for (int j = 0; j < group.pools.length; j++) {
        sum[group.pools[j]] += group.shares[j] * loss[name];
      }
    }
    double top = topLoss(sum);
    for (int t = 0; t < tranches; t++) {
      out[t] = trancheLoss(t, top);
    }
  }

  /**
   * Whether a tranche's loss depends on the path of the pool's, and not only on where that ends.
   */
  public boolean isProRata() {
    return waterfall != null && !waterfall.isSequential();
  }

  public boolean isBasket() {
    return nth.length > 0;
  }

  /** Whether every parent tranche is a tranche of one pool of long names. */
  public boolean isPlain() {
    return layers.length == 1 && !hasShorts() && !isBasket() && !isSummed();
  }

  /** Whether they are tranches of one pool that holds some names short. */
  public boolean isLongShort() {
    return layers.length == 1 && layers[0].weight() > 0 && hasShortNames();
  }

  /** For one pool: the same tranches as those of a pool of long names, which have some sizes. */
  public ResolvedTrade onOnePool(double[] sizes) {
    return new ResolvedTrade(
        sizes,
        IntStream.range(0, tranches).mapToDouble(t -> poolStrikes[2 * t]).toArray(),
        IntStream.range(0, tranches)
            .mapToDouble(t -> Math.max(1e-12 * base, poolStrikes[2 * t + 1] - poolStrikes[2 * t]))
            .toArray());
  }

  /** Whether a pool holds more of some name than its size, as only a {@link #summed} one does. */
  public boolean isSummed() {
    return Arrays.stream(nameGroups).anyMatch(group -> group.shares[0] > 1);
  }

  /** Whether they are tranches of all of that pool, with no child between. */
  public boolean isOneWholePool() {
    return isPlain() && layers[0].width() >= gross[0];
  }

  /** For a plain payoff, the pool loss at which the top sum reaches an amount. */
  public double poolStrike(double top) {
    return layers[0].attach() + Math.min(top, layers[0].width());
  }

  /**
   * The tranches that are cut straight from a pool: the children, or for a plain payoff the
   * parent's.
   */
  public List<Layer> poolSlices() {
    if (!isPlain()) {
      return Arrays.stream(layers).filter(layer -> layer.source() < pools).toList();
    }
    return IntStream.range(0, tranches)
        .mapToObj(t -> new Layer(0, 1, poolStrikes[2 * t], poolStrikes[2 * t + 1], 1))
        .toList();
  }

  /** Of those tranches, above 0. */
  public double lowestStrike() {
    return poolSlices().stream()
        .flatMapToDouble(slice -> DoubleStream.of(slice.attach(), slice.detach()))
        .filter(strike -> strike > 0)
        .min()
        .orElse(gross[0]);
  }

  /** A detachment and the next attachment may differ by rounding. They are one strike. */
  private double[] mergeStrikes() {
    TreeSet<Double> known = new TreeSet<>();
    double rounding = 1e-13 * gross[0];
    double[] merged = new double[2 * tranches];
    for (int i = 0; i < merged.length; i++) {
      double strike = poolStrike(attach[i / 2] + (i % 2) * width[i / 2]);
      Double near = known.ceiling(strike - rounding);
      merged[i] = near != null && near <= strike + rounding ? near : strike;
      known.add(merged[i]);
    }
    return merged;
  }

  /** Whether some child holds other children. */
  public boolean isNested() {
    return sums > pools + 1;
  }

  /** Whether a default can lower the parent's loss. */
  public boolean hasShorts() {
    return Arrays.stream(layers).anyMatch(layer -> layer.weight() < 0) || hasShortNames();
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

  /** For each name, a pool's notional in it per unit of its size. */
  public double[] shares(int pool) {
    double[] shares = new double[names];
    for (NameGroup nameGroup : nameGroups) {
      int j = Arrays.binarySearch(nameGroup.pools, pool);
      Arrays.fill(shares, nameGroup.from, nameGroup.to, j < 0 ? 0 : nameGroup.shares[j]);
    }
    return shares;
  }

  /** The group that a name is in. */
  public NameGroup groupOf(int name) {
    int low = 0;
    for (int high = nameGroups.length - 1; low < high; ) {
      int middle = (low + high) / 2;
      low = nameGroups[middle].to <= name ? middle + 1 : low;
      high = low > middle ? high : middle;
    }
    return nameGroups[low];
  }

  /** Whether a name is so small a part of each pool that values are smooth in its loss. */
  public boolean isSmall(int name) {
    NameGroup group = groupOf(name);
    return IntStream.range(0, group.pools.length)
        .allMatch(j -> Math.abs(group.shares[j]) * size[name] <= SMALL * gross[group.pools[j]]);
  }

  /** Whether some pool holds a name short. */
  public boolean hasShortNames() {
    return Arrays.stream(nameGroups)
        .flatMapToDouble(group -> Arrays.stream(group.shares))
        .anyMatch(share -> share < 0);
  }
}
