package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.model.Copula;
import dev.cdo2.internal.model.CreditState;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Mix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The models whose expected losses are averaged: one, unless they are a mixture by portfolio or a
 * Student t copula.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Components(List<FactorModel> models, double[] weights) {
  public static Components only(FactorModel model) {
    return new Components(List.of(model), new double[] {1});
  }

  /** A mixture of one model's laws, on some names. */
  public static Components of(FactorModel laws, CreditState names, Mix mix) {
    return mix.byName
        ? only(laws.mixedByName(names, mix.correlations, mix.weights))
        : new Components(
            Arrays.stream(mix.correlations).mapToObj(rho -> laws.flat(names, rho)).toList(),
            mix.weights.clone());
  }

  /** Takes the parameters of the mixture that it was made from, as they stand. */
  public void follow(Mix mix) {
    if (mix.byName) {
      models.getFirst().setRegimes(mix.correlations, mix.weights);
    }
    for (int c = 0; c < weights.length && !mix.byName; c++) {
      weights[c] = mix.weights[c];
      models.get(c).setFlat(mix.correlations[c]);
    }
  }

  /**
   * A term for each component (Li and Liang 2.4), which is sampled on random numbers of its own.
   */
  public List<Term> terms(int side, Function<FactorModel, Problem> problem) {
    return IntStream.range(0, weights.length)
        .mapToObj(
            c -> {
              Problem part = problem.apply(models.get(c));
              return new Term(
                  part,
                  side,
                  IntStream.range(0, part.payoff().tranches)
                      .mapToObj(t -> new Term.Link(t, t, 1))
                      .toList(),
                  weights.length > 1 ? c : Term.COMMON_NUMBERS,
                  () -> weights[c]);
            })
        .toList();
  }

  /**
   * A model alone, or under a Student t copula if the degrees of freedom are finite. The blur is as
   * for {@link Copula#student}.
   */
  public static Components student(FactorModel model, double degrees, double blur) {
    if (Double.isInfinite(degrees)) {
      return only(model);
    }
    List<Copula.Given> nodes = Copula.student(degrees, blur);
    return new Components(
        nodes.stream().map(node -> model.under(node.copula())).toList(),
        nodes.stream().mapToDouble(Copula.Given::weight).toArray());
  }
}
