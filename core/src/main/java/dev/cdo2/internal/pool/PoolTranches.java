package dev.cdo2.internal.pool;

import dev.cdo2.internal.integral.Allowance;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.internal.lattice.Survey;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.Refinable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A plain CDO's tranches given the factor, as spreads of {@link PoolCalls}. It serves both back
 * ends.
 */
public final class PoolTranches implements Refinable {
  private static final int NODES = Panel.NODES;

  /** The log of a factor by which a bound on a rare chance at least overstates it. */
  private static final double OVERSTATED = 1.5;

  /** The log of how many times the tolerance a slope may leave out. */
  private static final double FOR_SLOPES = 2;

  private final double[] errors;
  private final double[] kinks;

  private final PoolCalls pool;
  private final FactorModel model;
  private final double[] strikes;

  /** By tranche: the positions of its two strikes. */
  private final int[] attach;

  private final int[] detach;
  private final Survey survey;
  private final double[] panel = new double[NODES];
  private final double[] jumps;
  private final double[] jumpsAtZero;
  private final CallSlopes slopes;
  private final double[] negated = new double[NODES];

  /** Minus the log of the tolerance, and more for a tranche that is thinner than a loss. */
  private final double rarity;

  private final double gross;

  private int tranche;

  private PoolTranches(
      EngineBackend on,
      ResolvedTrade payoff,
      double[] strikes,
      PoolLattice lattice,
      double tolerance,
      boolean rough) {
    this.strikes = strikes;
    model = lattice.model;
    List<Layer> slices = payoff.poolSlices();
    attach =
        slices.stream().mapToInt(slice -> Arrays.binarySearch(strikes, slice.attach())).toArray();
    detach =
        slices.stream().mapToInt(slice -> Arrays.binarySearch(strikes, slice.detach())).toArray();
    errors = new double[attach.length * NODES];
    kinks = new double[errors.length];
    survey = new Survey(1, strikes.length, attach.length);
    jumps = new double[payoff.names];
    double thinnest = Arrays.stream(payoff.width).min().orElseThrow();
    rarity = Math.log(Math.max(1, 2 * payoff.gross[0] / payoff.names / thinnest) / tolerance);
    pool = new PoolCalls(lattice, on.poolLaw(payoff, lattice), strikes, rough);
    slopes = new CallSlopes(pool);
    jumpsAtZero = new double[payoff.names];
    gross = payoff.gross[0];
  }

  public static PoolTranches exact(
      EngineBackend on, ResolvedTrade payoff, FactorModel model, double tolerance) {
    double[] strikes = strikes(payoff);
    return new PoolTranches(
        on, payoff, strikes, PoolLattice.forPuts(model, strikes, tolerance), tolerance, false);
  }

  /** For a model of the common factor, whose names are in sectors. */
  public static PoolTranches bySectors(
      EngineBackend on, ResolvedTrade payoff, FactorModel model, double tolerance) {
    double[] strikes = strikes(payoff);
    return new PoolTranches(
        on,
        payoff,
        strikes,
        PoolLattice.bySectors(model, payoff.size, strikes, tolerance),
        tolerance,
        false);
  }

  public static PoolTranches poisson(
      EngineBackend on, ResolvedTrade payoff, FactorModel model, double tolerance) {
    double[] strikes = strikes(payoff);
    return new PoolTranches(
        on, payoff, strikes, PoolLattice.poisson(model, strikes), tolerance, false);
  }

  /**
   * For a payoff of one tranche from 0 to the top of the pool, whose attachment {@link #attachAt}
   * moves.
   *
   * @param rough whether losses that vary keep the quickest cells, which move smoothly and are
   *     mostly within the default tolerance, but are not checked
   */
  public static PoolTranches movingCall(
      EngineBackend on, ResolvedTrade payoff, FactorModel model, double tolerance, boolean rough) {
    return new PoolTranches(
        on,
        payoff,
        strikes(payoff),
        PoolLattice.forPuts(model, new double[0], tolerance),
        tolerance,
        rough);
  }

  /** It takes effect at the next refresh. */
  public void attachAt(double strike) {
    strikes[0] = strike;
  }

