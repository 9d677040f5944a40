package dev.cdo2.internal.engine;

import dev.cdo2.Engine;
import dev.cdo2.internal.engine.EngineSpec.Integral;
import dev.cdo2.internal.engine.EngineSpec.Need;
import dev.cdo2.internal.engine.EngineSpec.Paths;
import dev.cdo2.internal.engine.EngineSpec.Points;
import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.internal.lattice.SectorNodes;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.FixedLoss;
import dev.cdo2.internal.model.MarkedDownLoss;
import dev.cdo2.internal.model.Sectors;
import dev.cdo2.internal.model.SteppedLoss;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.pool.CumulantTranches;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.pool.SectorPools;
import dev.cdo2.internal.pool.SectorSeries;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The specification of every engine. */
public final class Engines {
  private static final String NO_SKEW =
      "cannot transform pools' losses to a skew; use mc or amc, or convolution for one layer of children";

  /**
   * Patterns of defaults, times the sums and tranches of each: what is quick, and the most that the
   * exact engine takes on.
   */
  private static final double QUICK_PATTERNS = 1 << 16;

  private static final double MOST_PATTERNS = 1 << 20;

  private static final Need NO_BASKET =
      new Need(p -> p.payoff().isBasket(), "cannot price a basket; use exact or mc");
  private static final Need NO_TRANSFORM = new Need(p -> p.transform() != null, NO_SKEW);
  private static final Need ONE_LAYER =
      new Need(
          p -> p.payoff().isNested(), "cannot price children that hold children; use mc or amc");
  private static final Need PLAIN =
      new Need(p -> !p.payoff().isPlain(), "prices only a plain CDO of long names; use mc");

  private static final Need ONE_OUTCOME =
      new Need(
          p -> p.model().loss instanceof SteppedLoss,
          "takes neither Krekel's recovery nor loans that run off; use auto");
  private static final Need NOT_MARKED =
      new Need(
          p -> p.model().loss instanceof MarkedDownLoss,
          "does not take recoveries that are marked down; use exact");

  /** Of a normal law for one pool's loss, with no correction at 0. */
  private static final Envelope ONE_NORMAL_POOL = new Envelope(2.2, 2, 0);

  private static final Envelope ONE_SERIES = new Envelope(0.24, 2, 0);
  private static final Envelope MERGES = new Envelope(0.17, 0.75, 0.5);

  private static final List<EngineSpec> ALL =
      List.of(
          new EngineSpec(
              Engine.EXACT,
              List.of(
                  new Need(p -> p.transform() != null && !p.payoff().isPlain(), NO_SKEW),
                  new Need(
                      p -> p.model().loss instanceof SteppedLoss && !p.payoff().isPlain(),
                      "takes Krekel's recovery and loans that run off only on one pool of long names; use auto"),
                  new Need(
                      p ->
                          p.model().loss instanceof MarkedDownLoss
                              && !p.payoff().isPlain()
                              && patternWork(p.payoff()) > MOST_PATTERNS,
                      "goes through every pattern of defaults under stochastic recovery, and this deal is too large for that; use convolution or mc")),
              _ -> 0,
              true,
              new Integral(Engines::exact)),
          new EngineSpec(
              Engine.MC,
              List.of(),
              _ -> 0,
              false,
              new Paths(
                  (on, p) ->
                      p.payoff().waterfall == null
                          ? on.mc(p.payoff(), p.model(), p.transform())
                          : new WaterfallSampler(on, p.payoff(), p.model()))),
          new EngineSpec(
              Engine.AMC,
              List.of(NO_BASKET, ONE_OUTCOME),
              new Envelope(0.38, 1.25, 0.5).or(ResolvedTrade::isPlain, ONE_NORMAL_POOL),
              false,
              new Points((on, p) -> on.amc(p.payoff(), p.model(), p.transform()))),
          new EngineSpec(
              Engine.CONVOLUTION,
              List.of(
                  NO_BASKET,
                  ONE_LAYER,
                  new Need(
                      p -> !p.payoff().loans.isEmpty() && !p.payoff().isPlain(),
                      "cannot price children of loans that run off; use mc")),
              p -> p.payoff().isPlain() ? 0 : MERGES.applyAsDouble(p),
              true,
              new Integral(Engines::convolution)),
          nap(Engine.NAP, ParentLaw.NORMAL, new Envelope(2.2, 1, 0.5)),
          nap(Engine.NAP_BETA, ParentLaw.BETA, new Envelope(0.48, 1, 0.5)),
          onePool(
              Engine.POISSON,
              new Envelope(0.24, 1.5, 0),
              (on, p) -> PoolTranches.poisson(on, p.payoff(), p.model(), p.tolerance()),
              ONE_OUTCOME,
              new Need(
                  p -> p.model().loss instanceof MarkedDownLoss,
                  "needs fixed recoveries; use exact")),
          onePool(
              Engine.NORMAL,
              new Envelope(0.24, 2, 0),
              (on, p) ->
                  p.model().loss instanceof SteppedLoss
                      ? new CumulantTranches(
                          on, p.payoff(), p.model(), null, CumulantTranches.Order.NORMAL)
                      : on.twoMoments(p.payoff(), p.model(), false)),
          cumulant(CumulantTranches.Order.WHOLE),
          onePool(
              Engine.INVERSE_GAUSSIAN,
              new Envelope(0.83, 2, 0),
              (on, p) -> on.twoMoments(p.payoff(), p.model(), true),
              ONE_OUTCOME),
          new EngineSpec(
              Engine.LHP,
              List.of(NO_BASKET, NO_TRANSFORM, ONE_OUTCOME),
              new Envelope(2.5, 1, 0.5).or(ResolvedTrade::isPlain, new Envelope(0.49, 1.5, 0.5)),
              false,
              new Integral((on, p) -> p.integrated(on.lhp(p.payoff(), p.model())))));

