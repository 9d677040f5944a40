package dev.cdo2.internal.quotes;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.model.Mix;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Correlation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A correlation model's parameters as they stand: a flat correlation; a mixture's correlations and
 * then its weights; or a skew's points, and then those of any mixture that links its pools. Other
 * models have none. It allocates nothing.
 */
public final class LiveCorrelation {
  /** The model before any update. */
  public final Correlation start;

  /** Rises with every change. */
  public long version = 1;

  /** How many of the values are a flat correlation or a skew's points. */
  public final int points;

  private final int components;
  private final double[] values;
  private final double[] first;
  private double shift;

  public LiveCorrelation(Correlation start) {
    this.start = start;
    double[] own =
        switch (start) {
          case Correlation.Flat flat -> new double[] {flat.correlation()};
          case BaseCorrelation skew ->
              skew.points().stream().mapToDouble(BaseCorrelation.Point::correlation).toArray();
          default -> new double[0];
        };
    List<Correlation.Mixture.Component> mixed =
        mixture().map(Correlation.Mixture::components).orElse(List.of());
    points = own.length;
    components = mixed.size();
    values =
        Stream.of(
                Arrays.stream(own),
                mixed.stream().mapToDouble(Correlation.Mixture.Component::correlation),
                mixed.stream().mapToDouble(Correlation.Mixture.Component::weight))
            .flatMapToDouble(part -> part)
            .toArray();
    first = values.clone();
  }

  /** The model if it is a mixture, or the one that links a skew's pools. */
  public Optional<Correlation.Mixture> mixture() {
    return switch (start) {
      case Correlation.Mixture mixture -> Optional.of(mixture);
      case BaseCorrelation skew -> skew.copula();
      default -> Optional.empty();
    };
  }

  public int count() {
    return values.length;
  }

  /** Copies the values into an array of their length, and returns that. */
  public double[] copy(double[] out) {
    System.arraycopy(values, 0, out, 0, values.length);
    return out;
  }

  /**
   * Checks the values, then takes them. A skew's points alone, or a mixture's correlations alone,
   * leave the rest as it is.
   */
  void set(double[] given) {
    if (values.length == 0) {
      throw Checks.invalid(
          "this correlation model has no values to update; use updateBeta, or build a pricer on the new one");
    }
    if (given.length != values.length && given.length != (points > 0 ? points : components)) {
      throw Checks.invalid("the update has %d values; give %s", given.length, wanted());
    }
    double sum = 0;
    for (int i = 0; i < given.length; i++) {
      if (i < points + components) {
        Checks.correlation(given[i]);
      } else {
        sum += Checks.between("a weight", given[i], 0, 1, "write 70% as 0.7");
      }
    }
    if (given.length > points + components) {
      Checks.weights(sum);
    }
    System.arraycopy(given, 0, values, 0, given.length);
    version++;
  }

  private String wanted() {
    String mixture =
        "the mixture's " + components + " correlations and then its " + components + " weights";
    if (points == 0) {
      return mixture + ", or the correlations alone";
    }
    return start instanceof Correlation.Flat
        ? "the one flat correlation"
        : "one for each of the "
            + points
            + " base correlations"
            + (components == 0 ? "" : ", which may be followed by " + mixture);
  }

  /** Adds to every correlation, within 0 and 1, in place of any earlier scenario. */
  void setScenario(double added) {
    version += added == shift ? 0 : 1;
    shift = added;
  }

  /** What a scenario adds to a model that has no values. */
  double unplacedShift() {
    return values.length == 0 ? shift : 0;
  }

  /** A value in any scenario. */
  public double value(int i) {
    return i < points + components ? Math.clamp(values[i] + shift, 0, 1) : values[i];
  }

  /** A value as a beta if it is a correlation; a measure of how far the model moves. */
  public double loading(int i) {
    return i < points + components ? Math.sqrt(value(i)) : value(i);
  }

  public boolean isAsAtStart() {
    return shift == 0 && Arrays.equals(values, first);
  }

  /** Writes the {@link #mixture}'s parameters, and returns whether they have changed. */
  public boolean write(Mix out) {
    double sum = 0;
    for (int c = 0; c < components; c++) {
      sum += values[points + components + c];
    }
    boolean changed = false;
    for (int c = 0; c < components; c++) {
      double weight = values[points + components + c] / sum;
      changed |= out.correlations[c] != value(points + c) || out.weights[c] != weight;
      out.correlations[c] = value(points + c);
      out.weights[c] = weight;
    }
    return changed;
  }

  /** The model as it stands, outside any scenario. */
  Correlation asItStands() {
    Optional<Correlation.Mixture> mixed =
        mixture()
            .map(
                first ->
                    new Correlation.Mixture(
                        IntStream.range(points, points + components)
                            .mapToObj(
                                c ->
                                    new Correlation.Mixture.Component(
                                        values[c], values[c + components]))
                            .toList(),
                        first.mixing()));
    if (start instanceof BaseCorrelation skew) {
      BaseCorrelation.Builder now = skew.toBuilder(Arrays.copyOf(values, points));
      mixed.ifPresent(now::copula);
      return now.build();
    }
    return start instanceof Correlation.Flat
        ? new Correlation.Flat(values[0])
        : mixed.isPresent() ? mixed.get() : start;
  }

  void follow(LiveCorrelation other) {
    if (!Arrays.equals(values, other.values)) {
      set(other.values);
    }
  }
}
