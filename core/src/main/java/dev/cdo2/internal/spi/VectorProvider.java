package dev.cdo2.internal.spi;

import java.util.Optional;

/** The service through which the vector back end is found. It names no incubator type. */
public interface VectorProvider {
  /** Why vector code cannot run well in this JVM, with the remedy; empty when it can. */
  Optional<String> obstacle();

  /** The vector methods. Call only when there is no obstacle. */
  EngineBackend backend();
}
