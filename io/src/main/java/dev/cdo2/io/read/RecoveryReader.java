package dev.cdo2.io.read;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.payoff.RecoveryModel;
import dev.cdo2.io.json.Json;
import dev.cdo2.market.Krekel;
import java.util.Optional;

/** Reads recoveries, and {@code stochasticRecovery}. */
final class RecoveryReader {
  private enum Model {
    MARKED_DOWN,
    KREKEL
  }

  private RecoveryReader() {}

  static double share(Json given) {
    return given.isText() ? Strikes.strike(given).amount(1) : given.number();
  }

  static double recovery(Json given) {
    double share = share(given);
    return given.check(() -> Checks.recovery(share));
  }

  static RecoveryModel model(Json json) {
    json.only("model", "floor", "levels", "probabilities");
    if (json.find("model")
            .map(given -> given.choice("recovery model", Model.values()))
            .orElse(Model.MARKED_DOWN)
        == Model.MARKED_DOWN) {
      if (json.find("levels").or(() -> json.find("probabilities")).isPresent()) {
        throw json.error(
            "levels and probabilities belong to Krekel's model; add \"model\": \"krekel\", or remove them");
      }
      double floor = share(json.get("floor"));
      return new RecoveryModel(
          json.get("floor").check(() -> Checks.recoveryFloor(floor)), Optional.empty());
    }
    if (json.find("floor").isPresent()) {
      throw json.get("floor").error("Krekel's model has no floor; remove it, or give \"levels\"");
    }
    double[] levels = shares(json, "levels").orElseGet(Krekel.STANDARD::levels);
    double[] probabilities =
        shares(json, "probabilities").orElseGet(Krekel.STANDARD::probabilities);
    return new RecoveryModel(1, Optional.of(json.check(() -> Krekel.of(levels, probabilities))));
  }

  private static Optional<double[]> shares(Json json, String key) {
    return json.find(key)
        .map(given -> given.items().stream().mapToDouble(RecoveryReader::share).toArray());
  }
}
