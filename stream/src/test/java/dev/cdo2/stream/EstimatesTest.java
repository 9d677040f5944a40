package dev.cdo2.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.LiveBook;
import dev.cdo2.pricing.Result;
import dev.cdo2.sweep.Features;
import dev.cdo2.sweep.MixedDeal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every estimate to the full price of the same ticks, on the sweep's deals. It turns the
 * stream's agents by hand, so that prices and slopes come late by chance. {@code -Dseeds=N} takes
 * more.
 */
class EstimatesTest {
  private static final DoubleAccumulator largest = new DoubleAccumulator(Math::max, 0);

  /** The manual gives this figure. */
  @AfterAll
  static void tell() {
    System.out.printf("The largest error was %.2f of its bound.%n", largest.get());
  }

  static LongStream seeds() {
    // Loans under a t copula take seconds a price.
    // In the last further deal, rates move the hazards. The others have shorts: one revives a
    // tranche, one holds a loss at 0, and two are under a skew.
    return LongStream.concat(
            LongStream.range(Long.getLong("from", 0), Long.getLong("seeds", 40)),
            LongStream.of(123, 185, 504, 549, 649))
        .filter(
            seed -> {
              Features drawn = Features.draw(seed);
              return drawn.notionals() != Features.Notionals.LOANS
                  || drawn.model() != Features.Model.T_COPULA;
            });
  }

  private static final class Desk implements BookListener {
    final SplittableRandom random;
    final LiveBook truth;
    final BookPart part;
    final PricingAgent pricing;
    final Dispatcher front;
    final StreamSettings settings = new StreamSettings();
    Estimate estimate;

    Desk(MixedDeal deal, long seed) {
      random = new SplittableRandom(seed);
      LiveBook book =
          LiveBook.builder(deal.market)
              .trade("A", deal.trade, pricer -> pricer.tolerance(0.05))
              .build();
      truth = book.snapshot();
      Estimator estimator = new Estimator(book.market(), settings.labels, this, 0.005);
      part = new BookPart(book, this, estimator);
      pricing = new PricingAgent(part, settings, this::onError, true);
      front = new Dispatcher(List.of(pricing), estimator, settings, this::onError);
      part.change(book);
      price();
    }

    void price() {
      pricing.ring.read(pricing);
      pricing.afterTicks();
      front.afterTicks();
    }

    private double[] moved(double[] values, double size) {
      double all = random.nextDouble(-size, size);
      return Arrays.stream(values)
          .map(value -> value * (1 + all + 0.2 * random.nextDouble(-size, size)))
          .toArray();
    }

    /** A tick that the market refuses is not sent. */
    String tick(boolean rare) {
      Market now = truth.market();
      int name = random.nextInt(now.credits().size());
      double size = List.of(0.002, 0.02, 0.02, 0.02, 0.1, 0.6).get(random.nextInt(rare ? 6 : 5));
      int kind = random.nextInt(rare ? 10 : 7);
      CreditIndex index = now.indices().isEmpty() ? null : now.indices().getFirst();
      Correlation model =
          index == null ? now.correlation() : index.correlation().orElse(now.correlation());
      try {
        if (kind == 3 && index != null) {
          double[] levels =
              index.levels().stream()
                  .mapToDouble(
                      level ->
                          level.quote()
                              * (1
                                  + (level.form() == IndexLevel.Form.PRICE ? 0.04 : 1)
                                      * random.nextDouble(-size, size)))
                  .toArray();
          truth.updateIndexLevels(index.name(), levels);
          return send("levels", Ticks.INDEX_LEVELS, settings.labels.numberOf(index.name()), levels);
        } else if (kind == 4 || kind == 5) {
          double[] values =
              model instanceof BaseCorrelation skew
                  ? skew.points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray()
                  : new double[] {0.3};
          values = moved(values, size);
          truth.updateCorrelations(values);
          return send("correlations", Ticks.CORRELATIONS, Ticks.UNNAMED, values);
        } else if (kind == 6) {
          double[] rates = moved(now.discount().zeroRates(), size / 10);
          truth.updateZeroRates(rates);
          return send("rates", Ticks.ZERO_RATES, 0, rates);
        } else if (kind == 7) {
          truth.updateRecovery(name, 0.33);
          return send("recovery", Ticks.RECOVERY, name, 0.33);
        } else if (kind == 8) {
          truth.updateBeta(name, 0.61);
          return send("beta", Ticks.BETA, name, 0.61);
        } else if (kind == 9) {
          truth.updateDefault(name, 0.2);
          return send("default", Ticks.DEFAULT, name, 0.2);
        }
        double[] quotes = moved(now.credits().get(name).curve().quotes(), size);
        truth.updateCurve(name, quotes);
        return send("curve", Ticks.CURVE, name, quotes);
      } catch (InvalidInputException refused) {
        return "nothing";
      }
    }

    private String send(String what, int type, int name, double... values) {
      assertThat(Ticks.write(front.ring, type, name, 0, values)).isTrue();
      front.ring.read(front);
      return what;
    }

    @Override
    public void onRebased(Estimate now) {
      estimate = now;
    }

    @Override
    public void onPrices(LiveBook book, int ticks, long oldestTickNanos) {}

    @Override
    public void onError(Throwable error) {
      throw new AssertionError(error);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyStatedErrorIsTrue(long seed) {
    MixedDeal deal = new MixedDeal(seed);
    Desk desk = new Desk(deal, seed);
    Result price = desk.truth.result(0);
    // A simulation has no slopes, so a few ticks show all that it does.
    int ticks = price.engine() == Engine.MC ? 3 : 24;
    double worst = 0;
    for (int tick = 0; tick < ticks; tick++) {
      String what = desk.tick(tick % 8 == 7 || ticks == 3);
      desk.truth.price();
      Estimate estimate = desk.estimate;
      for (int t = 0; t < price.trancheCount(); t++) {
        String label =
            "%s by %s: tranche %d after %s, tick %d".formatted(deal, price.engine(), t, what, tick);
        double rounding = 1e-9 * price.notional(t);
        double ofValue =
            Math.abs(estimate.presentValue(t) - price.presentValue(t))
                / (estimate.errorBound(t) + rounding);
        double ofSpread =
            Math.abs(estimate.parSpreadBp(t) - price.parSpreadBp(t))
                / (estimate.spreadErrorBp(t) + 1e-6);
        double ofUpfront =
            Math.abs(estimate.upfrontPercent(t) - price.upfrontPercent(t))
                * price.outstanding(t)
                / 101
                / (estimate.errorBound(t) + rounding);
        assertThat(List.of(ofValue, ofSpread, ofUpfront)).as(label).allMatch(share -> share <= 1);
        worst = Math.max(worst, Math.max(ofValue, ofSpread));
      }
      if (desk.random.nextInt(4) == 0 || tick % 8 == 7) {
        desk.price();
        assertThat(estimate.errorBound(0)).isZero();
        assertThat(estimate.isQuotable(0)).isTrue();
      }
    }
    largest.accumulate(worst);
    desk.truth.close();
    desk.part.close();
  }
}
