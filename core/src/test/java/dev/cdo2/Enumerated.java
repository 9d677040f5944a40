package dev.cdo2;

import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Krekel;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * A few names on one Gaussian factor, whose every pattern of outcomes is gone through. It shares no
 * code with the pricer.
 */
public final class Enumerated {
  public static final double YEARS = 3;

  public enum Recovery {
    FIXED,
    MARKED_DOWN,
    KREKEL
  }

  public final double[] notional = {10, 10, 20, 10, 30, 20};
  public final double[] hazard = {0.02, 0.05, 0.01, 0.08, 0.03, 0.04};
  public final double[] recovery = {0.4, 0.4, 0.25, 0.5, 0.4, 0.25};
  public final double[] beta = {0.3, 0.5, 0.7, 0.4, 0.6, 0.55};
  private final Recovery model;

  public Enumerated(Recovery model) {
    this.model = model;
  }

  public Market.Builder market() {
    Market.Builder market = Market.builder(DiscountCurve.flat(0));
    for (int i = 0; i < hazard.length; i++) {
      market.credit(
          Credit.of("N" + i, CreditCurve.ofHazard(hazard[i]), recovery[i]).withBeta(beta[i]));
    }
    return switch (model) {
      case FIXED -> market;
      case MARKED_DOWN -> market.stochasticRecovery(0);
      case KREKEL -> market.stochasticRecovery(Krekel.STANDARD);
    };
  }

  /**
   * Protection with no coupon and no discounting, so that its value is the expected loss at
   * maturity.
   */
  public Trade trade(double attach, double detach) {
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(YEARS, 4))
            .tranche(Tranche.of(Strike.percent(attach), Strike.percent(detach)).withCouponBp(0));
    IntStream.range(0, notional.length).forEach(i -> trade.notional("P", "N" + i, notional[i]));
    return trade.build();
  }

  /** The notionals add up to 100, so a strike in percent is in money too. */
  public double trancheLoss(double attach, double detach, double years) {
    // A loss that moves with the factor puts kinks in the integrand, which need a closer grid.
    double step = model == Recovery.MARKED_DOWN ? 1.0 / 512 : 0.125;
    double sum = 0;
    for (double x = -8; x <= 8; x += step) {
      sum +=
          Math.exp(-x * x / 2)
              / Math.sqrt(2 * Math.PI)
              * step
              * given(x, years, loss -> Math.clamp(loss - attach, 0, detach - attach));
    }
    return sum;
  }

  /** The mean of a function of the pool's loss, given the factor. */
  public double given(double x, double years, DoubleUnaryOperator payoff) {
    return over(
        IntStream.range(0, hazard.length).mapToObj(i -> outcomes(i, x, years)).toList(), 0, payoff);
  }

  private static double over(List<double[][]> names, double loss, DoubleUnaryOperator payoff) {
    if (names.isEmpty()) {
      return payoff.applyAsDouble(loss);
    }
    List<double[][]> rest = names.subList(1, names.size());
    double survives = 1;
    double sum = 0;
    for (double[] outcome : names.getFirst()) {
      survives -= outcome[0];
      sum += outcome[0] * over(rest, loss + outcome[1], payoff);
    }
    return sum + survives * over(rest, loss, payoff);
  }

  /** Pairs of a chance and a loss. */
  private double[][] outcomes(int i, double x, double years) {
    double p = -Math.expm1(-hazard[i] * years);
    double all = conditional(i, p, x);
    return switch (model) {
      case FIXED -> new double[][] {{all, notional[i] * (1 - recovery[i])}};
      case MARKED_DOWN ->
          new double[][] {
            {all, notional[i] * conditional(i, p * (1 - recovery[i]), x) / (all + 1e-300)}
          };
      case KREKEL -> {
        double worst = conditional(i, 0.35 * p, x);
        double middle = conditional(i, 0.65 * p, x);
        double gap = recovery[i] - 0.1;
        yield new double[][] {
          {worst, notional[i] * 0.9},
          {middle - worst, notional[i] * (0.9 - gap)},
          {all - middle, notional[i] * (0.9 - 2 * gap)}
        };
      }
    };
  }

  private double conditional(int i, double p, double x) {
    double threshold = -Math.sqrt(2) * InverseErfc.value(2 * p);
    return Erfc.value((beta[i] * x - threshold) / Math.sqrt(2 * (1 - beta[i] * beta[i]))) / 2;
  }

  /** The slope of the tranche's loss at maturity in one of the inputs above. */
  public double slope(double[] input, int name, double attach, double detach) {
    double before = input[name];
    input[name] = before + 1e-6;
    double up = trancheLoss(attach, detach, YEARS);
    input[name] = before - 1e-6;
    double down = trancheLoss(attach, detach, YEARS);
    input[name] = before;
    return (up - down) / 2e-6;
  }

  /** The change in that loss if a name defaults today, at its recovery. */
  public double jump(int name, double attach, double detach) {
    double held = notional[name];
    double lost = held * (1 - recovery[name]);
    notional[name] = 0;
    double after = trancheLoss(attach - lost, detach - lost, YEARS);
    notional[name] = held;
    return after - trancheLoss(attach, detach, YEARS);
  }
}
