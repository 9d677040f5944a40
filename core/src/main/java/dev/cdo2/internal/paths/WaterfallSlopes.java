package dev.cdo2.internal.paths;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.engine.WaterfallSampler;
import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.LoanFlows;
import dev.cdo2.internal.model.Sectors;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.payoff.Waterfall;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.pool.FactorPieces;
import dev.cdo2.internal.pool.NameCumulants;
import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.PartSums;
import dev.cdo2.internal.spi.PayoffShifts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Every small loan's slopes and jumps along the paths of a {@link Waterfall}.
 *
 * <p>On each path, the waterfall is run again with one more loss from a date on, of four sizes, and
 * with a little more principal. That gives a tranche's gain as a polynomial in the loss, which
 * takes in any trigger that the loss sets off. These gains are gathered by the variable that drives
 * each sector, and {@link NameCumulants} then sums them against each loan's own chances. So all the
 * loans share the paths, and none has noise of its own.
 */
public final class WaterfallSlopes implements SlopeSampler {
  private static final int BLOCK = WaterfallSampler.BLOCK;
  private static final int NODES = Panel.NODES;

  /** The polynomial reaches to the lowest strike, and no further than this share of the pool. */
  private static final double FURTHEST = 0.01;

  /** The losses, as shares of that reach. The first is the size of the principal too. */
  private static final double[] SIZES = {1.0 / 16, 0.25, 0.6, 1};

  /** After the losses: principal before a date's premium, and after it. */
  private static final int BEFORE = SIZES.length;

  private static final int AFTER = BEFORE + 1;
  private static final int SHOCKS = AFTER + 1;

  /** The most dates that are shocked. The others' gains are interpolated. */
  private static final int MOST_DATES = 24;

  /**
   * Gains are shared between the two nearest of so many even points of the variable, from minus its
   * reach to that.
   */
  private static final int POINTS = 131;

  private static final double REACH = 6.5;

  /** Past this |beta| / residual a name turns between two of those points. */
  private static final double STEEPEST = 1.8;

  private static final double MOST_VALUES = 1 << 24;

  private final Term term;
  private final ResolvedTrade payoff;
  private final WaterfallSampler sampler;
  private final PartSums normal;

  /** The names given their sector's variable, and each sector's names. */
  private final FactorModel given;

  private final int[][] members;
  private final double reach;
  private final int[] shocked;
  private final Waterfall.Paths base;
  private final Waterfall.Paths trial;

  /** The flows of a shocked date, by path. */
  private final double[][] flows = new double[3][BLOCK];

  /** By tranche and path: the value from a date on, with no shock and with one. */
  private final double[][] plain;

  private final double[][] moved;

  /**
   * By path, and by sector and point: each gain, at {@code (tranche * shocked dates + date) *
   * SHOCKS + shock}.
   */
  private final double[][] gains;

  private final double[][][] gathered;

  /** It follows the plan of a sampler of the term, which has been refreshed and is only read. */
  WaterfallSlopes(Term term, EngineBackend on, WaterfallSampler planned, FactorModel given) {
    this.term = term;
    this.given = given;
    payoff = term.problem().payoff();
    members = members(given);
    reach = reach(payoff);
    int count = Math.min(MOST_DATES, given.dates);
    shocked =
        IntStream.range(0, count)
            .map(i -> i * (given.dates - 1) / Math.max(1, count - 1))
            .toArray();
    base = Objects.requireNonNull(payoff.waterfall).new Paths(BLOCK);
    trial = payoff.waterfall.new Paths(BLOCK);
    plain = new double[payoff.tranches][BLOCK];
    moved = new double[payoff.tranches][BLOCK];
    gains = new double[BLOCK][payoff.tranches * count * SHOCKS];
    gathered = new double[members.length][POINTS][gains[0].length];
    sampler = new WaterfallSampler(on, payoff, term.problem().model());
    sampler.follow(planned, 0);
    normal = on.partSums(given, 1);
  }

  /** Plans a term's paths, and returns what opens a sampler of them for each thread. */
  static Supplier<SlopeSampler> of(Term term, EngineBackend on, long seed) {
    FactorModel given = given(term.problem().model());
    given.loss.prepare();
    try (WaterfallSampler planned =
        new WaterfallSampler(on, term.problem().payoff(), term.problem().model())) {
      planned.refresh(seed, true);
      return () -> new WaterfallSlopes(term, on, planned, given);
    }
  }

