package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.math.Seeds;
import dev.cdo2.internal.spi.Sampler;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One estimate of a plan's table from a sampler for each term, so that one standard error covers
 * them all.
 */
public final class SampledSum implements Sampler {
  private final List<Term> terms;
  private final int tranches;
  private final List<Sampler> samplers;
  private final List<double[]> parts;

  public SampledSum(List<Term> terms, int tranches, Function<Problem, Sampler> open) {
    this.terms = terms;
    this.tranches = tranches;

    samplers = Resources.openAll(terms, term -> open.apply(term.problem()), Sampler::close);
    parts =
        IntStream.range(0, terms.size())
            .mapToObj(
                i ->
                    new double
                        [samplers.get(i).sides()
                            * terms.get(i).problem().newLosses().expected.length])
            .toList();
  }

  @Override
  public void refresh(long seed, boolean replan) {
    for (int i = 0; i < terms.size(); i++) {
      samplers.get(i).refresh(seed, replan);
    }
  }

  @Override
  public void follow(Sampler planned, long seed) {
    for (int i = 0; i < terms.size(); i++) {
      samplers.get(i).follow(((SampledSum) planned).samplers.get(i), seed);
    }
  }

  @Override
  public void add(long seed, int size, double[] sum) {
    for (int i = 0; i < terms.size(); i++) {
      int stream = terms.get(i).stream();
      Arrays.fill(parts.get(i), 0);
      samplers
          .get(i)
          .add(
              stream == Term.COMMON_NUMBERS ? seed : Seeds.at(seed, Long.MIN_VALUE + stream),
              size,
              parts.get(i));
      terms.get(i).addTo(parts.get(i), sum, tranches);
    }
  }

  @Override
  public void close() {
    samplers.forEach(Sampler::close);
  }
}
