package dev.cdo2.internal.engine;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Workers;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.payoff.Legs;
import dev.cdo2.internal.payoff.TrancheValuer;
import dev.cdo2.internal.spi.Sampler;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Averages a {@link Sampler}'s estimates, to a count of paths or to a target error.
 *
 * <p>Estimates go into a fixed number of groups, each summed in order by one thread, so neither the
 * result nor the memory depends on the threads or the paths. The groups are independent, which
 * gives the standard error however the paths inside an estimate are stratified.
 */
public final class Replications implements LossEngine {
  private static final int GROUPS = 48;

  /** As a share of the budget. */
  private static final double LONG_RUN = 0.004;

  /** A spread below this is held to the target error of a spread of this size. */
  public static final double SMALL_SPREAD_BP = 1;

  /**
   * What to run.
   *
   * @param paths the count, or 0 to run until each standard error is within {@code targetError} of
   *     its spread
   */
  public record Run(long seed, long paths, double targetError, int threads) {}

  private final Supplier<Sampler> samplers;
  private final Sampler own;
  private final Effort effort;
  private final Run run;
  private final TrancheValuer valuer;
  private final Predicate<Losses> isRare;
  private final Legs legs = new Legs();
  private final double[][] groups;
  private final double[] mean;

  /** The paths in each group of each round of the last run. */
  private long[] rounds = new long[32];

  private int roundCount;
  private long estimates;
  private long pathsInGroup;

  /** Each further thread gets a sampler of its own from the supplier. */
  public Replications(
      Supplier<Sampler> samplers,
      Effort effort,
      Run run,
      TrancheValuer valuer,
      int values,
      Predicate<Losses> isRare) {
    this.isRare = isRare;
    Limits.memory(
        "the simulation's table of dates and tranches", 8.0 * GROUPS * values, "use fewer of them");
    this.samplers = samplers;
    this.effort = effort;
    this.run = run;
    this.valuer = valuer;
    groups = new double[GROUPS][values];
    mean = new double[values];
    own = samplers.get();
  }

  private void start(boolean replan, Losses out) {
    for (double[] group : groups) {
      Arrays.fill(group, 0);
    }
    estimates = 0;
    pathsInGroup = 0;
    out.groups = groups;
    own.refresh(run.seed, replan);
  }

  @Override
  public void repeat(Losses out) {
    start(false, out);
    // A repeat is one of many runs, and opening more samplers pays only for a long one.
    for (int round = 0; round < roundCount; round++) {
      run(
          rounds[round],
          (double) GROUPS * rounds[round] > LONG_RUN * effort.budget() ? run.threads : 1);
    }
    var _ = summarise(run.targetError, out);
  }

  @Override
  public void compute(Losses out) {
    start(true, out);
    roundCount = 0;
    runTo(run.targetError, run.paths > 0 ? Math.ceilDiv(run.paths, GROUPS) : effort.first(), out);
  }

  /** Adds paths to a computation that ran to its target error, until that error is halved. */
  public void refine(Losses out) {
    runTo(run.targetError / 2, more(summarise(run.targetError / 2, out)), out);
  }

  private void runTo(double target, long first, Losses out) {
    for (long more = first; more > 0; ) {
      rounds = roundCount < rounds.length ? rounds : Arrays.copyOf(rounds, 2 * roundCount);
      rounds[roundCount++] = more;
      run(more, run.threads);
      double excess = summarise(target, out);
      out.onTarget = run.paths > 0 || excess * target <= run.targetError;
      // A standard error from a few losses is itself too small.
      more = run.paths > 0 ? 0 : more(isRare.test(out) ? Math.max(2, excess) : excess);
    }
  }

  /** The paths to add to each group, for an error that is so many times its target. */
  private long more(double excess) {
    // Larger estimates are better stratified, so a jump that is too long would overshoot.
    double wanted = pathsInGroup * (Math.min(8, 1.15 * excess * excess) - 1);
    return excess <= 1
        ? 0
        : (long) Math.min(Math.ceil(wanted), (double) effort.budget() / GROUPS - pathsInGroup);
  }

  private void run(long pathsEach, int threads) {
    long count = Math.ceilDiv(pathsEach, effort.largest());
    int size = (int) Math.ceilDiv(pathsEach, count * effort.granule()) * effort.granule();
    if (threads == 1) {
      for (int group = 0; group < GROUPS; group++) {
        fill(own, group, count, size);
      }
    } else {
      runOnThreads(count, size);
    }
    estimates += count;
    pathsInGroup += count * size;
  }

  private void fill(Sampler sampler, int group, long count, int size) {
    for (long estimate = estimates; estimate < estimates + count; estimate++) {
      Cancellation.check();
      sampler.add(Seeds.at(run.seed, estimate * GROUPS + group), size, groups[group]);
    }
  }

  private void runOnThreads(long count, int size) {
    AtomicInteger next = new AtomicInteger();
    Consumer<Sampler> work =
        sampler -> {
          for (int group = next.getAndIncrement(); group < GROUPS; group = next.getAndIncrement()) {
            fill(sampler, group, count, size);
          }
        };
    int helpers = Math.min(run.threads, GROUPS) - 1;
    Workers.beside(
        helpers,
        () -> {
          try (Sampler sampler = samplers.get()) {
            sampler.follow(own, run.seed);
            work.accept(sampler);
          }
        },
        () -> work.accept(own));
  }

  /** Writes the means and errors, and returns the largest error as a multiple of its target. */
  private double summarise(double target, Losses out) {
    Arrays.fill(out.expected, 0);
    for (double[] group : groups) {
      for (int i = 0; i < group.length; i++) {
        out.expected[i] += group[i] / (pathsInGroup * GROUPS);
      }
    }
    Arrays.fill(out.standardErrorBp, 0);
    for (double[] group : groups) {
      // The jackknife: the spread without each group in turn.
      for (int i = 0; i < group.length; i++) {
        mean[i] = (GROUPS * out.expected[i] - group[i] / pathsInGroup) / (GROUPS - 1);
      }
      for (int t = 0; t < out.standardErrorBp.length; t++) {
        double change = spread(t, mean) - spread(t, out.expected);
        out.standardErrorBp[t] += change * change * (GROUPS - 1) / GROUPS;
      }
    }
    double excess = 0;
    for (int t = 0; t < out.standardErrorBp.length; t++) {
      out.standardErrorBp[t] = Math.sqrt(out.standardErrorBp[t]);
      excess =
          Math.max(
              excess,
              out.standardErrorBp[t]
                  / (target * Math.max(SMALL_SPREAD_BP, Math.abs(spread(t, out.expected)))));
    }
    out.paths = pathsInGroup * GROUPS;
    return excess;
  }

  private double spread(int tranche, double[] losses) {
    return valuer.value(tranche, losses, legs).parSpreadBp();
  }

  @Override
  public void close() {
    own.close();
  }
}
