package dev.cdo2.bench;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.quotes.LiveCorrelation;
import dev.cdo2.internal.quotes.MarketMoves;
import dev.cdo2.io.Deal;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.market.IndexLevel;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.HdrHistogram.Histogram;

/** A pricer whose market moves before every price. */
final class MovingPricer implements AutoCloseable {
  private static final int WINDOWS = 15;

  final Pricer pricer;
  final MarketMoves moves;
  private final Result result;

  /** Of the first index, if there is one, and then of the trade's correlations. */
  private final MarketMoves marks;

  private int next;

  MovingPricer(Deal deal, Pricer.Builder builder) {
    pricer = builder.build();
    moves = MarketMoves.of(deal.market(), false);
    result = pricer.price();
    Optional<CreditIndex> index = deal.market().indices().stream().findFirst();
    LiveCorrelation model =
        new LiveCorrelation(
            index.flatMap(CreditIndex::correlation).orElse(deal.market().correlation()));
    marks =
        new MarketMoves(
            new double[][] {
              index.stream()
                  .flatMap(each -> each.levels().stream())
                  .mapToDouble(IndexLevel::quote)
                  .toArray(),
              Arrays.copyOf(model.copy(new double[model.count()]), model.points)
            },
            0.02,
            true);
  }

  MovingPricer(Deal deal, String engine, String backend) {
    this(
        deal,
        Pricer.builder(deal.trade(), deal.market())
            .paths(engine.equals("mc") ? 24_576 : 1)
            .engine(Spelling.choose("engine", engine, List.of(Engine.values())))
            .backend(Spelling.choose("back end", backend, List.of(Backend.values()))));
  }

  Result everyName() {
    moves.advance();
    for (int name = 0; name < moves.names(); name++) {
      pricer.updateCurve(name, moves.quotes(name));
    }
    return pricer.price(result);
  }

  /**
   * Warms up, then times {@link #everyName} in several windows. Other work on a machine only adds
   * time, so the least of their medians counts.
   */
  double medianMicros() {
    pricer.warmUp();
    // The scalar code is still being compiled when the vector code is done.
    for (long end = System.nanoTime() + 1_500_000_000L; System.nanoTime() < end; ) {
      everyName();
    }
    return DoubleStream.generate(this::windowMicros).limit(WINDOWS).min().orElseThrow();
  }

  private double windowMicros() {
    Histogram nanos = new Histogram(3);
    for (long end = System.nanoTime() + 200_000_000L; System.nanoTime() < end; ) {
      long start = System.nanoTime();
      everyName();
      nanos.recordValue(System.nanoTime() - start);
    }
    return nanos.getValueAtPercentile(50) / 1e3;
  }

  /** Moves the next name, each in turn. */
  Result oneName() {
    moves.advance();
    next = (next + 1) % moves.names();
    pricer.updateCurve(next, moves.quotes(next));
    return pricer.price(result);
  }

  /** Of the latest price. */
  List<String> warnings() {
    return result.warnings();
  }

  Result indexLevels() {
    marks.advance();
    pricer.updateIndexLevels(marks.quotes(0));
    return pricer.price(result);
  }

  /** Moves a flat correlation, or a skew's points. */
  Result correlations() {
    marks.advance();
    pricer.updateCorrelations(marks.quotes(1));
    return pricer.price(result);
  }

  @Override
  public void close() {
    pricer.close();
  }
}
