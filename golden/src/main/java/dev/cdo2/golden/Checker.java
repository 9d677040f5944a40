package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.plan.Term;
import dev.cdo2.internal.pool.PoolTranches;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import java.util.List;
import java.util.Optional;

/**
 * Holds a back end to a golden record: step by step, on the recorded nodes, then as a user runs it.
 */
public final class Checker {
  /** On the same factor nodes, as a share of a tranche's width or of a step's scale. */
  private static final double SAME_NODES = 1e-7;

  /** When each side chooses its own nodes, each is within the integral's tolerance. */
  private static final double OWN_NODES = 2 * FactorIntegral.DEFAULT_TOLERANCE;

  /** Two laws that are each within 0.05% of the truth. */
  private static final double OTHER_LAW = 1e-3;

  /**
   * The integration tolerances at which every date is integrated, and at which cells give way to a
   * split lattice.
   */
  private static final double EVERY_DATE = 1e-6;

  private static final double SPLIT_LATTICE = 2.5e-9;

  private static final double STANDARD_ERRORS = 4;

  private Checker() {}

  public static Verdict check(Golden golden, Backend backend) {
    return check(golden, Deal.read(golden.deal()), backend);
  }

  /**
   * A file of revision 1 was priced on every date, and under {@code exact} perhaps on a split
   * lattice, which only a fine tolerance asks for. If it fails there too, and its law was one that
   * cells have replaced, its spreads alone can be held.
   */
  static Verdict check(Golden golden, Deal deal, Backend backend) {
    Verdict verdict = check(golden, deal, backend, FactorIntegral.DEFAULT_TOLERANCE);
    if (verdict.passed() || golden.revision() > 1) {
      return verdict;
    }
    Verdict finer =
        check(golden, deal, backend, golden.engine() == Engine.EXACT ? SPLIT_LATTICE : EVERY_DATE);
    return finer.passed()
        ? finer
        : spreadsAlone(golden, deal, backend).filter(Verdict::passed).orElse(verdict);
  }

  private static Optional<Verdict> spreadsAlone(Golden golden, Deal deal, Backend backend) {
    try (Valuation valuation =
        Recorder.open(
            golden.deal(), deal, golden.engine(), backend, FactorIntegral.DEFAULT_TOLERANCE)) {
      if (golden.tranches().size() != valuation.payoff().tranches
          || !(isRefined(valuation) || readsCells(valuation))) {
        return Optional.empty();
      }
      Verdict verdict = new Verdict(valuation.backend());
      verdict.remark(
          "only the spreads were compared, for the method has changed; record the file again");
      compareSpreads(
          verdict,
          golden,
          valuation,
          isRefined(valuation) ? Math.max(OTHER_LAW, valuation.errorBound()) : OTHER_LAW);
      return Optional.of(verdict);
    }
  }

  /**
   * Whether convolution reads equity children from the sum of their pools, or cuts unequal
   * notionals finer. Revision 1 did neither, and was within its error bound.
   */
  private static boolean isRefined(Valuation valuation) {
    return valuation.engine() == Engine.CONVOLUTION
        && !valuation.payoff().isPlain()
        && valuation.terms().stream()
            .map(Term::problem)
            .anyMatch(
                p ->
                    p.payoff().isSummed()
                        || new ConvolutionPlan(p.payoff(), p.model(), null)
                            .leaves.stream().anyMatch(leaf -> leaf.plan.parts > 1));
  }

  /** Whether a pool's law is on cells, or sets a map to a skew. */
  private static boolean readsCells(Valuation valuation) {
    var _ = valuation.losses();
    return valuation.terms().stream().anyMatch(term -> term.problem().transform() != null)
        || (valuation.engine() == Engine.EXACT
            && valuation
                .lossEngine()
                .integral()
                .map(
                    integral ->
                        integral.conditional() instanceof PoolTranches pool && pool.isOnCells())
                .orElse(true));
  }

