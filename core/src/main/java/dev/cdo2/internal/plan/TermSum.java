package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.engine.LossEngine;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A plan's table from an integrating engine for each term; likewise its gradient and its jumps. */
public final class TermSum implements LossEngine {
  private final List<Term> terms;
  private final List<LossEngine> engines;
  private final List<Losses> parts;
  private final double[] byDate;

  public TermSum(List<Term> terms, Function<Problem, LossEngine> open) {
    this.terms = terms;
    parts = terms.stream().map(term -> term.problem().newLosses()).toList();
    byDate = new double[terms.getFirst().problem().times().length];
    engines = Resources.openAll(terms, term -> open.apply(term.problem()), LossEngine::close);
  }

  @Override
  public void compute(Losses out) {
    sum(LossEngine::compute, out);
  }

  @Override
  public void repeat(Losses out) {
    sum(LossEngine::repeat, out);
  }

  private void sum(BiConsumer<LossEngine, Losses> run, Losses out) {
    Arrays.fill(out.expected, 0);
    out.converged = true;
    for (int i = 0; i < terms.size(); i++) {
      run.accept(engines.get(i), parts.get(i));
      out.converged &= parts.get(i).converged;
      terms.get(i).addTo(parts.get(i).expected, out.expected, out.standardErrorBp.length);
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byRow, double scale, Gradient out) {
    boolean added = true;
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      System.arraycopy(byRow, term.side() * byDate.length, byDate, 0, byDate.length);
      for (int l = 0; l < term.links().size() && added; l++) {
        Term.Link link = term.links().get(l);
        added =
            link.to() != tranche
                || engines.get(i).addGradient(link.from(), byDate, scale * link.weight(), out);
      }
    }
    return added;
  }

  @Override
  public boolean addJumps(Jumps out) {
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      Jumps part =
          new Jumps(
              out.change.length, parts.get(i).expected.length, term.problem().payoff().tranches);

      if (!engines.get(i).addJumps(part)) {
        return false;
      }
      for (int name = 0; name < out.change.length; name++) {
        term.addTo(part.change[name], out.change[name], out.error[name].length);
        for (Term.Link link : term.links()) {
          out.error[name][link.to()] += Math.abs(link.weight()) * part.error[name][link.from()];
        }
      }
    }
    return true;
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return terms.stream().filter(term -> term.side() == 0).count() == 1
        ? engines.getFirst().integral()
        : Optional.empty();
  }

  @Override
  public void close() {
    engines.forEach(LossEngine::close);
  }
}
