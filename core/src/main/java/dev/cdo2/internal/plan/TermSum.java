package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.DatedLoss;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.engine.Resources;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.model.Jumps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A plan's table from an integrating engine for each term; likewise its gradient and its jumps. */
final class TermSum implements DatedLoss {
  /** So many terms of a mixture may each use the whole tolerance. More than that share it. */
  private static final int FEW = 4;

  private final List<Term> terms;
  private final List<DatedLoss> engines;
  private final List<Losses> parts;
  private final double[] byDate;

  /** The terms by falling correlation, for the first has most of the senior losses. */
  private final int[] order;

  private final double[] betas;

  /** Whether the table is a mean of the terms' own, as under a mixture. */
  private final boolean averaged;

  private final double share;

  TermSum(List<Term> terms, Function<Problem, DatedLoss> open) {
    this.terms = terms;
    parts = terms.stream().map(term -> term.problem().newLosses()).toList();
    byDate = new double[terms.getFirst().problem().times().length];
    order = new int[terms.size()];
    betas = new double[terms.size()];
    averaged = terms.stream().allMatch(term -> term.stream() != Term.COMMON_NUMBERS);
    share = Math.min(1, FEW / (double) terms.stream().filter(term -> term.side() == 0).count());
    engines = Resources.openAll(terms, term -> open.apply(term.problem()), DatedLoss::close);
  }

  @Override
  public void start(boolean again, double strictness) {
    for (int i = 0; i < terms.size(); i++) {
      parts.get(i).converged = true;
      engines.get(i).start(again, strictness);
      betas[i] = terms.get(i).problem().model().meanBeta();
      int at = i;
      for (; at > 0 && betas[order[at - 1]] < betas[i]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
  }

  @Override
  public void integrate(int date, Losses out) {
    int tranches = out.standardErrorBp.length;
    for (int at = date * tranches; at < out.expected.length; at += byDate.length * tranches) {
      Arrays.fill(out.expected, at, at + tranches, 0);
      Arrays.fill(out.error, at, at + tranches, 0);
    }
    for (int i : order) {
      double weight = terms.get(i).weight().getAsDouble();
      if (weight == 0) {
        continue;
      }
      if (averaged && terms.get(i).side() == 0) {
        // At maturity the sum has only the terms before this one.

        for (int t = 0, at = (byDate.length - 1) * tranches; t < tranches; t++, at++) {
          parts.get(i).beside[t] =
              share
                  * (out.expected[at] / weight
                      - (date == byDate.length - 1 ? 0 : parts.get(i).expected[at]));
        }
      }
      engines.get(i).integrate(date, parts.get(i));
      out.converged &= parts.get(i).converged;
      terms.get(i).addDate(date, parts.get(i), out);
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
        if (link.to() == tranche && term.weight(link) != 0) {
          double before = out.allBetas();
          added = engines.get(i).addGradient(link.from(), byDate, scale * term.weight(link), out);
          out.betaByPart[i] += out.allBetas() - before;
        }
      }
    }
    return added;
  }

  @Override
  public void finishGradient(Gradient out) {
    for (int i = 0; i < terms.size() && addsJumpsToGradient(); i++) {
      double before = out.allBetas();
      engines.get(i).finishGradient(out);
      out.betaByPart[i] += out.allBetas() - before;
    }
  }

  @Override
  public boolean addsJumpsToGradient() {
    return engines.getFirst().addsJumpsToGradient();
  }

  @Override
  public boolean addJumps(boolean[] dates, Jumps out) {
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      if (term.weight().getAsDouble() == 0) {
        continue;
      }
      Jumps part =
          new Jumps(
              out.change.length, parts.get(i).expected.length, term.problem().payoff().tranches);
      if (!engines.get(i).addJumps(dates, part)) {
        return false;
      }
      out.hasZero &= part.hasZero;
      for (int name = 0; name < out.change.length; name++) {
        term.addTo(part.atZero[name], out.atZero[name], out.error[name].length);
        term.addTo(part.change[name], out.change[name], out.error[name].length);
        for (Term.Link link : term.links()) {
          out.error[name][link.to()] += Math.abs(term.weight(link)) * part.error[name][link.from()];
        }
      }
    }
    return true;
  }

  @Override
  public long rows() {
    long rows = 0;
    for (int i = 0; i < engines.size(); i++) {
      rows += engines.get(i).rows();
    }
    return rows;
  }

  @Override
  public Optional<IntegratedLoss> integral() {
    return terms.stream().filter(term -> term.side() == 0).count() == 1
            && !terms.getFirst().problem().payoff().isSummed()
        ? engines.getFirst().integral()
        : Optional.empty();
  }

  @Override
  public void close() {
    engines.forEach(DatedLoss::close);
  }
}