  private static Verdict check(Golden golden, Deal deal, Backend backend, double tolerance) {
    try (Valuation valuation =
        Recorder.open(golden.deal(), deal, golden.engine(), backend, tolerance)) {
      Verdict verdict = new Verdict(valuation.backend());
      int dates = valuation.market().schedule.times.length;
      if (golden.tranches().size() != valuation.payoff().tranches
          || golden.tranches().stream().anyMatch(t -> t.expectedLoss().length != dates)
          || !(golden.panels().isEmpty() || golden.panels().size() == dates)) {
        verdict.fail("the deal's tranches or dates are not those that were recorded");
        return verdict;
      }
      Optional<IntegratedLoss> integral = valuation.lossEngine().integral();
      if (integral.isPresent() && !golden.panels().isEmpty()) {
        valuation.pin(golden.panels());
        var _ = valuation.losses();
        if (integral.get().conditional() instanceof Traceable method) {
          golden.probes().forEach(probe -> compareSteps(verdict, probe, method));
        }
        compareOnSameNodes(verdict, golden, valuation);
      }
      valuation.pin(List.of());
      compareSpreads(verdict, golden, valuation, OWN_NODES);
      return verdict;
    }
  }

  private static void compareSteps(Verdict verdict, Golden.Probe probe, Traceable method) {
    List<Step> steps =
        Recorder.probe(method, probe.date(), probe.low(), probe.high(), probe.node()).steps();
    for (Step golden : probe.steps()) {
      double[] actual =
          steps.stream()
              .filter(step -> step.name().equals(golden.name()))
              .map(Step::values)
              .findFirst()
              .orElse(new double[0]);
      verdict.compare(
          "step \"" + golden.name() + "\" on date " + (probe.date() + 1),
          golden.values(),
          actual,
          golden.scale(),
          SAME_NODES);
    }
  }

  private static void compareOnSameNodes(Verdict verdict, Golden golden, Valuation valuation) {
    List<Golden.Priced> results = Recorder.results(valuation);
    for (int t = 0; t < results.size(); t++) {
      Golden.Priced then = golden.tranches().get(t);
      Golden.Priced now = results.get(t);
      double width = valuation.payoff().width[t];
      verdict.compare(
          "step \"expected loss\" of tranche " + (t + 1),
          then.expectedLoss(),
          now.expectedLoss(),
          width,
          SAME_NODES);
      verdict.compare(
          "step \"protection leg\" of tranche " + (t + 1),
          one(then.protectionLeg()),
          one(now.protectionLeg()),
          width * valuation.payoff().holding[t],
          SAME_NODES);
      double years =
          valuation.market().schedule.times[valuation.market().schedule.times.length - 1];
      verdict.compare(
          "step \"risky annuity\" of tranche " + (t + 1),
          one(then.riskyAnnuity()),
          one(now.riskyAnnuity()),
          Math.max(width * valuation.payoff().holding[t] * years, then.riskyAnnuity()),
          SAME_NODES);
    }
  }

  private static void compareSpreads(
      Verdict verdict, Golden golden, Valuation valuation, double tolerance) {
    List<Golden.Priced> results = Recorder.results(valuation);
    for (int t = 0; t < results.size(); t++) {
      Golden.Priced then = golden.tranches().get(t);
      Golden.Priced now = results.get(t);
      // Only mc draws other random numbers on vectors than in the reference.
      boolean ownPaths = golden.engine() == Engine.MC && valuation.backend() == Backend.SIMD;
      double noise =
          ownPaths
              ? STANDARD_ERRORS * Math.hypot(then.standardErrorBp(), now.standardErrorBp())
              : 0;
      double scale = Math.max(1, Math.abs(then.parSpreadBp()));
      verdict.compare(
          "step \"par spread\" of tranche " + (t + 1),
          one(then.parSpreadBp()),
          one(now.parSpreadBp()),
          scale,
          tolerance + noise / scale);
    }
  }

  private static double[] one(double value) {
    return new double[] {value};
  }
}
