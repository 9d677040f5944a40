package dev.cdo2.simd.recursion;

import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.simd.Twins;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("width")
class VectorJointRecursionTest {

  @ParameterizedTest
  @CsvSource({"1,2", "7,3", "15,2", "17,2"})
  void overlappingPools(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAgree(
        on -> on.recursion(new JointLattice(twins.payoff, twins.model, JointLattice.MOST_MOVES)));
  }

  @ParameterizedTest
  @CsvSource({"7,3", "15,2", "17,2"})
  void itsAdjointMeetsDifferences(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAdjointAgrees(
        on -> on.recursion(new JointLattice(twins.payoff, twins.model, JointLattice.MOST_MOVES)),
        1e-5);
  }
}
