package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.engine.IntegratedLoss;
import dev.cdo2.internal.integral.FactorIntegral;
import dev.cdo2.internal.lattice.Step;
import dev.cdo2.internal.spi.Traceable;
import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Holds a back end to a golden record: step by step, on the recorded nodes, then as a user runs it.
 */
final class Checker {
  /** On the same factor nodes, as a share of a tranche's width or of a step's scale. */
  private static final double SAME_NODES = 1e-7;

  /** When each side chooses its own nodes, each is within the integral's tolerance. */
  static final double OWN_NODES = 2 * FactorIntegral.DEFAULT_TOLERANCE;

  /**
   * The methods of an earlier revision were within the default tolerance of a price, as today's
   * are.
   */
  private static final double OTHER_METHOD = 1e-3;

  private static final double STANDARD_ERRORS = 4;

  private static final double FEWEST_PATHS = 24_576;

  private Checker() {}

  static Verdict check(Golden golden, Backend backend) {
    return check(golden, backend, new HashMap<>());
  }

  static Verdict check(Golden golden, Backend backend, Map<Path, BookFile> books) {
    Deal deal = golden.source().read(books);
    Verdict verdict = check(golden, deal, backend);
    if (verdict.passed()) {
      golden.figures().check(golden, deal, verdict);
    }
    return verdict;
  }

  /** A file of the current revision is checked step by step, and any other on its spreads alone. */
  static Verdict check(Golden golden, Deal deal, Backend backend) {
    try (Valuation valuation =
        Recorder.open(
            golden.source(), deal, golden.engine(), backend, FactorIntegral.DEFAULT_TOLERANCE)) {
      Verdict verdict = new Verdict(valuation.backend());
      if (golden.tranches().size() != valuation.payoff().tranches) {
        verdict.fail("the deal's tranches are not those that were recorded");
        return verdict;
      }
      if (golden.revision() != Golden.REVISION) {
        verdict.remark(
            "the file is of revision "
                + golden.revision()
                + ", so only its spreads were compared; record it again to check every step");
        // The other approximations are papers' formulas. Convolution may change within its error
        // bound.
        compareSpreads(
            verdict,
            golden,
            valuation,
            Math.max(
                OTHER_METHOD, golden.engine() == Engine.CONVOLUTION ? valuation.errorBound() : 0));
        return verdict;
      }

      int dates = valuation.market().schedule.times.length;
      if (golden.tranches().stream().anyMatch(t -> t.expectedLoss().length != dates)
          || !(golden.panels().isEmpty() || golden.panels().size() == dates)) {
        verdict.fail("the deal's dates are not those that were recorded");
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
    verdict.compare(" on date " + (probe.date() + 1), probe.steps(), steps, SAME_NODES);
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
              ? STANDARD_ERRORS
                  * Math.hypot(recordedError(then, now, valuation), now.standardErrorBp())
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

  /**
   * Plain paths that met no loss state no error. Theirs is then that of a count of such losses as
   * are now found, on the fewest paths of a run.
   */
  private static double recordedError(Golden.Priced then, Golden.Priced now, Valuation valuation) {
    return then.standardErrorBp() > 0
        ? then.standardErrorBp()
        : Math.sqrt(
            1e4
                * Math.abs(now.parSpreadBp() - then.parSpreadBp())
                / FEWEST_PATHS
                / valuation.market().schedule.dates.maturity());
  }

  private static double[] one(double value) {
    return new double[] {value};
  }
}
