package dev.cdo2.stream;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.jspecify.annotations.Nullable;

/** A tick's layout in the ring buffer: when it was offered, the name, and its values. */
final class Ticks {
  static final int CURVE = 1;
  static final int RECOVERY = 2;
  static final int BETA = 3;
  static final int ZERO_RATES = 4;
  static final int DEFAULT = 5;
  static final int INDEX_LEVELS = 6;
  static final int CORRELATIONS = 7;

  /** In place of the number of an index's label. */
  static final int UNNAMED = -1;

  private static final int NAME_AT = 8;
  private static final int VALUES_AT = 16;

  private Ticks() {}

  static int length(int values) {
    return VALUES_AT + 8 * values;
  }

  /** Writes the values, or the one value when there is no array. False when the ring is full. */
  static boolean write(
      RingBuffer ring, int type, int name, double value, double @Nullable [] values) {
    int count = values == null ? 1 : values.length;
    int at = ring.tryClaim(type, length(count));
    if (at < 0) {
      return false;
    }
    AtomicBuffer buffer = ring.buffer();
    buffer.putLong(at, System.nanoTime());
    buffer.putInt(at + NAME_AT, name);
    for (int i = 0; i < count; i++) {
      buffer.putDouble(at + length(i), values == null ? value : values[i]);
    }
    ring.commit(at);
    return true;
  }

  static long nanos(DirectBuffer buffer, int at) {
    return buffer.getLong(at);
  }

  static int name(DirectBuffer buffer, int at) {
    return buffer.getInt(at + NAME_AT);
  }

  static int count(int length) {
    return (length - VALUES_AT) / 8;
  }

  static double value(DirectBuffer buffer, int at, int i) {
    return buffer.getDouble(at + length(i));
  }
}
