package dev.cdo2.internal.risk;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.paths.SlopeSampler;
import dev.cdo2.internal.paths.Thresholds;
import dev.cdo2.internal.paths.WaterfallSlopes;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.spi.PayoffShifts;
import dev.cdo2.internal.valuation.Settings;
import dev.cdo2.internal.valuation.Valuation;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Runs a simulation's risk in one pass: independent groups of paths, on any number of threads,
 * added in order.
 */
final class PathRisk {
  private static final int GROUPS = 48;

  /**
   * A waterfall's group takes a pass through every loan, so there are few. All its loans share the
   * paths, which are this share of the price's.
   */
  private static final int WATERFALL_GROUPS = 8;

  private static final double OF_A_PRICE = 0.06;

  /**
   * The paths at the default tolerance, unless they would take more than so many shifted payoffs of
   * a tranche or a layer.
   */
  private static final double PATHS = 196_608;

  private static final double MOST_WORK = 4e9;
  private static final double FEWEST_PATHS = 24_576;

  /**
   * Past this |beta| / residual a probability is nearly a step in the factor, and few paths would
   * meet its slope.
   */
  private static final double STEEPEST = 100;

  private static final double MOST_VALUES = 1 << 25;

  private PathRisk() {}

  /** Empty unless the engine is mc, with no pool's loss transformed. */
  static Optional<SlopeRisk> of(Position position, Supplier<Slopes> otherwise) {
    Valuation valuation = position.valuation;
    boolean waterfall =
        valuation.terms().stream().allMatch(term -> WaterfallSlopes.serves(term.problem()));
    if (valuation.engine() != Engine.MC || !(waterfall || serveTables(position))) {
      return Optional.empty();
    }
    int groups = waterfall ? WATERFALL_GROUPS : GROUPS;
    SlopeRisk risk = new SlopeRisk(position, otherwise, !waterfall);
    Settings settings = valuation.settings();
    List<Supplier<SlopeSampler>> samplers =
        valuation.terms().stream()
            .map(term -> SlopeSampler.of(term, valuation.engines(), risk.byRow, settings.seed()))
            .toList();
    int blocks =
        (int)
            Math.min(
                Integer.MAX_VALUE,
                Math.ceil(paths(valuation, waterfall) / groups / PayoffShifts.PATHS));
    int threads =
        (int)
            Math.clamp(
                MOST_VALUES
                    / valuation.payoff().names
                    / position.table().length
                    * (waterfall ? valuation.payoff().sides() : 1),
                1,
                Math.min(groups, settings.threads()));
    List<PathSlopes> slopes =
        Stream.generate(() -> new PathSlopes(valuation.market().model, risk.byRow, !waterfall))
            .limit(threads)
            .toList();
    for (int first = 0; first < groups; first += threads) {
      long start = first;
      Workers.map(
              Math.min(threads, groups - first),
              threads,
              i ->
                  run(
                      valuation.terms(),
                      samplers,
                      Seeds.at(~settings.seed(), start + i),
                      blocks,
                      slopes.get(i)))
          .forEach(risk::add);
    }
    return Optional.of(risk);
  }

  private static boolean serveTables(Position position) {
    return (double) position.valuation.payoff().names * position.table().length <= MOST_VALUES
        && position.valuation.terms().stream()
            .allMatch(
                term ->
                    term.problem().transform() == null
                        && Thresholds.giveSlopes(term.problem().model())
                        && term.problem().model().steepest() <= STEEPEST);
  }

  private static double paths(Valuation valuation, boolean waterfall) {
    if (waterfall) {
      return Math.max(
          FEWEST_PATHS, OF_A_PRICE * valuation.losses().paths / valuation.terms().size());
    }
    Settings settings = valuation.settings();
    ResolvedTrade payoff = valuation.payoff();
    double work =
        (double) valuation.terms().size()
            * payoff.names
            * (payoff.tranches + Math.min(8, payoff.layers.length));
    return settings.paths() > 0
        ? (double) settings.paths()
        : Math.max(
            FEWEST_PATHS,
            Math.min(
                MOST_WORK / work,
                PATHS * Math.pow(Settings.DEFAULT.tolerance() / settings.tolerance(), 2)));
  }

  private static PathSlopes run(
      List<Term> terms,
      List<Supplier<SlopeSampler>> samplers,
      long seed,
      int blocks,
      PathSlopes out) {
    out.clear();
    for (int i = 0; i < terms.size(); i++) {
      try (SlopeSampler sampler = samplers.get(i).get()) {
        sampler.add(Seeds.at(seed, terms.get(i).stream()), blocks, out);
      }
    }
    return out;
  }
}
