package dev.cdo2.internal.paths;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.spi.PayoffShifts;
import java.util.Arrays;

/**
 * The slopes of n-th-to-default baskets. Given the other names, let a be the time of their default
 * number n - 1, and b that of their n-th. The basket pays at a if the name defaults before a, pays
 * the name's own loss if it defaults between the two, and pays at b otherwise. So its value is
 * linear in the name's probability at a, at b and at the payment dates between them. Times are in
 * steps, over each of which a probability is taken as a line.
 */
final class BasketSlopes implements SlopeSampler {
  private static final int PATHS = PayoffShifts.PATHS;

  /** The factor is drawn this much wider than its law, for late defaults come from its tail. */
  private static final double WIDER = 1.5;

  private final Term term;
  private final ResolvedTrade payoff;
  private final FactorModel model;
  private final Thresholds.Given given;
  private final int steps;
  private final int end;

  /** By name and step from today: its probability, and that one's slopes. */
  private final double[][] probability;

  private final double[][] perHazard;
  private final double[][] perBeta;

  /** By name and step: the slope of the tranche in hand in that probability, over the block. */
  private final double[][] byChance;

  /** By path: each name's time of default, the names in that order, and each name's place in it. */
  private final double[][] time;

  private final int[][] order;
  private final int[][] rank;

  /**
   * By period, for the tranche in hand: the value of 1 paid, and of 1 ended unpaid, from that
   * period on.
   */
  private final double[] paid;

  private final double[] unpaid;

  /**
   * By period, for one name: the change in what is paid and in the chance of a trigger, if it
   * defaulted today.
   */
  private final double[][] jump;

  BasketSlopes(Term term, Thresholds thresholds, int steps) {
    this.term = term;
    this.steps = steps;
    payoff = term.problem().payoff();
    model = term.problem().model();
    given = thresholds.new Given();
    end = thresholds.times;
    probability = new double[payoff.names][end + 2];
    perHazard = new double[payoff.names][end + 2];
    perBeta = new double[payoff.names][end + 2];
    byChance = new double[payoff.names][end + 2];
    time = new double[PATHS][payoff.names];
    order = new int[PATHS][payoff.names];
    rank = new int[PATHS][payoff.names];
    paid = new double[model.dates + 1];
    unpaid = new double[model.dates + 1];
    jump = new double[2][model.dates + 1];
  }

  @Override
  public void add(long seed, int blocks, PathSlopes out) {
    for (int block = 0; block < blocks; block++) {
      long own = Seeds.at(seed, block);
      double z = Normal.quantile(Math.min(1 - 1e-16, (block + Seeds.uniform(own)) / blocks));
      simulate(WIDER * z, own);
      for (Term.Link link : term.links()) {
        addTranche(
            link,
            term.weight(link)
                * WIDER
                * Normal.density(WIDER * z)
                / Normal.density(z)
                / blocks
                / PATHS,
            out);
      }
    }
  }

  private void simulate(double x, long seed) {
    given.draw(x, seed);
    for (int name = 0; name < payoff.names; name++) {
      double[] chance = probability[name];
      for (int s = 1; s <= end; s++) {
        chance[s] = given.probability(name, s - 1);
        perHazard[name][s] = given.perHazard;
        perBeta[name][s] = given.perBeta;
      }
      long bits = Seeds.at(seed, name);
      for (int slice = 0, s = 0; slice < PATHS; slice++) {
        double uniform = (slice + Seeds.uniform(bits)) / PATHS;
        while (s < end && chance[s + 1] <= uniform) {
          s++;
        }
        int path = (int) ((bits >> 5) + slice * (2 * bits + 1)) & (PATHS - 1);
        time[path][name] = s == end ? end : s + (uniform - chance[s]) / (chance[s + 1] - chance[s]);
        int at = name;
        for (; at > 0 && time[path][order[path][at - 1]] > time[path][name]; at--) {
          order[path][at] = order[path][at - 1];
        }
        order[path][at] = name;
      }
    }
    for (int path = 0; path < PATHS; path++) {
      for (int at = 0; at < payoff.names; at++) {
        rank[path][order[path][at]] = at;
      }
    }
  }

