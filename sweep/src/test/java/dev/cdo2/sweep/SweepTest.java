package dev.cdo2.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The default engine on vectors, against the scalar back end and the ledger. {@code bench/run
 * sweep} takes more seeds.
 */
class SweepTest {
  private static final int PATHS = 10_000;

  /**
   * Each seed is the one that has the most pairs which are still missing, among the first thousands
   * and those that bring a rare pair.
   */
  static LongStream covering() {
    Set<List<Enum<?>>> missing = new HashSet<>();
    long[] candidates =
        LongStream.range(0, 50_000)
            .filter(seed -> missing.addAll(Features.draw(seed).pairs()) || seed < 4000)
            .toArray();
    List<Set<List<Enum<?>>>> drawn =
        LongStream.of(candidates).mapToObj(seed -> Features.draw(seed).pairs()).toList();
    LongStream.Builder seeds = LongStream.builder();
    while (!missing.isEmpty()) {
      long[] gains =
          drawn.stream()
              .mapToLong(pairs -> pairs.stream().filter(missing::contains).count())
              .toArray();
      int best =
          IntStream.range(0, gains.length)
              .boxed()
              .max(Comparator.comparingLong(seed -> gains[seed]))
              .orElseThrow();
      assertThat(missing.removeAll(drawn.get(best))).as("no seed has %s", missing).isTrue();
      seeds.add(candidates[best]);
    }
    return seeds.build();
  }

  @ParameterizedTest
  @MethodSource("covering")
  void everyPairOfFeatures(long seed) {
    assertThat(new Sweep(new MixedDeal(seed)).faults(PATHS)).isEmpty();
  }

  @Property(seed = "30", tries = 30, shrinking = ShrinkingMode.OFF)
  void anyDeal(@ForAll long seed) {
    everyPairOfFeatures(seed);
  }
}
