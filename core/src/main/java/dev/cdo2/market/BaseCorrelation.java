package dev.cdo2.market;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.trade.Strike;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A skew: for each detachment point, the flat correlation that prices the tranche from 0 to it.
 * Between points it is a monotone cubic, between maturities linear, and outside either flat.
 * Immutable.
 *
 * <p>A plain CDO's tranche is the difference of two such tranches. For a CDO-squared, which needs
 * {@code CONVOLUTION}, {@code MC} or {@code AMC}, the names default under a {@linkplain
 * Builder#copula copula}, and each pool's loss is then transformed to the law that the skew implies
 * (Li and Liang 4.2).
 */
public final class BaseCorrelation implements Correlation {
  /**
   * One point of the skew.
   *
   * @param years the maturity; empty when one curve serves for all
   */
  public record Point(Strike detach, double correlation, OptionalDouble years) {}

  /** How a bespoke pool reads a skew that was implied from an index. */
  public enum Mapping {
    /** Strikes correspond when they are the same multiple of their pools' expected losses. */
    NORMALISED_STRIKE,
    /**
     * Strikes correspond when the tranches below them hold the same share of their pools' expected
     * losses.
     */
    LOSS_RATIO,
    /**
     * The pool's loss probabilities are distorted as the skew distorts the index's (Li and Liang
     * 4.2).
     */
    QUANTILE
  }

  /** How the correlation runs between two detachment points. */
  public enum Interpolation {
    /** A cubic that is monotone where the points are. */
    CUBIC,
    /** A straight line. */
    LINEAR
  }

  /**
   * The index from which a skew was implied.
   *
   * @param market its names, which count equally; its correlation is not used
   */
  public record Index(Market market, Mapping mapping) {}

  private final List<Point> points;
  private final Optional<Mixture> copula;
  private final Optional<Index> index;
  private final Interpolation interpolation;

  private BaseCorrelation(Builder builder) {
    points = List.copyOf(builder.points);
    copula = Optional.ofNullable(builder.copula);
    index = Optional.ofNullable(builder.index);
    interpolation = builder.interpolation;
  }

  /** Starts a skew. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * A builder that holds this curve with other correlations at its points, to make a variant of it.
   *
   * @throws InvalidInputException unless there is one for each point, from 0 to 1
   */
  public Builder toBuilder(double[] correlations) {
    Curves.sameCount("correlations", correlations, points.size());
    Builder builder = builder().interpolation(interpolation);
    IntStream.range(0, correlations.length)
        .forEach(
            p ->
                builder.add(
                    new Point(
                        points.get(p).detach,
                        Checks.correlation(correlations[p]),
                        points.get(p).years)));
    builder.copula = copula.orElse(null);
    builder.index = index.orElse(null);
    return builder;
  }

  /** The points, in the order in which they were added. */
  public List<Point> points() {
    return points;
  }

  /** The copula beneath the transformation, if one was given. */
  public Optional<Mixture> copula() {
    return copula;
  }

  /** The index from which pools are mapped; empty when they read the skew as it is. */
  public Optional<Index> index() {
    return index;
  }

  /** How the correlation runs between the points. */
  public Interpolation interpolation() {
    return interpolation;
  }

  /** Collects a skew. Not thread-safe. */
  public static final class Builder {
    private final List<Point> points = new ArrayList<>();
    private @Nullable Mixture copula;
    private @Nullable Index index;

    private Interpolation interpolation = Interpolation.CUBIC;

    private Builder() {}

    /** Sets how the correlation runs between the points; {@code CUBIC} by default. */
    public Builder interpolation(Interpolation interpolation) {
      this.interpolation = Objects.requireNonNull(interpolation);
      return this;
    }

    /**
     * Adds a point that holds for every maturity.
     *
     * @throws InvalidInputException if the correlation is not from 0 to 1
     */
    public Builder point(Strike detach, double correlation) {
      return add(new Point(detach, Checks.correlation(correlation), OptionalDouble.empty()));
    }

    /**
     * Adds a point that holds for a maturity in years.
     *
     * @throws InvalidInputException if the correlation is not from 0 to 1, or the years are not
     *     above 0 and within the limit
     */
    public Builder point(Strike detach, double correlation, double years) {
      Checks.between("years", years, 1e-4, Limits.YEARS, "give the time to the quotes' maturity");
      return add(new Point(detach, Checks.correlation(correlation), OptionalDouble.of(years)));
    }

    private Builder add(Point point) {
      Limits.count("base correlations", points.size() + 1L, Limits.TRANCHES);
      if (point.detach.amount(1) == 0) {
        throw Checks.invalid("a base correlation detaches at 0; give the top of a tranche");
      }
      for (Point other : points) {
        if (other.years.isPresent() != point.years.isPresent()
            || other.detach.isPercent() != point.detach.isPercent()) {
          throw Checks.invalid(
              "the base correlations are written in two ways; give all or none a maturity, and all or none in percent");
        }
        if (other.years.equals(point.years) && other.detach.amount(1) == point.detach.amount(1)) {
          throw Checks.invalid("the base correlation at %s is repeated; keep one", point.detach);
        }
      }
      points.add(point);
      return this;
    }

    /**
     * Sets the copula that links the pools; by default a flat one, at the skew's correlation amid
     * the children.
     */
    public Builder copula(Mixture copula) {
      this.copula = Objects.requireNonNull(copula);
      return this;
    }

    /**
     * Maps each pool from an index that has a market of its own, in which updates of the names move
     * nothing. For an index that shares the names, see {@link Market.Builder#indices}.
     */
    public Builder index(Market market, Mapping mapping) {
      index = new Index(Objects.requireNonNull(market), Objects.requireNonNull(mapping));
      return this;
    }

    /**
     * Returns the skew.
     *
     * @throws InvalidInputException if there are no points, or a curve that is mapped from an index
     *     has a strike in money
     */
    public BaseCorrelation build() {
      if (points.isEmpty()) {
        throw Checks.invalid("the base correlation curve has no points; add at least one");
      }
      if (index != null && !points.getFirst().detach.isPercent()) {
        throw Checks.invalid(
            "a curve that is mapped from an index needs its strikes as shares; write them such as \"3%%\"");
      }
      return new BaseCorrelation(this);
    }
  }
}
