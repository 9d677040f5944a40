package dev.cdo2.internal.risk;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.quotes.LiveQuotes;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.trade.Child;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one way to a trade's risk: it chooses among adjoints, paths and bumps, and keeps what they
 * give until the market moves. Call {@link #refresh} before anything else. Taking slopes from
 * adjoints allocates nothing.
 */
public final class TradeRisk implements AutoCloseable {
  public final Valuation valuation;
  public final CdsHedge hedges;

  final Position position;
  final AdjointRisk adjoint;
  private final Map<Integer, ChildRisk> children = new HashMap<>();
  private long revision = -1;
  private @Nullable Copies copies;
  private @Nullable BumpedRisk bumps;
  private @Nullable Slopes withoutAdjoints;
  private @Nullable MarketRisk market;
  private @Nullable DefaultRisk defaults;

  public TradeRisk(Valuation valuation) {
    this.valuation = valuation;
    position = new Position(valuation);
    adjoint = new AdjointRisk(position, this::bumps);
    hedges = new CdsHedge(valuation);
  }

  /** Forgets what an update has made stale, and returns this. */
  public TradeRisk refresh() {
    if (revision != valuation.revision()) {
      close();
      position.fixCoupons();
      adjoint.marketMoved();
      revision = valuation.revision();
    }
    return this;
  }

  public boolean hasAdjoints(int tranche) {
    return adjoint.has(tranche);
  }

  public Slopes slopes(int tranche) {
    if (adjoint.has(tranche)) {
      return adjoint;
    }
    if (withoutAdjoints == null) {
      withoutAdjoints =
          PathRisk.of(position, this::bumps).map(Slopes.class::cast).orElseGet(this::bumps);
    }
    return withoutAdjoints;
  }

  /** A swap is quick to reprice, and its first-order terms can all but cancel. */
  public TickRisk ticks(int tranche) {
    TickRisk found = valuation.marks().swap() ? null : adjoint.ticks(tranche);
    return found == null ? market() : found;
  }

  /** Whether each name's slopes take repricings of their own. */
  public boolean bumpsEachName() {
    return slopes(0) instanceof BumpedRisk;
  }

  /**
   * Whether bumps of each quote are quick, as they are on a CDO-squared that is small enough for
   * the exact engine.
   */
  public boolean splitsQuickly() {
    ResolvedTrade payoff = valuation.payoff();
    return !bumpsEachName()
        || (valuation.engine() == Engine.EXACT
            && ((!payoff.isPlain() && !payoff.isBasket()) || valuation.marks().swap()));
  }

  /** The tranche's value, which is 0 if it has no coupon. */
  public double value(int tranche) {
    return valuation.trade().tranches().get(tranche).couponBp().isPresent()
        ? position.startValue[tranche]
        : 0;
  }

  /**
   * The positions in the market of the names that it holds, and of those that it reads through an
   * index.
   */
  public BitSet namesRead() {
    BitSet names = new BitSet();
    Arrays.stream(valuation.payoff().marketIndex).forEach(names::set);
    LiveQuotes quotes = valuation.quotes();
    valuation.links.indices().stream()
        .filter(_ -> valuation.links.isLinked())
        .forEach(
            index ->
                Marks.weights(index.terms, quotes.start)
                    .keySet()
                    .forEach(name -> names.set(quotes.position(name))));
    return names;
  }

  public MarketRisk market() {
    if (market == null) {
      market = new MarketRisk(valuation, adjoint, copies(), this::bumps);
    }
    return market;
  }

  public DefaultRisk defaults() {
    if (defaults == null) {
      defaults =
          new DefaultRisk(
              this,
              copies(),
              valuation.links.isMapped()
                  ? (_, _) -> null
                  : valuation.engine() == Engine.MC && slopes(0) instanceof JumpSource paths
                      ? paths
                      : valuation.engine() == Engine.CUMULANT
                              && IntStream.range(0, position.startValue.length)
                                  .allMatch(adjoint::has)
                          ? new SeriesJumps(position, adjoint)
                          : new QuickJumps(position));
    }
    return defaults;
  }

  public ChildRisk child(int child) {
    List<Child> all = valuation.trade().children();
    return children.computeIfAbsent(
        child, _ -> ChildRisk.of(valuation, all.get(Checks.position("child", child, all.size()))));
  }

  private Copies copies() {
    if (copies == null) {
      copies = new Copies(valuation, adjoint);
    }
    return copies;
  }

  private BumpedRisk bumps() {
    if (bumps == null) {
      bumps = new BumpedRisk(copies().bumps());
    }
    return bumps;
  }

  /** Frees the copies of the deal. It can be used again. */
  @Override
  public void close() {
    if (copies != null) {
      copies.close();
    }
    copies = null;
    bumps = null;
    withoutAdjoints = null;
    market = null;
    defaults = null;
    children.clear();
    revision = -1;
  }
}
