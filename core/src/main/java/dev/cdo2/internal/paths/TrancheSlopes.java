package dev.cdo2.internal.paths;

import dev.cdo2.internal.lattice.FactorStrata;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PayoffShifts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The slopes of tranches. A block of paths has one date and one draw of the factors, so each name
 * has one probability in it, and defaults on that share of its paths. Names that the same pools
 * hold with the same loss share their shifted payoffs.
 */
final class TrancheSlopes implements SlopeSampler {
  private static final int PATHS = PayoffShifts.PATHS;

  /**
   * The slope in a loss is a central difference over this share of the name's size, so that a
   * strike on an atom counts half.
   */
  private static final double NUDGE = 1e-6;

  private final Term term;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Thresholds.Given given;
  private final PayoffShifts shifts;
  private final DateFactorStrata strata;

  /** The names, with those of one group and one loss together. */
  private final int[] order;

  /**
   * By name, in this block: its probability and that one's slopes, its loss, and a bit for each
   * path on which it defaults.
   */
  private final double[] probability;

  private final double[] perHazard;
  private final double[] perBeta;
  private final double[] loss;
  private final int[] defaults;
  private final double[] pools;

  /** At {@code tranche * PATHS + path}: the payoff as it is, and its slope in the group's loss. */
  private final double[] base;

  private final double[] baseSlope;

  /** The same with one more such loss; and the payoff with one fewer. */
  private final double[] up;

  private final double[] upSlope;
  private final double[] down;

  /**
   * Under stochastic recovery: the payoff if the name lost its severity today, for a path on which
   * it is alive, and one on which it is not.
   */
  private final double[] aliveToday;

  private final double[] defaultedToday;

  /**
   * The same if it recovered nothing, and by tranche the sum over the paths of the first less the
   * payoff as it is.
   */
  private final double[] aliveAtZero;

  private final double[] defaultedAtZero;
  private final double[] riseAtZero;

  /** By tranche: the sums over the paths of up - base, and of upSlope. */
  private final double[] rise;

  private final double[] slope;

  TrancheSlopes(Term term, Thresholds thresholds, EngineBackend backend, DateFactorStrata strata) {
    this.term = term;
    this.strata = strata;
    payoff = term.problem().payoff();
    model = term.problem().model();
    given = thresholds.new Given();
    order =
        Arrays.stream(payoff.nameGroups)
            .flatMap(
                group ->
                    IntStream.range(group.from, group.to)
                        .boxed()
                        .sorted(Comparator.comparingDouble(name -> model.severity[name])))
            .mapToInt(name -> name)
            .toArray();
    probability = new double[payoff.names];
    perHazard = new double[payoff.names];
    perBeta = new double[payoff.names];
    loss = new double[payoff.names];
    defaults = new int[payoff.names];
    pools = new double[payoff.pools * PATHS];
    base = new double[payoff.tranches * PATHS];
    baseSlope = base.clone();
    up = base.clone();
    upSlope = base.clone();
    down = base.clone();
    aliveToday = base.clone();
    defaultedToday = base.clone();
    aliveAtZero = base.clone();
    defaultedAtZero = base.clone();
    riseAtZero = new double[payoff.tranches];
    rise = new double[payoff.tranches];
    slope = new double[payoff.tranches];
    shifts = backend.shifts(payoff);
  }

  /** Runs one block for each date and bin, and shares out the blocks by what they show. */
  DateFactorStrata plan(double[][] byRow, long seed) {
    double[][][] mean = new double[model.dates][FactorStrata.BINS][payoff.tranches];
    for (int cell = 0; cell < model.dates * FactorStrata.BINS; cell++) {
      simulate(cell / FactorStrata.BINS, FactorStrata.factor(cell % FactorStrata.BINS, 0.5), seed);
      Arrays.setAll(mean[cell / FactorStrata.BINS][cell % FactorStrata.BINS], t -> total(base, t));
    }
    double[][] weight = new double[payoff.tranches][model.dates];
    for (Term.Link link : term.links()) {
      Arrays.setAll(
          weight[link.from()],
          d -> weight[link.from()][d] + Math.abs(byRow[link.to()][term.side() * model.dates + d]));
    }
    return DateFactorStrata.of(mean, weight);
  }

  @Override
  public void add(long seed, int blocks, PathSlopes out) {
    for (int block = 0; block < blocks; block++) {
      long own = Seeds.at(seed, block);
      DateFactorStrata.Point point = strata.at((block + Seeds.uniform(own)) / blocks);
      simulate(point.date(), point.x(), own);
      for (int g = 0; g < payoff.nameGroups.length; g++) {
        addGroup(g, point.date(), point.weight() / blocks / PATHS, out);
      }
    }
  }

