package dev.cdo2.bench;

import dev.cdo2.calibration.Calibration;
import dev.cdo2.calibration.Calibrator;
import dev.cdo2.calibration.Quote;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Correlation;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Whole calibrations to the quotes of cdx-2005. */
@State(Scope.Thread)
public class CalibrationBenchmark {
  private final Deal deal = Deals.named("cdx-2005");
  private final Calibrator calibrator =
      Calibrator.of(
          deal.trade(),
          deal.market(),
          List.of(
              Quote.ofUpfront(0, 3, 40.4, 500).withBidOffer(40.1, 40.6),
              Quote.ofSpread(3, 7, 133).withBidOffer(131, 135),
              Quote.ofSpread(7, 10, 35.5).withBidOffer(34, 37),
              Quote.ofSpread(10, 15, 20.3).withBidOffer(19.5, 21),
              Quote.ofSpread(15, 30, 10.3).withBidOffer(9.5, 11)));
  private long seed;

  @Benchmark
  public Calibration baseCorrelation() {
    return calibrator.baseCorrelation();
  }

  @Benchmark
  public Calibration mixture() {
    return calibrator.mixture(3, Correlation.Mixture.Mixing.PORTFOLIO, seed++, _ -> {});
  }
}
