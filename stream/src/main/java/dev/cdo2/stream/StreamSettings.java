package dev.cdo2.stream;

import dev.cdo2.internal.input.Checks;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** What a stream's builder collects. */
final class StreamSettings {
  int capacity = 1 << 20;
  boolean anchors;
  IdleStrategy idle = new BackoffIdleStrategy();

  void setCapacity(int bytes) {
    if (bytes < 1024 || Integer.bitCount(bytes) != 1) {
      throw Checks.invalid(
          "a ring of %d bytes cannot be made; give a power of two from 1024", bytes);
    }
    capacity = bytes;
  }
}
