package dev.cdo2.simd.formula;

import static dev.cdo2.simd.lanes.Lanes.ROW;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Puts a program's nodes into batches of one kind, and gives each a row. A row is used again once
 * its last reader has run, which keeps the rows in cache.
 */
final class Ordering {
  /** A node may read those before it in its batch. */
  final List<List<Node>> batches = new ArrayList<>();

  int rows;
  private final IdentityHashMap<Node, Place> places = new IdentityHashMap<>();
  private final Map<Node.Kind, Deque<Node>> ready = new EnumMap<>(Node.Kind.class);
  private final Deque<Integer> free = new ArrayDeque<>();

  private static final class Place {
    final List<Node> readers = new ArrayList<>();
    int waitingFor;
    int readsLeft;

    /** One for a node; for a block, one for each output. */
    int[] rows = new int[0];
  }

  /** The inputs get the first rows, in order. */
  Ordering(List<Node> inputs, List<Node> outputs) {
    List<Node> nodes = Node.inOrder(Stream.concat(inputs.stream(), outputs.stream()).toList());
    for (Node node : nodes) {
      Place place = new Place();
      places.put(node, place);
      place.waitingFor = node.operands.length;
      for (Node operand : node.operands) {
        place(operand).readers.add(node);
        place(holder(operand)).readsLeft += node.kind == Node.Kind.RESULT ? 0 : 1;
      }
      if (node.operands.length == 0) {
        place.rows = new int[] {rows++};
        place.readsLeft++;
        queue(node.kind).add(node);
      }
    }
    outputs.forEach(output -> place(holder(output)).readsLeft++);
    while (runNextKind()) {}
  }

  /** A block's outputs keep their rows until the last of them has been read. */
  private static Node holder(Node node) {
    return node.kind == Node.Kind.RESULT ? node.operands[0] : node;
  }

  private Place place(Node node) {
    return Objects.requireNonNull(places.get(node));
  }

  private Deque<Node> queue(Node.Kind kind) {
    return ready.computeIfAbsent(kind, _ -> new ArrayDeque<>());
  }

  private boolean runNextKind() {
    Optional<Deque<Node>> next =
        ready.values().stream().filter(queue -> !queue.isEmpty()).findFirst();
    next.ifPresent(
        queue -> {
          batches.add(new ArrayList<>());
          while (!queue.isEmpty()) {
            batches.getLast().add(queue.element());
            run(queue.remove());
          }
        });
    return next.isPresent();
  }

  private void run(Node node) {
    Place own = place(node);
    if (node.operands.length > 0 && node.kind != Node.Kind.RESULT) {
      own.rows = new int[node.kind == Node.Kind.BLOCK ? (int) node.constants[0] : 1];
      Arrays.setAll(own.rows, _ -> free.isEmpty() ? rows++ : free.pop());
      for (Node operand : node.operands) {
        Place read = place(holder(operand));
        if (--read.readsLeft == 0) {
          Arrays.stream(read.rows).forEach(free::push);
        }
      }
    }
    for (Node reader : own.readers) {
      if (--place(reader).waitingFor == 0) {
        queue(reader.kind).add(reader);
      }
    }
  }

  /** The element at which a node's row starts. */
  int at(Node node) {
    return ROW
        * place(holder(node)).rows[node.kind == Node.Kind.RESULT ? (int) node.constants[0] : 0];
  }

  int[] outputsAt(Node block) {
    return Arrays.stream(place(block).rows).map(row -> row * ROW).toArray();
  }
}
