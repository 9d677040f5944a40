package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.market.Correlation;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One pool's laws by date, under the copula and as a skew implies them (Li and Liang 4.1).
 *
 * @param arbitrage what was taken out of the skew to make those laws
 */
public record ImpliedLaws(List<LossLaw> model, List<LossLaw> implied, List<Warning> arbitrage) {
  /**
   * More tranches of one pool than this are a grid, which reads the law and does not constrain it.
   */
  private static final int MOST_SLICES = Limits.CHILDREN;

  /**
   * On the market as it stands. They reprice the curve's points and the payoff's tranches of the
   * pool.
   */
  public static ImpliedLaws of(Skew skew, int j) {
    SinglePool pool = skew.pool(j);
    if (skew.indexLaws.isPresent()) {
      return skew.indexLaws.get().carriedTo(pool, pool.laws(skew.copula, false));
    }
    return of(skew.label(j), pool, skew.copula, skew.curves.get(j), slices(skew, j));
  }

  /** The payoff's tranches of a pool that constrain its law. */
  static List<Layer> slices(Skew skew, int j) {
    List<Layer> slices =
        skew.payoff.poolSlices().stream()
            .filter(slice -> slice.source() == j && slice.width() < skew.payoff.gross[j])
            .toList();
    return slices.size() > MOST_SLICES ? List.of(skew.payoff.layers[0]) : slices;
  }

  /** The constraints at one date, from the pool's greatest loss and its calls by strike. */
  static CallConstraints constraints(
      SinglePool pool,
      BaseCurve curve,
      List<Layer> slices,
      double greatest,
      DoubleUnaryOperator call) {
    CallConstraints known = new CallConstraints(call.applyAsDouble(0), greatest);
    for (Layer slice : slices) {
      known.add(slice.attach(), call.applyAsDouble(slice.attach()), 1e-6 * pool.gross);
      known.add(slice.detach(), call.applyAsDouble(slice.detach()), 1e-6 * pool.gross);
    }
    for (double share : curve.strikes) {
      known.add(
          share * pool.gross,
          call.applyAsDouble(share * pool.gross),
          slices.isEmpty() ? 0 : pool.largestLoss);
    }
    return known;
  }

  static ImpliedLaws of(
      String label,
      SinglePool pool,
      Correlation.Mixture copula,
      BaseCurve curve,
      List<Layer> slices) {
    List<LossLaw> model = pool.laws(copula, false);
    Function<Double, double[]> calls = pool.calls(curve);
    List<LossLaw> implied =
        IntStream.range(0, model.size())
            .mapToObj(
                date ->
                    MinimumEntropyFit.of(
                        model.get(date),
                        constraints(
                            pool,
                            curve,
                            slices,
                            pool.greatest,
                            strike -> calls.apply(strike)[date])))
            .toList();
    return new ImpliedLaws(model, implied, Arbitrage.inCalls(label, pool, slices, calls, 0));
  }

  /** The paper's map does not keep the other pool's expected loss, so a fit restores it. */
  private ImpliedLaws carriedTo(SinglePool pool, List<LossLaw> own) {
    return new ImpliedLaws(
        own,
        IntStream.range(0, own.size())
            .mapToObj(
                date ->
                    MinimumEntropyFit.of(
                        own.get(date).distorted(model.get(date), implied.get(date)),
                        new CallConstraints(pool.mean(date), pool.greatest)))
            .toList(),
        List.of());
  }
}