  private static FactorModel given(FactorModel model) {
    Sectors sectors = model.state.sectors;
    return sectors == null
        ? model
        : model.shared(
            FactorModel.class, List.of(), () -> model.flat(model.state, sectors.within()));
  }

  private static int[][] members(FactorModel model) {
    return model.state.sectors == null
        ? new int[][] {IntStream.range(0, model.names).toArray()}
        : model.state.sectors.members();
  }

  /** The largest loss whose slopes it gives. */
  public static double reach(ResolvedTrade payoff) {
    return Math.min(FURTHEST * payoff.base, payoff.lowestStrike());
  }

  /**
   * Whether a problem is a waterfall with small loans, each of which turns gently with one
   * variable.
   */
  public static boolean serves(Problem problem) {
    ResolvedTrade payoff = problem.payoff();
    FactorModel model = problem.model();
    double reach = reach(payoff);
    return payoff.waterfall != null
        && (model.outerFactors == 0 || model.state.sectors != null)
        && 2 * Arrays.stream(model.severity).filter(loss -> loss <= reach).count() > model.names
        && given(model).steepest() <= STEEPEST
        && new FactorPieces(given(model)).fit()
        && (double) members(model).length * POINTS * payoff.tranches * MOST_DATES * SHOCKS
            <= MOST_VALUES;
  }

  @Override
  public void add(long seed, int blocks, PathSlopes out) {
    int size = BLOCK * Math.ceilDiv(blocks * PayoffShifts.PATHS, BLOCK);
    sampler.draw(seed, size);
    for (int first = 0; first < size; first += BLOCK) {
      sampler.simulate(seed, first);
      shock(out.byRow);
      gather(first, term.weight().getAsDouble() / size);
    }
    FactorPieces pieces = new FactorPieces(given);
    var _ = pieces.fit();
    NameCumulants names = new NameCumulants(given, pieces);
    for (int t = 0; t < payoff.tranches; t++) {
      for (int sector = 0; sector < members.length; sector++) {
        double[] table = derivatives(t, sector, pieces);
        for (int name : members[sector]) {
          if (!given.state.defaulted.get(name)) {
            names.passBack(normal, name, 0, given.dates - 1, table, out.gradients[t]);
          }
        }
      }
    }
  }

  /** Writes the block's {@link #gains}. */
  private void shock(double[][] byRow) {
    LoanFlows pool = sampler.flows;
    base.start(pool.pastLost, pool.pastRecovered);
    for (int date = 0, i = 0; i < shocked.length; date++) {
      for (int shock = -1; shock < SHOCKS && date == shocked[i]; shock++) {
        run(date, shock, byRow, shock < 0 ? plain : moved);
        for (int t = 0; t < payoff.tranches && shock >= 0; t++) {
          for (int path = 0; path < BLOCK; path++) {
            gains[path][(t * shocked.length + i) * SHOCKS + shock] =
                moved[t][path] - plain[t][path];
          }
        }
      }
      i += date == shocked[i] ? 1 : 0;
      base.step(pool.lost[date], pool.paid[date], pool.paidBefore[date], pool.endsPeriod(date));
    }
  }

  /** A loss takes the place of principal, so the pool's balance stays as it is. */
  private void run(int from, int shock, double[][] byRow, double[][] values) {
    LoanFlows pool = sampler.flows;
    double loss = shock >= 0 && shock < BEFORE ? reach * SIZES[shock] : 0;
    double principal = shock >= BEFORE ? reach * SIZES[0] : -loss;
    trial.copy(base);
    Arrays.stream(values).forEach(each -> Arrays.fill(each, 0));
    for (int date = from; date < given.dates; date++) {
      shift(pool.lost[date], loss, flows[0]);
      shift(pool.paid[date], principal, flows[1]);
      shift(pool.paidBefore[date], shock == AFTER && date == from ? 0 : principal, flows[2]);
      trial.step(flows[0], flows[1], flows[2], pool.endsPeriod(date));
      for (int t = 0; t < payoff.tranches; t++) {
        for (int side = 0; side < payoff.sides(); side++) {
          trial.add(side, t, byRow[t][side * given.dates + date], values[t]);
        }
      }
    }
  }

