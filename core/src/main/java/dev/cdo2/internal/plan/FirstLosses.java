package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Problem;
import dev.cdo2.internal.payoff.Layer;
import dev.cdo2.internal.payoff.ResolvedTrade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The terms by which convolution prices equity children. Its copula is weakest at the first few
 * defaults, where one shared name strikes several children at once. But until a child is used up,
 * the children lose just what the sum of their pools does, and one pool needs no copula.
 *
 * <p>So a parent's strike below the narrowest child is read from that sum. A higher one keeps the
 * copula, less a share of the error that the copula makes at that width. The share fades, as that
 * error does.
 */
public final class FirstLosses {
  /** The share is 0 at this many times the narrowest child. */
  private static final double REACH = 3;

  private final Term whole;
  private final ResolvedTrade payoff;
  private final double narrowest;
  private final double reach;

  /** The strikes at which the sum is read, and where those and the copula's tranches go. */
  private final List<Double> strikes = new ArrayList<>();

  private final List<Term.Link> fromSum = new ArrayList<>();
  private final List<Term.Link> fromCopula = new ArrayList<>();

  private FirstLosses(Term whole) {
    this.whole = whole;
    payoff = whole.problem().payoff();
    narrowest =
        Arrays.stream(payoff.layers).mapToDouble(Layer::width).min().orElseThrow() * (1 + 1e-9);
    reach = Math.min(REACH * narrowest, payoff.highestLoss());
  }

  /**
   * Terms in place of one that has a link for each tranche; itself, unless its children are long
   * equity on pools that share names.
   */
  public static List<Term> of(Term term) {
    ResolvedTrade payoff = term.problem().payoff();
    boolean equity =
        term.problem().transform() == null
            && !payoff.isNested()
            && !payoff.hasShorts()
            && payoff.layers.length == payoff.pools
            && Arrays.stream(payoff.layers)
                .allMatch(layer -> layer.attach() == 0 && layer.weight() == 1)
            && Arrays.stream(payoff.nameGroups).anyMatch(group -> group.pools.length > 1);
    return equity ? new FirstLosses(term).terms() : List.of(term);
  }

  private List<Term> terms() {
    // The copula has one more tranche, from 0 to the narrowest child's width.
    double[] attach = Arrays.copyOf(payoff.attach, payoff.tranches + 1);
    double[] width = Arrays.copyOf(payoff.width, payoff.tranches + 1);
    width[payoff.tranches] = narrowest;
    for (Term.Link link : whole.links()) {
      int t = link.from();
      double detach = attach[t] + width[t];
      read(attach[t], link.to(), -link.weight());
      read(detach, link.to(), link.weight());
      if (detach > narrowest) {
        fromCopula.add(link);
        width[t] = attach[t] <= narrowest ? detach : width[t];
        attach[t] = attach[t] <= narrowest ? 0 : attach[t];
      }
    }
    if (strikes.isEmpty()) {
      return List.of(whole);
    }
    Term sum =
        term(payoff.summed(strikes.stream().mapToDouble(strike -> strike).toArray()), fromSum);
    return fromCopula.isEmpty()
        ? List.of(sum)
        : List.of(term(payoff.withTranches(attach, width), fromCopula), sum);
  }

  /** Adds what the tranche from 0 to a strike needs beside the copula's own value. */
  private void read(double strike, int tranche, double weight) {
    if (strike > 0 && strike < reach * (1 - 1e-6)) {
      double read = Math.min(strike, narrowest);
      double share = weight * Math.min(1, (reach - strike) / (reach - narrowest));
      if (!strikes.contains(read)) {
        strikes.add(read);
      }
      fromSum.add(new Term.Link(strikes.indexOf(read), tranche, share));
      if (strike > narrowest) {
        fromCopula.add(new Term.Link(payoff.tranches, tranche, -share));
      }
    }
  }

  private Term term(ResolvedTrade part, List<Term.Link> links) {
    Problem p = whole.problem();
    return new Term(
        new Problem(part, p.model(), null, p.times(), p.tolerance()),
        whole.side(),
        links,
        Term.COMMON_NUMBERS,
        whole.weight());
  }
}
