package dev.cdo2.skew;

import dev.cdo2.deal.Components;
import dev.cdo2.deal.Holding;
import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.IntegratedLoss;
import dev.cdo2.engine.LossEngine;
import dev.cdo2.engine.Losses;
import dev.cdo2.engine.Methods;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.factor.FactorIntegral;
import dev.cdo2.lattice.LossUnit;
import dev.cdo2.lattice.PoolLattice;
import dev.cdo2.market.Correlation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One pool alone, as its market stood, to be priced under any correlation. Tables are by date. */
final class Pool {
  private static final int MOST_CELLS = 1024;

  final double gross;

  /** The loss if every name defaults, and the largest of one name. */
  final double greatest;

  final double largestLoss;
  final int dates;
  private final Methods methods;
  private final Portfolio portfolio;
  private final double[] size;

  Pool(Structure structure, int pool, Portfolio all, Methods methods) {
    double[] shares = shares(structure, pool);
    int[] names = IntStream.range(0, shares.length).filter(name -> shares[name] != 0).toArray();
    this.methods = methods;
    portfolio = all.copy(names, Arrays.stream(names).mapToDouble(name -> shares[name]).toArray());
    size = Arrays.stream(names).mapToDouble(name -> shares[name] * structure.size[name]).toArray();
    gross = structure.gross[pool];
    greatest = Math.max(1e-9 * gross, Arrays.stream(portfolio.severity).sum());
    largestLoss = Arrays.stream(portfolio.severity).max().orElseThrow();
    dates = all.dates;
  }

  /** For each of the structure's names, the pool's notional in it per unit of its size. */
  static double[] shares(Structure structure, int pool) {
    double[] shares = new double[structure.names];
    for (Holding holding : structure.holdings) {
      int j = Arrays.binarySearch(holding.pools, pool);
      Arrays.fill(shares, holding.from, holding.to, j < 0 ? 0 : holding.shares[j]);
    }
    return shares;
  }

  double mean(int date) {
    return IntStream.range(0, size.length)
        .mapToDouble(
            name ->
                -portfolio.severity[name]
                    * Math.expm1(-portfolio.cumulativeHazard[name * dates + date]))
        .sum();
  }

  /** E[(L - strike)+] under a flat correlation. */
  double[] calls(double strike, double correlation) {
    if (strike <= 0 || strike >= greatest) {
      return IntStream.range(0, dates)
          .mapToDouble(date -> Math.max(0, mean(date) - strike))
          .toArray();
    }
    return losses(
        new Structure(size, new double[] {strike}, new double[] {gross - strike}),
        portfolio.under(correlation),
        false,
        1e-6);
  }

  /** The loss's law under a copula: exact, or as {@code amc} has it, normal given the factor. */
  List<LossLaw> laws(Correlation.Mixture copula, boolean normal) {
    int cells = normal ? MOST_CELLS : LossUnit.cells(portfolio.severity, MOST_CELLS);
    double step = greatest / cells;
    double[] width = DoubleStream.generate(() -> step).limit(cells).toArray();
    // A strike of exactly 0 would bring in the normal engine's equity correction.
    Structure grid =
        new Structure(
            size,
            IntStream.range(0, cells)
                .mapToDouble(cell -> Math.max(cell, normal ? 1e-9 : 0) * step)
                .toArray(),
            width);
    Components components = Components.of(portfolio, copula);
    double[] mixed = new double[dates * cells];
    for (int c = 0; c < components.weights().length; c++) {
      double[] part =
          losses(grid, components.portfolios().get(c), normal, FactorIntegral.DEFAULT_TOLERANCE);
      double weight = components.weights()[c];
      Arrays.setAll(mixed, i -> mixed[i] + weight * part[i]);
    }
    return IntStream.range(0, dates)
        .mapToObj(date -> LossLaw.ofTranches(step, cells, cell -> mixed[date * cells + cell]))
        .toList();
  }

  private double[] losses(Structure tranches, Portfolio view, boolean normal, double tolerance) {
    ConditionalLoss method =
        normal
            ? methods.twoMoments(tranches, view, false)
            : methods.recursion(new PoolLattice(tranches, view, false));
    try (LossEngine engine = new IntegratedLoss(method, tranches, view, tolerance)) {
      Losses losses = new Losses(tranches, dates);
      engine.compute(losses);
      return losses.expected;
    }
  }
}