  private Engines() {}

  /**
   * The cumulant engine with some of its series. Less than the whole measures what the rest is
   * worth.
   */
  public static EngineSpec cumulant(CumulantTranches.Order order) {
    return new EngineSpec(
        Engine.CUMULANT,
        List.of(NO_BASKET, NO_TRANSFORM, PLAIN, NOT_MARKED),
        ONE_SERIES,
        true,
        new Integral(
            (on, p) ->
                p.integrated(
                    new CumulantTranches(
                        on,
                        p.payoff(),
                        p.model(),
                        integratesSectors(Engine.CUMULANT, p.payoff(), p.model())
                            ? p.model().state.sectors
                            : null,
                        order))));
  }

  /** Any engine but {@code AUTO}, which is a choice among the others. */
  public static EngineSpec of(Engine engine) {
    return ALL.stream().filter(spec -> spec.engine() == engine).findFirst().orElseThrow();
  }

  /** Whether the exact engine prices overlapping pools on a lattice. */
  public static boolean hasJointLattice(FactorModel model) {
    return model.loss instanceof FixedLoss;
  }

  /** Whether an engine integrates over each sector's factor, as opposed to sampling them. */
  public static boolean integratesSectors(Engine engine, ResolvedTrade payoff, FactorModel model) {
    Sectors sectors = model.state.sectors;
    return sectors != null
        && SectorNodes.serve(sectors)
        && (engine == Engine.CONVOLUTION
            ? !payoff.hasShortNames()
            : (engine == Engine.EXACT
                    || (engine == Engine.CUMULANT && SectorSeries.serves(sectors)))
                && payoff.isPlain());
  }

  /** Whether it prices a pool with short names as one of long names. */
  public static boolean isMirrored(ResolvedTrade payoff, FactorModel model) {
    return payoff.isLongShort() && model.loss instanceof FixedLoss;
  }

  /** Whether going through every pattern of defaults is about as quick as any other way. */
  public static boolean isQuickToEnumerate(ResolvedTrade payoff, FactorModel model) {
    return !(model.loss instanceof SteppedLoss) && patternWork(payoff) <= QUICK_PATTERNS;
  }

  private static double patternWork(ResolvedTrade payoff) {
    return Math.pow(2, payoff.names) * (payoff.sums + payoff.tranches);
  }

  /** Under a single child, NAP still fits a law to that child's loss, as it does to many. */
  private static EngineSpec nap(Engine engine, ParentLaw law, Envelope error) {
    return new EngineSpec(
        engine,
        List.of(NO_BASKET, NO_TRANSFORM, ONE_LAYER, ONE_OUTCOME),
        error.or(ResolvedTrade::isOneWholePool, ONE_NORMAL_POOL),
        true,
        new Integral((on, p) -> p.integrated(on.nap(p.payoff(), p.model(), law))));
  }

  private static EngineSpec onePool(
      Engine engine,
      Envelope error,
      BiFunction<EngineBackend, Problem, ConditionalLoss> method,
      Need... more) {
    return new EngineSpec(
        engine,
        Stream.concat(Stream.of(NO_BASKET, NO_TRANSFORM, PLAIN), Stream.of(more)).toList(),
        error,
        false,
        new Integral((on, p) -> p.integrated(method.apply(on, p))));
  }

  private static DatedLoss exact(EngineBackend on, Problem p) {
    if (p.payoff().isBasket()) {
      return new BasketRecursion(on, p);
    }
    if (integratesSectors(Engine.EXACT, p.payoff(), p.model())) {
      Problem common = p.givenTheCommonFactor();
      return common.integrated(
          PoolTranches.bySectors(on, p.payoff(), common.model(), p.tolerance()));
    }
    if (p.transform() != null) {
      return new ImpliedLoss(p.payoff().poolSlices(), p.transform());
    }
    if (p.model().loss instanceof MarkedDownLoss
        && (!p.payoff().isPlain() || isQuickToEnumerate(p.payoff(), p.model()))) {
      return p.integrated(on.enumeration(p.payoff(), p.model()));
    }
    if (isMirrored(p.payoff(), p.model())) {
      return new LongShortLoss(on, p);
    }
    return p.integrated(
        p.payoff().isPlain()
            ? PoolTranches.exact(on, p.payoff(), p.model(), p.tolerance())
            : on.recursion(new JointLattice(p.payoff(), p.model(), JointLattice.MOST_MOVES)));
  }

  /** A plain CDO has nothing to merge. */
  private static DatedLoss convolution(EngineBackend on, Problem p) {
    if (!p.payoff().isPlain() && integratesSectors(Engine.CONVOLUTION, p.payoff(), p.model())) {
      Problem common = p.givenTheCommonFactor();
      ConvolutionPlan plan = new ConvolutionPlan(p.payoff(), common.model(), null);
      return common.integrated(on.merges(plan, new SectorPools(on, plan, p.tolerance())));
    }
    return p.payoff().isPlain()
        ? exact(on, p)
        : p.integrated(on.convolution(new ConvolutionPlan(p.payoff(), p.model(), p.transform())));
  }
}
