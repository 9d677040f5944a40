package dev.cdo2.internal.paths;

import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import java.util.Arrays;
import java.util.stream.Stream;

/** What one group of paths says of every name's risk. Samplers add to it. */
public final class PathSlopes {
  /** By tranche: the gradient of its value. */
  public final Gradient[] gradients;

  /** By name: how the table of losses would change if it defaulted today. */
  public final double[][] jumps;

  /** The same if it recovered nothing, unless the trade is a basket. */
  public final double[][] jumpsAtZero;

  /** By tranche and row of the table: the slope of the tranche's value. */
  public final double[][] byRow;

  /** Without tables, the jumps are the {@linkplain Gradient#jumps gradients'}. */
  public PathSlopes(FactorModel model, double[][] byRow, boolean tables) {
    this.byRow = byRow;
    gradients =
        Stream.generate(() -> new Gradient(model)).limit(byRow.length).toArray(Gradient[]::new);
    jumps = new double[tables ? model.names : 0][byRow.length * byRow[0].length];
    jumpsAtZero = new double[jumps.length][byRow.length * byRow[0].length];
  }

  public void clear() {
    Arrays.stream(gradients).forEach(Gradient::clear);
    Stream.of(jumps, jumpsAtZero).flatMap(Arrays::stream).forEach(table -> Arrays.fill(table, 0));
  }
}
