package dev.cdo2.simd.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Collects the terms of a sum, and makes as few operations of them as it can. */
public final class Sum {
  /** A loop over terms pays from this many. */
  private static final int FEWEST_IN_LOOP = 3;

  private final List<Formula> singles = new ArrayList<>();

  /** By weight: the operands of the terms that share it. */
  private final Map<Double, List<Node>> products = new LinkedHashMap<>();

  private final Map<Double, List<Node>> gates = new LinkedHashMap<>();
  private final List<Node> minima = new ArrayList<>();

  /** An empty sum. */
  public Sum() {}

  public static Formula of(Stream<Formula> terms) {
    Sum sum = new Sum();
    terms.forEachOrdered(sum::add);
    return sum.total();
  }

  public Sum add(Formula term) {
    if (term.scale != 0) {
      singles.add(term);
    }
    return this;
  }

  /** Adds a product. */
  public Sum add(Formula a, Formula b) {
    if (a.node.kind == Node.Kind.CONSTANT) {
      return add(b.times(a.scale * a.node.constants[0]));
    }
    if (b.node.kind == Node.Kind.CONSTANT) {
      return add(b, a);
    }
    put(products, a.scale * b.scale, a.node, b.node);
    return this;
  }

  /** Adds the smaller of two values. */
  public Sum addMinimum(Formula a, Formula b) {
    Collections.addAll(minima, a.exact(), b.exact());
    return this;
  }

  /** Adds a term where one value is below another. */
  void addWhereBelow(Node value, Node limit, Formula term) {
    put(gates, term.scale, value, limit, term.node);
  }

  private static void put(Map<Double, List<Node>> terms, double weight, Node... operands) {
    if (weight != 0) {
      Collections.addAll(terms.computeIfAbsent(weight, _ -> new ArrayList<>()), operands);
    }
  }

  public Formula total() {
    List<Formula> terms = new ArrayList<>(singles);
    gates.forEach((weight, operands) -> terms.add(loop(Node.Kind.GATES, operands).times(weight)));
    if (!minima.isEmpty()) {
      terms.add(loop(Node.Kind.MINIMA, minima));
    }
    products.forEach(
        (weight, operands) -> {
          if (operands.size() >= 2 * FEWEST_IN_LOOP) {
            terms.add(loop(Node.Kind.DOT, operands).times(weight));
          }
        });
    Formula sum = linear(terms);
    for (Map.Entry<Double, List<Node>> few : products.entrySet()) {
      List<Node> operands = few.getValue();
      for (int i = 0; i < operands.size() && operands.size() < 2 * FEWEST_IN_LOOP; i += 2) {
        sum = product(few.getKey(), operands.get(i), operands.get(i + 1), sum);
      }
    }
    return sum;
  }

  private static Formula loop(Node.Kind kind, List<Node> operands) {
    return Formula.of(kind, operands.toArray(Node[]::new));
  }

  private static Formula linear(List<Formula> terms) {
    return switch (terms.size()) {
      case 0 -> Formula.ZERO;
      case 1 -> terms.getFirst();
      case 2 -> product(terms.getFirst().scale, terms.getFirst().node, Node.ONE, terms.getLast());
      default ->
          Formula.of(
              Node.Kind.SUM,
              terms.stream().map(term -> term.node).toArray(Node[]::new),
              terms.stream().mapToDouble(term -> term.scale).toArray());
    };
  }

  private static Formula product(double weight, Node a, Node b, Formula added) {
    return Formula.of(Node.Kind.PRODUCT, new Node[] {a, b, added.node}, weight, added.scale);
  }
}
