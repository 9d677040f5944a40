package dev.cdo2.simd.convolution;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.formula.Sum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Two {@link CountLaw}s under a Gaussian copula, by Mehler's series. Edgeworth terms add the two
 * mixed third cumulants that the copula lacks, and for close pools the comonotone law stands in for
 * the rest of the series.
 */
final class StepCopula {

  private final CountLaw a;
  private final CountLaw b;
  private final Formula e112;
  private final Formula e122;
  private final boolean close;
  private final int terms;

  /** The covariance, as a polynomial in the correlation. */
  private final List<Formula> polynomial = new ArrayList<>();

  StepCopula(CountLaw a, CountLaw b, Formula e112, Formula e122, boolean close) {
    this.a = a;
    this.b = b;
    this.e112 = e112;
    this.e122 = e122;
    this.close = close;
    terms = ConvolutionPlan.terms(close);
    for (int n = 0; n <= terms; n++) {
      Sum term = new Sum().add(n == 0 ? Formula.ZERO : a.sums[n], b.sums[n]);
      if (n + 2 <= terms) {
        term.add(e112.times(0.5), a.sums[n + 2].times(b.sums[n + 1]))
            .add(e122.times(0.5), a.sums[n + 1].times(b.sums[n + 2]));
      }
      polynomial.add(term.total().times(1 / ConvolutionPlan.factorial(n)));
    }
    if (close) {
      Formula rest = a.lockedCovariance(b).minus(Sum.of(polynomial.stream()));
      polynomial.addAll(Collections.nCopies(ConvolutionPlan.REST_POWER - terms - 1, Formula.ZERO));
      polynomial.add(rest);
    }
  }

  Formula covariance(Formula rho) {
    return rho.polynomial(polynomial);
  }

  /** The correlation that gives a covariance, by a fixed count of Newton's steps. */
  Formula correlation(Formula covariance, Formula guess) {
    Formula least = a.sums[1].times(b.sums[1]).times(0.5);
    List<Formula> slopes =
        IntStream.range(1, polynomial.size()).mapToObj(n -> polynomial.get(n).times(n)).toList();
    Formula rho = guess;
    for (int step = 0; step < ConvolutionPlan.NEWTON_STEPS; step++) {
      Formula slope =
          rho.polynomial(slopes).minus(least).atLeast(0).plus(least.plus(ConvolutionPlan.TINY));
      rho =
          rho.minus(covariance(rho).minus(covariance).over(slope))
              .clamp(ConvolutionPlan.LEAST_CORRELATION, 1);
    }
    return rho;
  }

  /** By whole strike from 0, E[(A + B - strike)+]; or the same of A - B. */
  IntFunction<Formula> calls(Formula rho, boolean difference) {
    Formula rest = close ? rho.power(ConvolutionPlan.REST_POWER) : Formula.ZERO;
    Formula[][] partners = partners(rho, rest);
    return strike -> {
      // The chance that A is at least i + 1 cells and B at least k + 1, summed along a diagonal.
      Sum both = new Sum();
      Sum locked = new Sum();
      for (int k = 0; k < b.cells; k++) {
        int i = difference ? strike + k : strike - 1 - k;
        if (i >= 0 && i < a.cells) {
          for (int n = 0; n <= terms; n++) {
            both.add(a.rows[n][i], partners[n][k]);
          }
          locked.addMinimum(a.rows[0][i], b.rows[0][k]);
        }
      }
      both.add(rest, locked.total());
      return difference
          ? a.call(strike).minus(both.total())
          : both.add(a.call(strike)).add(b.call(strike)).total();
    };
  }

  /** For each of the first law's rows, what of the second's it multiplies in the series. */
  private Formula[][] partners(Formula rho, Formula rest) {
    Formula[] weight =
        IntStream.rangeClosed(0, terms)
            .mapToObj(n -> rho.power(n).minus(rest).times(1 / ConvolutionPlan.factorial(n)))
            .toArray(Formula[]::new);
    Formula[][] partners = new Formula[terms + 1][b.cells];
    for (int n = 0; n <= terms; n++) {
      Formula below = n >= 2 ? weight[n - 2].times(e112.times(0.5)) : Formula.ZERO;
      Formula above = n >= 1 && n < terms ? weight[n - 1].times(e122.times(0.5)) : Formula.ZERO;
      for (int k = 0; k < b.cells; k++) {
        partners[n][k] =
            new Sum()
                .add(weight[n], b.rows[n][k])
                .add(below, b.rows[Math.max(0, n - 1)][k])
                .add(above, b.rows[Math.min(terms, n + 1)][k])
                .total();
      }
    }
    return partners;
  }
}
