package dev.cdo2.simd.nap;

import dev.cdo2.internal.lattice.ParentLaw;
import dev.cdo2.simd.Twins;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("width")
class VectorNapTest {
  /** Child moments, both ways to a pair's covariance, the parent's moments and both its laws. */
  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void everyStepMeetsTheReference(int names, int children) {
    Twins twins = new Twins(names, children);
    for (ParentLaw law : ParentLaw.values()) {
      twins.assertStepsAgree(on -> on.nap(twins.payoff, twins.model, law));
      twins.assertAgree(on -> on.nap(twins.payoff, twins.model, law));
    }
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void theAdjointMeetsDifferencesOfTheReference(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAdjointAgrees(on -> on.nap(twins.payoff, twins.model, ParentLaw.BETA), 1e-4);
  }

  @ParameterizedTest
  @MethodSource(Twins.SIZES)
  void twoMomentsMeetTheReference(int names, int children) {
    Twins twins = new Twins(names, 0);
    twins.assertAgree(on -> on.twoMoments(twins.payoff, twins.model, children % 2 == 0));
  }
}
