package dev.cdo2.internal.valuation;

import dev.cdo2.internal.spi.EngineBackend;
import dev.cdo2.internal.spi.VectorProvider;
import java.util.Optional;
import java.util.ServiceLoader;

/** Looks for the vector back end, once. */
public final class VectorBackend {
  private static final VectorProvider PROVIDER = find();
  private static final Optional<String> OBSTACLE = PROVIDER.obstacle();

  private VectorBackend() {}

  /** Why the vector back end cannot run, with the remedy; empty when it can. */
  public static Optional<String> obstacle() {
    return OBSTACLE;
  }

  /** The vector methods, or an error that says why there are none. */
  public static EngineBackend backend() {
    if (OBSTACLE.isPresent()) {
      throw new IllegalStateException("the simd back end cannot run: " + OBSTACLE.get());
    }
    return PROVIDER.backend();
  }

  private static VectorProvider find() {
    return ServiceLoader.load(VectorProvider.class, VectorProvider.class.getClassLoader())
        .findFirst()
        .orElseGet(Missing::new);
  }

  private static final class Missing implements VectorProvider {
    @Override
    public Optional<String> obstacle() {
      return Optional.of("cdo2-simd is not on the class path or module path; add that dependency");
    }

    @Override
    public EngineBackend backend() {
      throw new IllegalStateException("there is no vector back end");
    }
  }
}