  /**
   * A name's paths start at random and have a random odd stride, so on any one path the names are
   * independent.
   */
  private void simulate(int date, double x, long seed) {
    given.draw(x, seed);
    Arrays.fill(pools, 0);
    for (NameGroup group : payoff.nameGroups) {
      for (int name = group.from; name < group.to; name++) {
        probability[name] = given.probability(name, date);
        perHazard[name] = given.perHazard;
        perBeta[name] = given.perBeta;
        loss[name] = given.loss(name, date, probability[name]);
        long bits = Seeds.at(seed, name);
        defaults[name] = 0;
        for (int slice = (int) (probability[name] * PATHS + Seeds.uniform(bits));
            slice > 0;
            slice--) {
          int path = (int) ((bits >> 5) + slice * (2 * bits + 1)) & (PATHS - 1);
          defaults[name] |= 1 << path;
          for (int j = 0; j < group.pools.length; j++) {
            pools[group.pools[j] * PATHS + path] += group.shares[j] * loss[name];
          }
        }
      }
    }
    shifts.take(pools);
    shifts.shifted(0, 0, base);
  }

  private void addGroup(int g, int date, double weight, PathSlopes out) {
    NameGroup group = payoff.nameGroups[g];
    double nudge = NUDGE * payoff.size[group.from];
    around(g, 0, nudge, baseSlope);
    for (int at = group.from; at < group.to; at++) {
      int name = order[at];
      boolean isNew = at == group.from || loss[name] != loss[order[at - 1]];
      if (isNew || model.severityAtZero(name) != model.severityAtZero(order[at - 1])) {
        shifts.shifted(g, model.severityAtZero(name), aliveAtZero);
        shifts.shifted(g, model.severityAtZero(name) - loss[name], defaultedAtZero);
        for (int t = 0; t < payoff.tranches; t++) {
          riseAtZero[t] = total(aliveAtZero, t) - total(base, t);
        }
      }
      if (isNew) {
        around(g, loss[name], nudge, upSlope);
        shifts.shifted(g, -loss[name], down);
        for (int t = 0; t < payoff.tranches; t++) {
          rise[t] = total(up, t) - total(base, t);
          slope[t] = total(upSlope, t);
        }
      }
      if (model.loss.isMarkedAgain()) {
        shifts.shifted(g, model.severity[name], aliveToday);
        shifts.shifted(g, model.severity[name] - loss[name], defaultedToday);
      }
      for (int l = 0; l < term.links().size(); l++) {
        addName(name, term.links().get(l), date, weight, out);
      }
    }
  }

  /** Writes the payoff at a shift to {@link #up}, and its slope there. */
  private void around(int group, double amount, double nudge, double[] slopes) {
    shifts.shifted(group, amount + nudge, slopes);
    shifts.shifted(group, amount - nudge, up);
    double scale = 0.5 / nudge;
    for (int i = 0; i < up.length; i++) {
      double gap = slopes[i] - up[i];
      up[i] += 0.5 * gap;
      slopes[i] = scale * gap;
    }
  }

  private static double total(double[] byPath, int tranche) {
    double even = 0;
    double odd = 0;
    for (int i = tranche * PATHS; i < (tranche + 1) * PATHS; i += 2) {
      even += byPath[i];
      odd += byPath[i + 1];
    }
    return even + odd;
  }

  private void addName(int name, Term.Link link, int date, double weight, PathSlopes out) {
    double difference = rise[link.from()];
    double defaulted = slope[link.from()];
    double atZero = riseAtZero[link.from()];
    // Where the name has defaulted, the payoff as it is already holds its loss.
    for (int paths = defaults[name]; paths != 0; paths &= paths - 1) {
      int i = link.from() * PATHS + Integer.numberOfTrailingZeros(paths);
      difference += 2 * base[i] - down[i] - up[i];
      defaulted += baseSlope[i] - upSlope[i];
      atZero += defaultedAtZero[i] - aliveAtZero[i];
    }
    int row = term.side() * model.dates + date;
    double money = weight * term.weight(link) * out.byRow[link.to()][row];
    Gradient gradient = out.gradients[link.to()];
    double jump =
        model.loss.isMarkedAgain()
            ? jumpAtSeverity(name, link.from())
            : difference * (1 - probability[name]);
    difference += given.passBack(name, date, probability[name], defaulted, money, gradient);
    gradient.cumulativeHazard[name * model.dates + date] += money * difference * perHazard[name];
    gradient.beta[name] += money * difference * perBeta[name];
    gradient.loss[name] +=
        money
            * defaulted
            * probability[name]
            * model.severityPerLoss
            * model.loss.perSeverity(name);
    out.jumps[name][row * out.byRow.length + link.to()] += weight * term.weight(link) * jump;
    out.jumpsAtZero[name][row * out.byRow.length + link.to()] +=
        weight * term.weight(link) * atZero;
  }

  private double jumpAtSeverity(int name, int tranche) {
    double sum = 0;
    for (int path = 0, i = tranche * PATHS; path < PATHS; path++, i++) {
      sum += ((defaults[name] >> path & 1) == 1 ? defaultedToday[i] : aliveToday[i]) - base[i];
    }
    return sum;
  }

  @Override
  public void close() {
    shifts.close();
  }
}
