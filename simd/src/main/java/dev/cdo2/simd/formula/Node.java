package dev.cdo2.simd.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One operation of a {@link Formula}. Nodes are compared by identity. */
final class Node {
  /**
   * What a node works out from its operands x and its constants k. A program runs earlier kinds
   * first.
   */
  enum Kind {
    /** A row that the caller writes. */
    INPUT,
    /** k0 at every node of the panel. */
    CONSTANT,
    /** Output number k0 of the block x0. */
    RESULT,
    /** k0 x0 x1 + k1 x2. */
    PRODUCT,
    /** The sum of k[i] x[i]. */
    SUM,
    /** x0, held between k0 and k1. */
    CLAMP,
    /** x0 / x1. */
    QUOTIENT,
    /** The square root of x0. */
    ROOT,
    /** Over pairs of operands, the sum of their products. */
    DOT,
    /** Over pairs of operands, the sum of the smaller of each. */
    MINIMA,
    /**
     * Over triples, the sum of the third where the first is below the second; half of it where they
     * are equal.
     */
    GATES,
    /** A {@link Block} with k0 outputs. */
    BLOCK
  }

  static final Node ONE = new Node(Kind.CONSTANT, new Node[0], 1);

  final Kind kind;
  final Node[] operands;
  final double[] constants;
  final @Nullable Block block;

  Node(Kind kind, Node[] operands, double... constants) {
    this.kind = kind;
    this.operands = operands;
    this.constants = constants;
    block = null;
  }

  Node(Block block, Node[] operands, int outputs) {
    kind = Kind.BLOCK;
    this.operands = operands;
    constants = new double[] {outputs};
    this.block = block;
  }

  /** Every node that some nodes rest on, themselves included, each after its operands. */
  static List<Node> inOrder(List<Node> roots) {
    IdentityHashMap<Node, Integer> visited = new IdentityHashMap<>();
    List<Node> order = new ArrayList<>();
    Deque<Node> path = new ArrayDeque<>();
    for (Node root : roots) {
      if (visited.putIfAbsent(root, 0) == null) {
        path.push(root);
      }
      while (!path.isEmpty()) {
        Node node = path.element();
        int next = Objects.requireNonNull(visited.get(node));
        while (next < node.operands.length && visited.containsKey(node.operands[next])) {
          next++;
        }
        if (next == node.operands.length) {
          order.add(path.pop());
        } else {
          visited.put(node, next + 1);
          visited.put(node.operands[next], 0);
          path.push(node.operands[next]);
        }
      }
    }
    return order;
  }
}
