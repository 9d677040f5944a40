package dev.cdo2.simd.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecombinationTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, Recombination.MOST})
  void anyTwoPartsMeetInEveryPairingOfTheirPaths(int parts) {
    for (int first = 0; first < parts; first++) {
      for (int second = 0; second < first; second++) {
        Set<Integer> pairings = new HashSet<>();
        for (int copy = 0; copy < parts; copy++) {
          for (int path = 0; path < parts; path++) {
            pairings.add(
                parts * (path ^ Recombination.product(first, copy, parts))
                    + (path ^ Recombination.product(second, copy, parts)));
          }
        }
        assertThat(pairings).hasSize(parts * parts).allMatch(pair -> pair < parts * parts);
      }
    }
  }
}
