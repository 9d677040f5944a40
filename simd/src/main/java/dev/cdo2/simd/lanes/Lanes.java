package dev.cdo2.simd.lanes;

import dev.cdo2.internal.math.Panel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape, and the few helpers that are small enough for C2 always to inline. Columns are
 * addressed by element, and a row is one value for each node of a {@link Panel}.
 */
public final class Lanes {
  /** The widest shape, or that of the {@code cdo2.vectorBits} property, which tests use. */
  public static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(
          double.class,
          VectorShape.forBitSize(
              Integer.getInteger(
                  "cdo2.vectorBits",
                  Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()))));

  /** The elements in a vector. */
  public static final int STEP = SPECIES.length();

  /** The elements in a row: an even number of vectors at every width. */
  public static final int ROW = Panel.NODES;

  /**
   * Whether a row has four vectors or more. A loop that takes four at once hides the latency of its
   * sums.
   */
  public static final boolean FOUR = ROW >= 4 * STEP;

  /** The elements that such a loop takes at once. */
  public static final int SPAN = (FOUR ? 4 : 2) * STEP;

  /** Without the instruction, {@code fma} goes through {@code BigDecimal}. */
  public static final boolean HAS_FMA = JvmOptions.flag("UseFMA");

  /**
   * The JDK's own use of heap segments spoils the type profile inside vector loads, which triples a
   * kernel's time. A cast to the exact class gives C2 back what it needs.
   */
  private static final Class<? extends MemorySegment> NATIVE =
      Arena.global().allocate(1).getClass();

  /**
   * C2 may compile a shared helper before it has a type profile, and would then box any vector that
   * a loop carries into it. The exact class makes the profile needless.
   */
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private Lanes() {}

  public static DoubleVector load(MemorySegment column, long index) {
    return DoubleVector.fromMemorySegment(
        SPECIES, NATIVE.cast(column), 8L * index, ByteOrder.nativeOrder());
  }

  public static void store(MemorySegment column, long index, DoubleVector value) {
    EXACT.cast(value).intoMemorySegment(NATIVE.cast(column), 8L * index, ByteOrder.nativeOrder());
  }

  /** A column, with its class made known to C2. */
  public static MemorySegment exact(MemorySegment column) {
    return NATIVE.cast(column);
  }

  public static double get(MemorySegment column, long index) {
    return NATIVE.cast(column).get(ValueLayout.JAVA_DOUBLE_UNALIGNED, 8L * index);
  }

  public static void set(MemorySegment column, long index, double value) {
    NATIVE.cast(column).set(ValueLayout.JAVA_DOUBLE_UNALIGNED, 8L * index, value);
  }

  public static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /** Returns a b + c. */
  public static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return HAS_FMA ? EXACT.cast(a).fma(b, c) : EXACT.cast(a).mul(b).add(c);
  }

  /** The smaller of the two. Java's own min costs more, for the sake of NaN and -0. */
  public static DoubleVector min(DoubleVector value, DoubleVector limit) {
    DoubleVector exact = EXACT.cast(value);
    return exact.blend(limit, exact.compare(VectorOperators.GT, limit));
  }

  /** The larger of the two. */
  public static DoubleVector max(DoubleVector value, DoubleVector limit) {
    DoubleVector exact = EXACT.cast(value);
    return exact.blend(limit, exact.compare(VectorOperators.LT, limit));
  }

  /** Whether any lane is above the limit. */
  public static boolean anyAbove(DoubleVector value, double limit) {
    return EXACT.cast(value).compare(VectorOperators.GT, splat(limit)).anyTrue();
  }

  /**
   * The sum of the lanes of the vector at an index. It is taken from memory, since the JVM adds a
   * vector's lanes in one order cold and in another warm.
   */
  public static double total(MemorySegment column, long index) {
    double sum = 0;
    for (int lane = 0; lane < STEP; lane++) {
      sum += get(column, index + lane);
    }
    return sum;
  }

  /** Element i of the rows that start at the given offsets, laid end to end. */
  public static int through(int[] rowOffsets, int i) {
    return rowOffsets[i / ROW] + (i & (ROW - 1));
  }

  /** Rounds a count of elements up to whole rows. */
  public static int padded(int count) {
    return (count + ROW - 1) / ROW * ROW;
  }

  /**
   * The high 32 bits of the largest lane, of which none is negative. Doubles take far longer to
   * compare across lanes.
   */
  public static int highestWord(DoubleVector value) {
    return EXACT
        .cast(value)
        .reinterpretAsLongs()
        .lanewise(VectorOperators.LSHR, 32)
        .reinterpretAsInts()
        .reduceLanes(VectorOperators.MAX);
  }
}
