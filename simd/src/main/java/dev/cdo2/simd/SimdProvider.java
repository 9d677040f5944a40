package dev.cdo2.simd;

import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.VectorProvider;
import dev.cdo2.simd.lanes.JvmOptions;
import java.util.Optional;

/** Decides whether vector code would run well here, before any vector class is loaded. */
public final class SimdProvider implements VectorProvider {
  /** Called by the service loader. */
  public SimdProvider() {}

  @Override
  public Optional<String> obstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of(
          "the Vector API is not enabled; start java with --add-modules jdk.incubator.vector");
    }
    if (!JvmOptions.hasOptimisingCompiler()) {
      return Optional.of(
          "the C2 compiler is off or unknown, and without it vectors are slower than scalars; use HotSpot without -Xint or -XX:TieredStopAtLevel");
    }
    if (JvmOptions.number("MaxVectorSize", 0) < 16) {
      return Optional.of(
          "vectors are narrower than 128 bits; remove -XX:MaxVectorSize, or use a processor with SIMD");
    }
    return Optional.empty();
  }

  @Override
  public EngineBackend backend() {
    return new SimdBackend();
  }
}
