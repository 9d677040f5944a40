package dev.cdo2.internal.engine;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import dev.cdo2.internal.payoff.NameGroup;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.internal.spi.ConditionalLoss;
import dev.cdo2.internal.spi.Differentiable;
import dev.cdo2.internal.spi.JumpToDefaultSource;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An analytic engine: conditional losses, integrated over the common factor. */
public final class IntegratedLoss implements LossEngine {
  /**
   * Past this |beta| / residual a default is nearly a step in the factor, and its slope falls
   * between the nodes.
   */
  private static final double STEEPEST = 100;

  /**
   * More tranches than this are a grid that reads a law from their differences, which needs every
   * date.
   */
  private static final int MOST_TO_INTERPOLATE = 30;

  private final ConditionalLoss conditional;
  private final PanelWalk walk;
  private final FactorModel model;
  private final FactorIntegral integral;
  private final DateIntegrals dates;

  /**
   * Whether a worse factor can lower the loss: through a short, or through what is recovered being
   * marked down.
   */
  private final boolean goesBothWays;

  private final boolean smoothInTime;
  private final Problem problem;
  private final double[] shares;
  private @Nullable Gradient atOneDate;
  private List<double[]> pinned = List.of();

  public IntegratedLoss(ConditionalLoss conditional, Problem problem, double tolerance) {
    this.conditional = conditional;
    this.problem = problem;
    model = problem.model();
    ResolvedTrade payoff = problem.payoff();
    integral = new FactorIntegral(conditional, payoff.width, tolerance);
    dates = new DateIntegrals(integral, model, payoff.width);
    goesBothWays = payoff.hasShorts() || (model.marked != null && model.severityPerLoss < 0);
    smoothInTime =
        !goesBothWays && problem.transform() == null && payoff.tranches <= MOST_TO_INTERPOLATE;
    walk = new PanelWalk(integral);
    shares = new double[model.dates];
  }

  @Override
  public void compute(Losses out) {
    compute(smoothInTime, out);
  }

  /** It takes every date, for a bump may leave the curves without a common clock. */
  @Override
  public void repeat(Losses out) {
    compute(false, out);
  }

  private void compute(boolean mayInterpolate, Losses out) {

    boolean falling = !goesBothWays;
    for (double beta : model.beta) {
      falling &= beta >= 0;
    }
    conditional.refresh();
    for (int date = 0; date < pinned.size(); date++) {
      integral.integrateOn(date, pinned.get(date), out.expected);
    }
    out.converged = !pinned.isEmpty() || dates.run(falling, mayInterpolate, out.expected);
  }

  /** For each date, the panel edges that its own integral ends with. */
  public List<double[]> edges() {
    integrateEveryDate();
    return integral.edges();
  }

  private void integrateEveryDate() {
    if (dates.interpolated()) {
      repeat(problem.newLosses());
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    double steepest = model.steepest();
    if (!(conditional instanceof Differentiable method)
        || (problem.transform() != null && out.laws == null)
        || !model.copula.gaussian
        || steepest > STEEPEST
        || !method.differentiate(tranche)) {
      return false;
    }
    if (dates.interpolated()) {
      addInterpolated(method, byDate, scale, out);
    } else {
      for (int date = 0; date < model.dates; date++) {
        addDate(method, date, steepest, scale * byDate[date], out);
      }
    }
    return true;
  }

  private void addDate(
      Differentiable method, int date, double steepest, double weight, Gradient out) {
    for (walk.start(date, steepest, weight, false); walk.next(); ) {
      method.addGradient(date, walk.low, walk.high, walk.weights, out);
    }
    method.finishDate(date, out);
  }

  /**
   * A loss's slope in a name's hazard at its own date, times the clock, is as smooth in time as the
   * loss.
   */
  private void addInterpolated(Differentiable method, double[] byDate, double scale, Gradient out) {
    if (atOneDate == null) {
      atOneDate = new Gradient(model);
    }
    DateInterpolation curve = dates.interpolation;
    double steepest = model.steepest();
    for (int n = 0; n < curve.count; n++) {
      int date = curve.nodes[n];
      addDate(method, date, steepest, scale, atOneDate);
      double weight = 0;
      for (int d = 0; d < model.dates; d++) {
        weight += byDate[d] * curve.weights[n * model.dates + d];
        shares[d] =
            byDate[d] * curve.weights[n * model.dates + d] * curve.clock[date] / curve.clock[d];
      }
      atOneDate.moveTo(out, date, shares, weight);
    }
  }

  @Override
  public boolean addJumps(Jumps out) {
    double steepest = model.steepest();
    if (!(conditional instanceof JumpToDefaultSource method)
        || problem.transform() != null
        || model.marked != null
        || steepest > STEEPEST
        || !method.startJumps()) {
      return false;
    }
    for (int date = 0; date < model.dates; date++) {
      if (dates.integrated[date]) {
        for (walk.start(date, steepest, 1, true); walk.next(); ) {
          method.addJumps(date, walk.low, walk.high, walk.weights, out);
        }
      }
    }
    if (dates.interpolated()) {
      interpolateJumps(out);
    }
    return true;
  }

  /** Less what the default costs at once, a jump starts from 0 as a loss does. */
  private void interpolateJumps(Jumps out) {
    ResolvedTrade payoff = problem.payoff();
    double[] sums = new double[payoff.sums];
    for (NameGroup group : payoff.nameGroups) {
      for (int name = group.from; name < group.to; name++) {
        Arrays.fill(sums, 0);
        for (int j = 0; j < group.pools.length; j++) {
          sums[group.pools[j]] = group.shares[j] * model.severity[name];
        }
        double top = payoff.topLoss(sums);
        for (int t = 0; t < payoff.tranches; t++) {
          dates.interpolateFrom(payoff.trancheLoss(t, top), out.change[name], t);
          out.error[name][t] *= (double) model.dates / dates.interpolation.count;
        }
      }
    }
  }

  /**
   * Has losses computed on given panel edges, an array for each date; with none, they adapt again.
   */
  public void pin(List<double[]> edges) {
    pinned = edges;
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return Optional.of(this);
  }

  public ConditionalLoss conditional() {
    return conditional;
  }

  @Override
  public void close() {
    conditional.close();
  }
}