  private void addTranche(Term.Link link, double weight, PathSlopes out) {
    for (int d = model.dates - 1; d >= 0; d--) {
      paid[d] = paid[d + 1] + out.byRow[link.to()][d];
      unpaid[d] = unpaid[d + 1] + out.byRow[link.to()][model.dates + d];
    }
    Gradient gradient = out.gradients[link.to()];
    for (int name = 0; name < payoff.names; name++) {
      Arrays.fill(byChance[name], 0);
      Arrays.fill(jump[0], 0);
      Arrays.fill(jump[1], 0);
      for (int path = 0; path < PATHS; path++) {
        gradient.loss[name] += weight * addPath(name, path, payoff.nth[link.from()]);
      }
      for (int s = 1; s <= end; s++) {
        int at = name * model.dates + (s - 1) / steps;
        double share = ((s - 1) % steps + 1.0) / steps;
        double slope = weight * byChance[name][s];
        gradient.beta[name] += slope * perBeta[name][s];
        gradient.cumulativeHazard[at] += slope * perHazard[name][s] * share;
        gradient.cumulativeHazard[s > steps ? at - 1 : at] +=
            s > steps ? slope * perHazard[name][s] * (1 - share) : 0;
      }
      double loss = 0;
      double chance = 0;
      for (int d = 0; d < model.dates; d++) {
        loss += weight * jump[0][d];
        chance += weight * jump[1][d];
        out.jumps[name][d * out.byRow.length + link.to()] += loss;
        out.jumps[name][(model.dates + d) * out.byRow.length + link.to()] +=
            chance * payoff.base - loss;
      }
    }
  }

  /**
   * Adds one path to a name's slopes in its probabilities and to its jump; returns the slope in its
   * loss.
   */
  private double addPath(int name, int path, int nth) {
    int before = nth == 1 ? name : other(name, path, nth - 2);
    int after = nth == payoff.names ? name : other(name, path, nth - 1);
    double a = nth == 1 ? 0 : time[path][before];
    double b = nth == payoff.names ? end : time[path][after];
    int actual = order[path][nth - 1];
    jump[0][period(a)] += model.severity[before];
    jump[1][period(a)]++;
    jump[0][period(time[path][actual])] -= model.severity[actual];
    jump[1][period(time[path][actual])]--;
    if (a >= end) {
      return 0;
    }
    double own = model.severity[name];
    addAt(name, a, value(period(a), model.severity[before]) - value(period(a), own));
    addAt(name, b, value(period(b), own) - value(period(b), model.severity[after]));
    double byLoss = 0;
    for (int d = period(a); d <= Math.min(period(b), model.dates - 1); d++) {
      byChance[name][(d + 1) * steps] += d < period(b) ? value(d, own) - value(d + 1, own) : 0;
      byLoss +=
          (paid[d] - unpaid[d])
              * (chanceAt(name, Math.min(b, (d + 1.0) * steps))
                  - chanceAt(name, Math.max(a, (double) d * steps)));
    }
    return byLoss;
  }

  /** The name at a place in the order of the others' defaults. */
  private int other(int name, int path, int place) {
    return order[path][place < rank[path][name] ? place : place + 1];
  }

  private int period(double at) {
    return (int) at / steps;
  }

  /** Of a trigger in a period, by a name with some loss. */
  private double value(int period, double loss) {
    return loss * paid[period] + (payoff.base - loss) * unpaid[period];
  }

  private void addAt(int name, double at, double slope) {
    byChance[name][(int) at] += slope * ((int) at + 1 - at);
    byChance[name][(int) at + 1] += slope * (at - (int) at);
  }

  private double chanceAt(int name, double at) {
    return probability[name][(int) at] * ((int) at + 1 - at)
        + probability[name][(int) at + 1] * (at - (int) at);
  }
}