  private static double[] strikes(ResolvedTrade payoff) {
    return payoff.poolSlices().stream()
        .flatMapToDouble(slice -> DoubleStream.of(slice.attach(), slice.detach()))
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public void refresh() {
    pool.refresh();
  }

  @Override
  public double[] errors() {
    return errors;
  }

  @Override
  public double[] kinks() {
    return kinks;
  }

  @Override
  public void coarsen() {
    pool.coarsen();
  }

  @Override
  public boolean suitsEvenNodes() {
    return !pool.lattice.poisson;
  }

  /** No strike then lies between the loss so far and the greatest. */
  @Override
  public boolean isClosed() {
    return pool.first == pool.end;
  }

  /**
   * A strike that the pool is all but sure not to reach may yet be within one rare name's loss;
   * what is recovered has no such names.
   */
  @Override
  public boolean hasClosedSlopesOutOfReach() {
    return model.loss.canFallInABadMarket();
  }

  @Override
  public boolean mayHaveKinks() {
    return pool.lattice.varies;
  }

  /** The atoms of a class then pass the strikes as the factor moves. */
  @Override
  public boolean hasSharpKinks() {
    return pool.lattice.varies && pool.lattice.apart;
  }

  /** It halves the cells of a tranche's strikes. */
  @Override
  public boolean refine(int t) {
    boolean finer = pool.refine(attach[t]);
    return pool.refine(detach[t]) || finer;
  }

  @Override
  public void evaluate(int date, double low, double high, double[] out) {
    Panel.place(low, high, panel);
    ignoreOnlyTheRarest();
    pool.run(date, panel, false);
    spread(0, out);
  }

  private void ignoreOnlyTheRarest() {
    Arrays.fill(pool.rarity, rarity + 3 - Math.log(Allowance.SMALL_LOSS));
  }

  @Override
  public void evaluate(int date, double[] nodes, double[] out) {
    ignoreAsSurveyed(0);
    pool.run(date, nodes, true);
    spread(pool.first, out);
  }

  private void ignoreAsSurveyed(double slack) {
    for (int k = 0; k < strikes.length; k++) {
      pool.rarity[k] = rarity + survey.rarity[k] - OVERSTATED - slack;
    }
  }

  /** Leaves out the calls before one. */
  private void spread(int from, double[] out) {
    for (int t = 0; t < attach.length; t++) {
      int low = attach[t] * NODES;
      int high = detach[t] * NODES;
      for (int node = 0; node < NODES; node++) {
        out[t * NODES + node] =
            (attach[t] < from ? 0 : pool.calls[low + node])
                - (detach[t] < from ? 0 : pool.calls[high + node]);
        errors[t * NODES + node] = pool.errors[low + node] + pool.errors[high + node];
        kinks[t * NODES + node] = pool.kinks[low + node] + pool.kinks[high + node];
      }
    }
  }

  @Override
  public Survey survey() {
    return survey;
  }

  @Override
  public void survey(int date, double[] nodes) {
    pool.place(date, nodes);
    System.arraycopy(pool.mean, 0, survey.mean, 0, NODES);
    System.arraycopy(pool.variance, 0, survey.variance, 0, NODES);
  }

  /** A call whose strike is passed already is the pool's expected loss less that strike. */
  @Override
  public void describe(int date) {
    for (int k = 0; k < strikes.length; k++) {
      survey.strike[k] = k < pool.end ? pool.room[k] : 0;
    }
    double expected = pool.first > 0 ? model.loss.expected(date) : 0;
    survey.open = false;
    for (int t = 0; t < attach.length; t++) {
      survey.known[t] =
          detach[t] < pool.first
              ? strikes[detach[t]] - strikes[attach[t]]
              : attach[t] < pool.first ? expected - pool.room[attach[t]] : 0;
      survey.atWorst[t] = greatestCall(attach[t]) - greatestCall(detach[t]);
      survey.open |= isLive(attach[t]) != isLive(detach[t]);
    }
  }

  private boolean isLive(int k) {
    return k >= pool.first && k < pool.end;
  }

  private double greatestCall(int k) {
    return isLive(k) ? pool.lattice.greatest - pool.room[k] : 0;
  }

  /**
   * Whether, with every live strike out of reach, a tranche loses all that the pool does from now
   * on.
   */
  private boolean takesTheMean(int t) {
    return attach[t] < pool.first && detach[t] >= pool.first;
  }

  @Override
  public boolean differentiate(int tranche) {
    this.tranche = tranche;
    return !pool.lattice.poisson && pool.law.givesAdjoints();
  }

  @Override
  public void addGradient(int date, double low, double high, double[] weights, Gradient out) {
    Panel.place(low, high, panel);
    addGradient(date, panel, weights, false);
  }

  @Override
  public void addGradient(int date, double[] nodes, double[] weights, Gradient out) {
    addGradient(date, nodes, weights, true);
  }

  /** On a panel; or on a row of the even rule, and then less the known part. */
  private void addGradient(int date, double[] nodes, double[] weights, boolean even) {
    place(date, nodes, even, pool.lattice.largest);
    if (choose(tranche, even)) {
      for (int node = 0; node < NODES; node++) {
        negated[node] = -weights[node];
      }
      slopes.keepSlopes(even && takesTheMean(tranche) ? negated : weights);
    }
  }

  @Override
  public void addKnownGradient(int date, double weight, Gradient out) {
    model.loss.addExpected(date, takesTheMean(tranche) ? weight : 0, out);
  }

  private void place(int date, double[] nodes, boolean even, double margin) {
    if (even) {
      ignoreAsSurveyed(FOR_SLOPES);
    } else {
      ignoreOnlyTheRarest();
    }
    pool.place(date, nodes);
    pool.findLive(nodes, even, margin);
  }

  /** A tranche that takes the mean is that, less the call at its top. */
  private boolean choose(int t, boolean even) {
    return (even && takesTheMean(t))
        ? slopes.choose(detach[t], strikes.length)
        : slopes.choose(attach[t], detach[t]);
  }

  @Override
  public void finishDate(int date, Gradient out) {
    pool.law.finishDate(date, out);
  }

  @Override
  public boolean startJumps() {
    return differentiate(0);
  }

  /**
   * False if a default with no recovery could reach a strike that the law leaves out, or be that of
   * a name which it does.
   */
  @Override
  public boolean holdsZeroRecoveries() {
    double most = 0;
    for (int name = 0; name < model.names; name++) {
      double more =
          model.state.defaulted.get(name)
              ? 0
              : model.severityAtZero(name) - model.greatestSeverity[name];
      if (more > 0 && model.greatestSeverity[name] == 0) {
        return false;
      }
      most = Math.max(most, more);
    }
    return pool.end == strikes.length
        || strikes[pool.end] >= gross * (1 - 1e-9)
        || pool.room[pool.end] >= pool.lattice.greatest + most;
  }

  @Override
  public void addJumps(int date, double low, double high, double[] weights, Jumps out) {
    Panel.place(low, high, panel);
    addJumps(date, panel, weights, false, out);
  }

  @Override
  public void addJumps(int date, double[] nodes, double[] weights, Jumps out) {
    addJumps(date, nodes, weights, true, out);
  }

  /** As {@link #addGradient(int, double[], double[], boolean)}. */
  private void addJumps(int date, double[] nodes, double[] weights, boolean even, Jumps out) {
    place(date, nodes, even, pool.lattice.largestAtZero);
    boolean isNew = true;
    for (int t = 0; t < attach.length; t++) {
      if (choose(t, even)) {
        out.hasZero &= slopes.jumps(weights, isNew, jumps, jumpsAtZero);
        isNew = false;
        double sign = even && takesTheMean(t) ? -1 : 1;
        for (int name = 0; name < jumps.length; name++) {
          out.change[name][date * attach.length + t] += sign * jumps[name];
          out.atZero[name][date * attach.length + t] += sign * jumpsAtZero[name];
        }
      }
    }
  }

  @Override
  public void addKnownJumps(int date, Jumps out) {
    for (int t = 0; t < attach.length; t++) {
      for (int name = 0; name < model.names && takesTheMean(t); name++) {
        double expected = model.loss.expected(name, date);
        out.change[name][date * attach.length + t] += model.severity[name] - expected;
        out.atZero[name][date * attach.length + t] += model.severityAtZero(name) - expected;
      }
    }
  }

  @Override
  public void close() {
    pool.law.close();
  }
}
