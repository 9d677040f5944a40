package dev.cdo2.internal.skew;

import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.market.Correlation;
import java.util.ArrayList;
import java.util.List;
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
    List<Layer> slices =
        skew.payoff.poolSlices().stream()
            .filter(slice -> slice.source() == j && slice.width() < pool.gross)
            .toList();
    return of(
        skew.label(j),
        pool,
        skew.copula,
        skew.curves.get(j),
        slices.size() > MOST_SLICES ? List.of(skew.payoff.layers[0]) : slices);
  }

  static ImpliedLaws of(
      String label,
      SinglePool pool,
      Correlation.Mixture copula,
      BaseCurve curve,
      List<Layer> slices) {
    List<LossLaw> model = pool.laws(copula, false);
    Function<Double, double[]> calls = pool.calls(curve);
    List<LossLaw> implied = new ArrayList<>();
    for (int date = 0; date < model.size(); date++) {
      CallConstraints known = new CallConstraints(pool.mean(date), pool.greatest);
      for (Layer slice : slices) {
        known.add(slice.attach(), calls.apply(slice.attach())[date], 1e-6 * pool.gross);
        known.add(slice.detach(), calls.apply(slice.detach())[date], 1e-6 * pool.gross);
      }
      for (double share : curve.strikes) {
        known.add(
            share * pool.gross,
            calls.apply(share * pool.gross)[date],
            slices.isEmpty() ? 0 : pool.largestLoss);
      }
      implied.add(MinimumEntropyFit.of(model.get(date), known));
    }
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
