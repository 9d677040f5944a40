package dev.cdo2.stream;

import dev.cdo2.internal.input.Checks;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** What a stream's builder collects, and what the stream's threads share. */
final class StreamSettings {
  int capacity = 1 << 20;
  boolean anchors;

  /** Of the thread that takes the offers. */
  @Nullable IdleStrategy idle;

  final IndexLabels labels = new IndexLabels();
  final StreamCounters counters = new StreamCounters();

  /** The same choices, for one stream. */
  StreamSettings copy() {
    StreamSettings copy = new StreamSettings();
    copy.capacity = capacity;
    copy.anchors = anchors;
    copy.idle = idle;
    return copy;
  }

  void setCapacity(int bytes) {
    if (bytes < 1024 || Integer.bitCount(bytes) != 1) {
      throw Checks.invalid(
          "a ring of %d bytes cannot be made; give a power of two from 1024", bytes);
    }
    capacity = bytes;
  }
}
