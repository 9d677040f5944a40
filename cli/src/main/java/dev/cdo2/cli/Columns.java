package dev.cdo2.cli;

import dev.cdo2.io.text.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A text table built a column at a time, each column to four figures of its largest number. */
final class Columns<T> {
  private final List<T> items;
  private final List<List<String>> rows;

  Columns(String heading, List<String> labels, List<T> items) {
    this.items = items;
    rows =
        Stream.concat(Stream.of(heading), labels.stream())
            .<List<String>>map(label -> new ArrayList<>(List.of(label)))
            .toList();
  }

  Columns<T> add(String heading, ToDoubleFunction<T> value) {
    double largest = items.stream().mapToDouble(value).map(Math::abs).max().orElse(0);
    int decimals = largest == 0 ? 0 : Math.max(0, TextTable.decimalsFor(largest) - 2);
    rows.getFirst().add(heading);
    IntStream.range(0, items.size())
        .forEach(
            i -> rows.get(i + 1).add(TextTable.fixed(value.applyAsDouble(items.get(i)), decimals)));
    return this;
  }

  @Override
  public String toString() {
    TextTable table = new TextTable();
    rows.forEach(table::row);
    return table.toString();
  }
}
