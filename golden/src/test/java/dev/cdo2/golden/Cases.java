package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.Json;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** The deals under {@code golden/cases}. */
final class Cases {
  static final Path FOLDER = Path.of(System.getProperty("cdo2.root"), "golden", "cases");

  private Cases() {}

  static Deal deal(String name) {
    return Deal.read(FOLDER.resolve(name).resolve("deal.json"));
  }

  static Json expected(String name) {
    return Json.read(FOLDER.resolve(name).resolve("expected.json"));
  }

  static Pricer.Builder pricer(Deal deal, Engine engine) {
    return Pricer.builder(deal.trade(), deal.market()).engine(engine).backend(Backend.SIMD);
  }

  static Result price(Pricer.Builder builder) {
    try (Pricer pricer = builder.build()) {
      return pricer.price();
    }
  }

  static double[] spreads(Result result) {
    return IntStream.range(0, result.trancheCount()).mapToDouble(result::parSpreadBp).toArray();
  }

  static double[] losses(Result result) {
    return IntStream.range(0, result.trancheCount() * result.dateCount())
        .mapToDouble(i -> result.expectedLoss(i / result.dateCount(), i % result.dateCount()))
        .toArray();
  }
}
