package dev.cdo2.internal.engine;

import dev.cdo2.Engine;
import dev.cdo2.internal.spi.AmcConditionalLoss;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.Sampler;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * All that is known of an engine outside its own code. {@link Engines} lists them.
 *
 * @param needs what a problem must be for the engine to price it
 * @param error the largest error to expect in a problem's spreads, as a share of them
 * @param adjoints whether it has them on the vector back end, where no factor is sampled
 */
public record EngineSpec(
    Engine engine,
    List<Need> needs,
    ToDoubleFunction<Problem> error,
    boolean adjoints,
    Method method) {
  /** Something that an engine cannot price, with the words that follow its name in the refusal. */
  record Need(Predicate<Problem> unmet, String refusal) {}

  /** How an engine is opened on a back end. The caller closes what it gets. */
  public sealed interface Method {}

  /** It integrates over the common factor. */
  public record Integral(BiFunction<EngineBackend, Problem, DatedLoss> open) implements Method {}

  /** It simulates every name, on any number of threads. */
  public record Paths(BiFunction<EngineBackend, Problem, Sampler> open) implements Method {}

  /** It samples the pools' losses as normal, inside an integral. */
  public record Points(BiFunction<EngineBackend, Problem, AmcConditionalLoss> open)
      implements Method {}

  /** Why the engine cannot price a problem, naming one that can; empty if it can. */
  public Optional<String> obstacle(Problem problem) {
    if (problem.payoff().isProRata() && engine != Engine.MC) {
      return Optional.of(
          "the "
              + engine
              + " engine cannot price pro-rata paydown, which depends on the path of the losses; use mc");
    }
    return needs.stream()
        .filter(need -> need.unmet.test(problem))
        .findFirst()
        .map(need -> "the " + engine + " engine " + need.refusal);
  }
}
