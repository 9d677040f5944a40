package dev.cdo2.stream;

import dev.cdo2.internal.input.Limits;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Numbers the labels of indices as producers first use them, so that a tick can carry one. */
final class IndexLabels {
  private final Map<String, Integer> numbers = new ConcurrentHashMap<>();
  private final List<String> labels = new CopyOnWriteArrayList<>();

  int numberOf(String label) {
    Integer known = numbers.get(label);
    return known != null ? known : add(label);
  }

  private synchronized int add(String label) {
    if (!numbers.containsKey(label)) {
      Limits.count("labels of indices", labels.size() + 1L, Limits.TRANCHES);
      labels.add(label);
      numbers.put(label, labels.size() - 1);
    }
    return numberOf(label);
  }

  String label(int number) {
    return labels.get(number);
  }
}