  private static void shift(double[] values, double by, double[] out) {
    for (int path = 0; path < BLOCK; path++) {
      out[path] = values[path] + by;
    }
  }

  private void gather(int first, double weight) {
    double[] variable = flows[0];
    for (int sector = 0; sector < members.length; sector++) {
      int name = members[sector][0];
      sampler.defaults.writeSystematic(name, variable);
      for (int path = 0; path < BLOCK; path++) {
        double z =
            given.state.sectors == null || given.beta[name] == 0
                ? sampler.factors[path]
                : variable[path] / given.beta[name];
        double way = Math.clamp((z / REACH + 1) / 2 * (POINTS - 1), 0, POINTS - 1);
        int point = Math.min(POINTS - 2, (int) way);
        add(
            weight * sampler.weights[first + path] * (point + 1 - way),
            gains[path],
            gathered[sector][point]);
        add(
            weight * sampler.weights[first + path] * (way - point),
            gains[path],
            gathered[sector][point + 1]);
      }
    }
  }

  private static void add(double weight, double[] values, double[] sums) {
    for (int i = 0; i < values.length; i++) {
      sums[i] += weight * values[i];
    }
  }

  /**
   * A shock lasts from its date on, so a date's own derivative is its gain less that of the next.
   */
  private double[] derivatives(int tranche, int sector, FactorPieces pieces) {
    double[] table = new double[NameCumulants.at(pieces, given.dates, 0)];
    double[][] powers = powers();
    double[] weights = new double[NODES];
    double[] rows = new double[NameCumulants.ROWS];
    double principal = reach * SIZES[0];
    for (int point = 0; point < POINTS; point++) {
      double[] own = gathered[sector][point];
      int piece = pieces.weigh(REACH * (2.0 * point / (POINTS - 1) - 1), weights, 0);
      for (int date = 0; date < given.dates; date++) {
        Arrays.fill(rows, 0);
        rows[NameCumulants.PAID_BEFORE] =
            (gain(own, tranche, date, BEFORE) - gain(own, tranche, date, AFTER)) / principal;
        rows[NameCumulants.PAID] =
            (gain(own, tranche, date, AFTER) - gain(own, tranche, date + 1, BEFORE)) / principal;
        rows[0] = rows[NameCumulants.PAID] + rows[NameCumulants.PAID_BEFORE];
        for (int shock = 0; shock < BEFORE; shock++) {
          add(
              gain(own, tranche, date, shock) - gain(own, tranche, date + 1, shock),
              powers[shock],
              rows);
        }
        for (int i = 0, at = NameCumulants.at(pieces, date, piece); i < rows.length * NODES; i++) {
          table[at + i] += rows[i / NODES] * weights[i % NODES];
        }
      }
    }
    return table;
  }

  private double gain(double[] all, int tranche, int date, int shock) {
    if (date == given.dates) {
      return 0;
    }
    int found = Arrays.binarySearch(shocked, date);
    int next = found < 0 ? -found - 1 : found;
    int at = (tranche * shocked.length + next) * SHOCKS + shock;
    return found >= 0
        ? all[at]
        : all[at]
            + (all[at - SHOCKS] - all[at])
                * (shocked[next] - date)
                / (shocked[next] - shocked[next - 1]);
  }

  /**
   * By size: the first four derivatives at 0 of the polynomial that is 1 there, and 0 at 0 and at
   * the other sizes.
   */
  private double[][] powers() {
    double[][] powers = new double[SIZES.length][SIZES.length];
    for (int j = 0; j < SIZES.length; j++) {
      double[] own = powers[j];
      own[0] = 1 / (reach * SIZES[j]);
      for (int other = 0; other < SIZES.length; other++) {
        for (int k = own.length - 1; k >= 0 && other != j; k--) {
          own[k] =
              ((k == 0 ? 0 : own[k - 1]) - reach * SIZES[other] * own[k])
                  / (reach * (SIZES[j] - SIZES[other]));
        }
      }
      for (int k = 0, factorial = 1; k < own.length; k++, factorial *= k + 1) {
        own[k] *= factorial;
      }
    }
    return powers;
  }

  @Override
  public void close() {
    sampler.close();
    normal.close();
  }
}
