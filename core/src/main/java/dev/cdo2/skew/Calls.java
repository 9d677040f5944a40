package dev.cdo2.skew;

import dev.cdo2.deal.Layer;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.input.Limits;
import java.util.List;
import java.util.stream.Stream;

/**
 * A plain CDO's tranches as differences of calls on the pool's loss, each at its strike's
 * correlation. That equals the difference of two equity tranches, and keeps a senior tranche's
 * figures.
 */
public final class Calls {
  /**
   * For each strike below the top of the pool: a structure with its one call, and the names at its
   * correlation.
   */
  public record Call(Structure structure, Portfolio portfolio) {}

  final List<Call> each;
  final int dates;

  /** By tranche: its two calls; -1 for a strike at the top. */
  private final int[] attach;

  private final int[] detach;

  /** The structure is the skew's own or its mirror. */
  public Calls(Skew skew, Structure structure, Portfolio portfolio) {
    List<Layer> slices = structure.poolSlices();
    double gross = structure.gross[0];
    List<Double> strikes =
        slices.stream()
            .flatMap(slice -> Stream.of(slice.attach(), slice.detach()))
            .filter(strike -> strike < gross * (1 - 1e-9))
            .distinct()
            .toList();
    Limits.memory(
        "an engine for each strike", 2e6 * strikes.size(), "price fewer tranches at once");
    dates = portfolio.dates;
    attach = slices.stream().mapToInt(slice -> strikes.indexOf(slice.attach())).toArray();
    detach = slices.stream().mapToInt(slice -> strikes.indexOf(slice.detach())).toArray();
    each =
        strikes.stream()
            .map(
                strike ->
                    new Call(
                        new Structure(
                            structure.size, new double[] {strike}, new double[] {gross - strike}),
                        portfolio.under(
                            strike == 0
                                ? 0
                                : skew.curves
                                    .getFirst()
                                    .at(structure.mirrored ? 1 - strike / gross : strike / gross))))
            .toList();
  }

  int sign(int tranche, int call) {
    return (attach[tranche] == call ? 1 : 0) - (detach[tranche] == call ? 1 : 0);
  }

  /** Adds one call's values by date to the tranches that it is part of. */
  void add(int call, double[] byDate, double[] table) {
    for (int i = 0; i < table.length; i++) {
      table[i] += sign(i % attach.length, call) * byDate[i / attach.length];
    }
  }
}
