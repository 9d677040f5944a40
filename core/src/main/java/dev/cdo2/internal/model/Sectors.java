package dev.cdo2.internal.model;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names that share one factor with all the others, and one more with their own sector. Together the
 * two are one standard normal variable for each sector, on which its names load with the root of
 * {@code within}.
 *
 * @param of by name: its sector, from 0
 */
@SuppressWarnings("ArrayRecordComponent")
public record Sectors(int[] of, double within, double between) {
  /** Those of some of the names. */
  Sectors of(int[] names) {
    return new Sectors(Arrays.stream(names).map(name -> of[name]).toArray(), within, between);
  }

  /** By sector that has any: its names. */
  public int[][] members() {
    return IntStream.range(0, of.length)
        .boxed()
        .collect(Collectors.groupingBy(name -> of[name], TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(names -> names.stream().mapToInt(name -> name).toArray())
        .toArray(int[][]::new);
  }
}
