package dev.cdo2.simd.formula;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Reverse-mode differentiation of a {@link Formula}. The derivatives are formulas too, so they need
 * no kernels of their own.
 */
public final class Derivatives {
  private final IdentityHashMap<Node, Sum> terms = new IdentityHashMap<>();

  /** By block: its outputs, and the derivatives in them. */
  private final IdentityHashMap<Node, Formula[][]> results = new IdentityHashMap<>();

  private Derivatives() {}

  /** The derivative of a formula in each of some inputs. */
  public static List<Formula> of(Formula target, List<Formula> inputs) {
    Derivatives sweep = new Derivatives();
    sweep.in(target.node).add(Formula.constant(target.scale));
    Node.inOrder(List.of(target.node)).reversed().forEach(sweep::passBack);
    return inputs.stream().map(input -> sweep.in(input.node).total()).toList();
  }

  private Sum in(Node node) {
    return terms.computeIfAbsent(node, _ -> new Sum());
  }

  private static Formula value(Node node) {
    return new Formula(node, 1);
  }

  private void passBack(Node node) {
    Formula own = in(node).total();
    Node[] x = node.operands;
    double[] k = node.constants;
    switch (node.kind) {
      case INPUT, CONSTANT -> {}
      case RESULT -> results(x[0])[1][(int) k[0]] = own;
      case PRODUCT -> {
        in(x[0]).add(own.times(k[0]), value(x[1]));
        in(x[1]).add(own.times(k[0]), value(x[0]));
        in(x[2]).add(own.times(k[1]));
      }
      case SUM -> IntStream.range(0, x.length).forEach(i -> in(x[i]).add(own.times(k[i])));
      case CLAMP -> {
        in(x[0]).addWhereBelow(x[0], Formula.constant(k[1]).exact(), own);
        in(x[0]).addWhereBelow(x[0], Formula.constant(k[0]).exact(), own.times(-1));
      }
      case QUOTIENT -> {
        Formula share = own.over(value(x[1]));
        in(x[0]).add(share);
        in(x[1]).add(share.times(-1), value(node));
      }
      case ROOT -> in(x[0]).add(own.over(value(node)).times(0.5));
      case DOT -> IntStream.range(0, x.length).forEach(i -> in(x[i]).add(own, value(x[i ^ 1])));
      case MINIMA ->
          IntStream.range(0, x.length).forEach(i -> in(x[i]).addWhereBelow(x[i], x[i ^ 1], own));
      case GATES -> throw new UnsupportedOperationException("there are no second derivatives");
      case BLOCK -> {
        Formula[] operands = Arrays.stream(x).map(Derivatives::value).toArray(Formula[]::new);
        Formula[] byOperand =
            Objects.requireNonNull(node.block)
                .adjoint(operands, results(node)[0], results(node)[1]);
        IntStream.range(0, x.length).forEach(i -> in(x[i]).add(byOperand[i]));
      }
    }
  }

  private Formula[][] results(Node block) {
    return results.computeIfAbsent(
        block,
        _ -> {
          Formula[][] both = new Formula[2][(int) block.constants[0]];
          Arrays.setAll(both[0], i -> Formula.of(Node.Kind.RESULT, new Node[] {block}, i));
          Arrays.fill(both[1], Formula.ZERO);
          return both;
        });
  }
}
