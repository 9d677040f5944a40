package dev.cdo2.internal.risk;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.paths.PathSlopes;
import dev.cdo2.internal.paths.SlopeSampler;
import dev.cdo2.internal.paths.Thresholds;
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
    if (valuation.engine() != Engine.MC
        || (double) valuation.payoff().names * position.table().length > MOST_VALUES
        || valuation.terms().stream()
            .anyMatch(
                term ->
                    term.problem().transform() != null
                        || !Thresholds.giveSlopes(term.problem().model())
                        || term.problem().model().steepest() > STEEPEST)) {
      return Optional.empty();
    }
    SlopeRisk risk = new SlopeRisk(position, otherwise);
    Settings settings = valuation.settings();
    List<Supplier<SlopeSampler>> samplers =
        valuation.terms().stream()
            .map(term -> SlopeSampler.of(term, valuation.engines(), risk.byRow, settings.seed()))
            .toList();
    int blocks =
        (int)
            Math.min(Integer.MAX_VALUE, Math.ceil(paths(valuation) / GROUPS / PayoffShifts.PATHS));
    int threads =
        (int)
            Math.clamp(
                MOST_VALUES / valuation.payoff().names / position.table().length,
                1,
                Math.min(GROUPS, settings.threads()));
    List<PathSlopes> slopes =
        Stream.generate(() -> new PathSlopes(valuation.market().model, risk.byRow))
            .limit(threads)
            .toList();
    for (int first = 0; first < GROUPS; first += threads) {
      long start = first;
      Workers.map(
              Math.min(threads, GROUPS - first),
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

  private static double paths(Valuation valuation) {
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
