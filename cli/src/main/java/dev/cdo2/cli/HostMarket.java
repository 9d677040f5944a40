package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.market.Correlation;
import dev.cdo2.market.Credit;
import dev.cdo2.market.Market;
import dev.cdo2.pricing.Pricer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

/**
 * A pricer's updates as numbers, with a record of where its market stands, so that a sweep can put
 * it back.
 */
final class HostMarket {
  /** The Python package knows these by their order. */
  enum Update {
    CURVE,
    RECOVERY,
    BETA,
    ZERO_RATES,
    DEFAULT
  }

  private static final Update[] UPDATES = Update.values();

  private final Pricer pricer;

  /** By kind of update, then by name. */
  private final Map<Update, double[][]> standing = new EnumMap<>(Update.class);

  HostMarket(Pricer pricer, Market start) {
    this.pricer = pricer;
    BiConsumer<Update, Function<Credit, double[]>> read =
        (kind, values) ->
            standing.put(kind, start.credits().stream().map(values).toArray(double[][]::new));
    read.accept(Update.CURVE, credit -> credit.curve().quotes());
    read.accept(Update.RECOVERY, credit -> new double[] {credit.recovery()});
    read.accept(
        Update.BETA,
        credit ->
            start.correlation() instanceof Correlation.Flat(double flat)
                ? new double[] {Math.sqrt(flat)}
                : Arrays.copyOf(credit.loadings(), 1));
    standing.put(Update.ZERO_RATES, new double[][] {start.discount().zeroRates()});
  }

  double[][] standing(Update kind) {
    return Objects.requireNonNull(standing.get(kind == Update.DEFAULT ? Update.RECOVERY : kind));
  }

  /** The name of zero rates is 0. The array is kept. */
  void update(int kind, int name, double[] values) {
    apply(UPDATES[kind], name, values);
    standing(UPDATES[kind])[name] = values;
  }

  private void apply(Update kind, int name, double[] values) {
    switch (kind) {
      case CURVE -> pricer.updateCurve(name, values);
      case RECOVERY -> pricer.updateRecovery(name, only(values));
      case BETA -> pricer.updateBeta(name, only(values));
      case ZERO_RATES -> pricer.updateZeroRates(values);
      case DEFAULT -> pricer.updateDefault(name, only(values));
    }
  }

  private static double only(double[] values) {
    if (values.length != 1) {
      throw Checks.invalid(
          "a recovery or a beta is one number, and %d were given; give one for each name",
          values.length);
    }
    return values[0];
  }

  /**
   * Each market starts from the standing one, and is taken back in reverse, so that it passes only
   * through markets that were accepted.
   */
  void sweep(int markets, int[] updates, double[] values, IntConsumer onEach) {
    for (int row = 0, at = 0; row < markets; row++) {
      int done = 0;
      try {
        for (; done < updates.length; at += updates[done + 2], done += 3) {
          apply(
              UPDATES[updates[done]],
              updates[done + 1],
              Arrays.copyOfRange(values, at, at + updates[done + 2]));
        }
        onEach.accept(row);
      } catch (InvalidInputException e) {
        throw Checks.invalid("row %d of the sweep: %s", row, e.getMessage());
      } finally {
        for (int u = done - 3; u >= 0; u -= 3) {
          apply(UPDATES[updates[u]], updates[u + 1], standing(UPDATES[updates[u]])[updates[u + 1]]);
        }
      }
    }
  }
}
