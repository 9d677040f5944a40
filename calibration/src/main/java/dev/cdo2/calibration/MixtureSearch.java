package dev.cdo2.calibration;

import dev.cdo2.market.Correlation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Li and Liang's global fit (2.6): Sobol points under a seeded shift, then local searches from the
 * best. The unknowns are angles, whose squared sines are the correlations and each weight's share
 * of what is left, so nothing is bounded.
 */
final class MixtureSearch {
  /** Nearer to 1, a price costs far more and barely changes. */
  private static final double HIGHEST_CORRELATION = 0.999;

  private final List<StackModel> models;
  private final int components;
  private final Correlation.Mixture.Mixing mixing;

  MixtureSearch(List<StackModel> models, int components, Correlation.Mixture.Mixing mixing) {
    this.models = models;
    this.components = components;
    this.mixing = mixing;
  }

  Correlation.Mixture run(long seed, DoubleConsumer progress) {
    boolean byName = mixing == Correlation.Mixture.Mixing.NAME;
    List<DoubleFunction<double[]>> priced =
        models.stream().<DoubleFunction<double[]>>map(model -> model::table).toList();
    UnaryOperator<double[]> exact = angles -> residuals(angles, priced);
    UnaryOperator<double[]> quick = byName ? exact : interpolated();
    int starts = byName ? 8 : 32;
    List<LeastSquares> best = explore(quick, seed, byName ? 256 : 2048).limit(starts).toList();
    List<LeastSquares> improved = new ArrayList<>();
    for (LeastSquares start : best) {
      progress.accept((improved.size() + 1.0) / (starts + 2));
      improved.add(start.descend(quick, byName ? 25 : 100));
    }
    double[] angles =
        Collections.min(improved, Comparator.comparingDouble(LeastSquares::cost))
            .descend(quick, byName ? 150 : 2000)
            .descend(exact, 8)
            .point();
    progress.accept(1);
    double[] correlations = correlations(angles);
    double[] weights = weights(angles);
    return new Correlation.Mixture(
        IntStream.range(0, components)
            .mapToObj(
                c ->
                    new Correlation.Mixture.Component(
                        rounded(correlations[c]), rounded(weights[c])))
            .sorted(Comparator.comparingDouble(Correlation.Mixture.Component::correlation))
            .toList(),
        mixing);
  }

  static double rounded(double share) {
    return Math.rint(1e10 * share) / 1e10;
  }

  private UnaryOperator<double[]> interpolated() {
    List<DoubleFunction<double[]>> tables =
        models.stream()
            .<DoubleFunction<double[]>>map(
                model -> new CorrelationTables(model, HIGHEST_CORRELATION)::at)
            .toList();
    return angles -> residuals(angles, tables);
  }

  /** Points spread over all mixtures, best first. */
  private Stream<LeastSquares> explore(UnaryOperator<double[]> residuals, long seed, int count) {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(2 * components - 1);
    double[] shift = new SplittableRandom(seed).doubles(2L * components - 1).toArray();
    return Stream.generate(sobol::nextVector)
        .limit(count)
        .map(
            unit ->
                LeastSquares.at(
                    residuals,
                    IntStream.range(0, unit.length)
                        .mapToDouble(j -> Math.PI / 2 * ((unit[j] + shift[j]) % 1))
                        .toArray()))
        .sorted(Comparator.comparingDouble(LeastSquares::cost));
  }

  private double[] correlations(double[] angles) {
    return Arrays.stream(angles, 0, components)
        .map(angle -> HIGHEST_CORRELATION * Math.pow(Math.sin(angle), 2))
        .toArray();
  }

  private double[] weights(double[] angles) {
    double[] weights = new double[components];
    double left = 1;
    for (int c = 0; c < components; c++) {
      weights[c] =
          c == components - 1 ? left : left * Math.pow(Math.sin(angles[components + c]), 2);
      left -= weights[c];
    }
    return weights;
  }

  private double[] residuals(double[] angles, List<DoubleFunction<double[]>> flatTables) {
    double[] correlations = correlations(angles);
    double[] weights = weights(angles);
    DoubleStream.Builder residuals = DoubleStream.builder();
    for (int m = 0; m < models.size(); m++) {
      StackModel model = models.get(m);
      double[] table =
          mixing == Correlation.Mixture.Mixing.NAME
              ? model.table(correlations, weights)
              : mixed(flatTables.get(m), correlations, weights);
      for (int i = 0; i < model.stack.quotes().size(); i++) {
        Quote quote = model.stack.quotes().get(i);
        residuals.add(Math.sqrt(quote.weight()) * (model.price(i, table) - quote.mid()));
      }
    }
    return residuals.build().toArray();
  }

  private static double[] mixed(
      DoubleFunction<double[]> flatTable, double[] correlations, double[] weights) {
    double[] sum = new double[0];
    for (int c = 0; c < weights.length; c++) {
      double[] table = flatTable.apply(correlations[c]);
      for (int at = 0; at < table.length; at++) {
        table[at] = weights[c] * table[at] + (c == 0 ? 0 : sum[at]);
      }
      sum = table;
    }
    return sum;
  }
}
