package dev.cdo2.simd.recursion;

import dev.cdo2.internal.lattice.JointLattice;
import dev.cdo2.internal.lattice.PoolLattice;
import dev.cdo2.simd.Twins;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("width")
class VectorRecursionTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 15, 16, 17, 63, 64, 65, 129})
  void onePoolAndItsAdjoint(int names) {
    Twins twins = new Twins(names, 0);
    twins.assertAgree(on -> on.recursion(new PoolLattice(twins.payoff, twins.model, true)));
    twins.assertAgree(on -> on.recursion(new PoolLattice(twins.payoff, twins.model, false)));
    twins.assertAdjointAgrees(
        on -> on.recursion(new PoolLattice(twins.payoff, twins.model, false)), 1e-5);
  }

  @ParameterizedTest
  @CsvSource({"1,2", "7,3", "15,2", "17,2"})
  void overlappingPools(int names, int children) {
    Twins twins = new Twins(names, children);
    twins.assertAgree(
        on -> on.recursion(new JointLattice(twins.payoff, twins.model, JointLattice.MOST_MOVES)));
  }
}
