import org.jspecify.annotations.NullMarked;

/** The vector engines. It exports nothing: {@code dev.cdo2.core} finds it at run time. */
@NullMarked
@SuppressWarnings("module") // The name ends in a digit.
module dev.cdo2.simd {
  requires dev.cdo2.core;
  requires jdk.incubator.vector;
  requires jdk.management;

  provides dev.cdo2.internal.spi.VectorProvider with
      dev.cdo2.simd.SimdProvider;
}
