package dev.cdo2.internal.risk;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.curve.Shock;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.quotes.HazardSlopes;
import dev.cdo2.internal.quotes.LiveIndex;
import dev.cdo2.internal.skew.MappingSlopes;
import dev.cdo2.internal.skew.SkewSlopes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One tranche's slopes for real ticks, from its gradient: back through any mapping, and then
 * through each index's basis. It allocates nothing.
 */
final class AdjointTicks implements TickRisk {
  /** A bootstrap is solved to 1e-13, so the step can be small. */
  private static final double STEP_BP = 1e-4;

  private final Valuation valuation;
  private final List<LiveIndex> indices;
  private final @Nullable SkewSlopes laws;
  private final @Nullable MappingSlopes mapping;

  /** The trade's own view of the market, and then that of each index which it is mapped from. */
  private final HazardSlopes[] views;

  private final Shock shock = new Shock();

  AdjointTicks(Valuation valuation, @Nullable SkewSlopes laws) {
    this.valuation = valuation;
    this.laws = laws;
    indices = valuation.links.indices();
    mapping = valuation.newMappingSlopes();
    views =
        Stream.concat(
                Stream.of(new HazardSlopes(valuation.market())),
                Stream.ofNullable(mapping).flatMap(each -> each.indices.stream()))
            .toArray(HazardSlopes[]::new);
  }

  /** False if the mapping has no adjoint on this market. */
  boolean passBack(Gradient gradient) {
    double[] own = views[0].byHazard;
    System.arraycopy(gradient.cumulativeHazard, 0, own, 0, own.length);
    if (mapping != null) {
      mapping.start();
      valuation.addCorrelations(gradient, mapping);
      if (laws != null) {
        laws.addCorrelations(gradient, mapping);
      }
      if (!mapping.finish()) {
        return false;
      }
      for (int name = 0, dates = valuation.market().state.dates;
          name < mapping.byHazard.length;
          name++) {
        own[(name + 1) * dates - 1] += mapping.byHazard[name];
      }
    }
    for (HazardSlopes view : views) {
      view.passBack();
    }
    return true;
  }

  @Override
  public double value(int tranche, Quote quote, int subject, int part) {
    return switch (quote) {
      case NAME -> name(subject, part);
      case LEVEL -> level(indices.get(subject), part);
      case POINT ->
          Objects.requireNonNull(mapping)
              .atPoint(valuation.links.correlations().get(subject), part);
    };
  }

  private double name(int name, int quote) {
    try {
      return change(name, quote, STEP_BP);
    } catch (InvalidInputException leavesANegativeHazard) {
      return change(name, quote, -STEP_BP);
    }
  }

  private double change(int name, int quote, double bp) {
    return change(name, shock.spread(bp, quote)) / bp;
  }

  /** For a small shock to a name's own curve. */
  double change(int name, Shock move) {
    double sum = 0;
    for (HazardSlopes view : views) {
      sum += view.forName(name, move);
    }
    return sum;
  }

  /** The sum of a name's {@link HazardSlopes#size}s, before any of them cancel. */
  double size(int name) {
    double sum = 0;
    for (HazardSlopes view : views) {
      sum += view.size(name);
    }
    return sum;
  }

  private double level(LiveIndex index, int level) {
    double sum = 0;
    for (int k = 0; k < index.terms.levels().size(); k++) {
      for (int v = 0; v < views.length && (level == EVERY || level == k); v++) {
        sum += views[v].forLevel(index, k);
      }
    }
    return sum;
  }

  @Override
  public double standardError(int tranche, Quote quote, int subject, int part) {
    return 0;
  }
}
