package dev.cdo2.simd.formula;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value at every node of a panel, as a recipe: calling these methods works nothing out. A {@link
 * Program} runs recipes as batches of like operations, and {@link Derivatives} turns one into the
 * recipes for its adjoint. Immutable.
 */
public final class Formula {
  public static final Formula ZERO = constant(0);
  public static final Formula ONE = constant(1);

  /** The value is the scale times the node's, so that a constant factor costs no operation. */
  final Node node;

  final double scale;
  private @Nullable Node scaled;

  Formula(Node node, double scale) {
    this.node = node;
    this.scale = scale;
  }

  static Formula of(Node.Kind kind, Node[] operands, double... constants) {
    return new Formula(new Node(kind, operands, constants), 1);
  }

  /** A row that the caller of a program writes. */
  public static Formula input() {
    return of(Node.Kind.INPUT, new Node[0]);
  }

  public static Formula constant(double value) {
    return new Formula(Node.ONE, value);
  }

  /** The outputs of a block. */
  public static Formula[] results(Block block, int outputs, Formula... operands) {
    Node[] whole = {
      new Node(block, Arrays.stream(operands).map(Formula::exact).toArray(Node[]::new), outputs)
    };
    return IntStream.range(0, outputs)
        .mapToObj(i -> of(Node.Kind.RESULT, whole, i))
        .toArray(Formula[]::new);
  }

  /** A node that holds this value, scale and all. */
  Node exact() {
    if (scale == 1) {
      return node;
    }
    if (scaled == null) {
      scaled =
          node.kind == Node.Kind.CONSTANT
              ? new Node(Node.Kind.CONSTANT, new Node[0], scale * node.constants[0])
              : new Node(Node.Kind.SUM, new Node[] {node}, scale);
    }
    return scaled;
  }

  public Formula times(double factor) {
    return new Formula(node, scale * factor);
  }

  public Formula times(Formula other) {
    return new Sum().add(this, other).total();
  }

  public Formula plus(double amount) {
    return plus(constant(amount));
  }

  public Formula plus(Formula other) {
    return isPlainProduct()
        ? unpacked().add(other).total()
        : other.isPlainProduct()
            ? other.unpacked().add(this).total()
            : new Sum().add(this).add(other).total();
  }

  private boolean isPlainProduct() {
    return node.kind == Node.Kind.PRODUCT && node.constants[1] == 0;
  }

  /** This product as a term, so that it and an addition become one operation. */
  private Sum unpacked() {
    return new Sum()
        .add(
            new Formula(node.operands[0], scale * node.constants[0]),
            new Formula(node.operands[1], 1));
  }

  public Formula minus(Formula other) {
    return plus(other.times(-1));
  }

  public Formula over(Formula divisor) {
    return of(Node.Kind.QUOTIENT, new Node[] {node, divisor.node}).times(scale / divisor.scale);
  }

  public Formula sqrt() {
    return of(Node.Kind.ROOT, new Node[] {exact()});
  }

  public Formula clamp(double low, double high) {
    return of(Node.Kind.CLAMP, new Node[] {exact()}, low, high);
  }

  public Formula atLeast(double low) {
    return clamp(low, Double.MAX_VALUE);
  }

  /** The polynomial in this value whose coefficients are given, lowest order first. */
  public Formula polynomial(List<Formula> coefficients) {
    Formula sum = ZERO;
    int order = coefficients.size() - 1;
    for (int n = order; n >= 0; n--) {
      if (n == 0 || coefficients.get(n).scale != 0) {
        sum = new Sum().add(power(order - n), sum).add(coefficients.get(n)).total();
        order = n;
      }
    }
    return sum;
  }

  /** This value to a whole power, by squaring. */
  public Formula power(int exponent) {
    if (exponent < 2) {
      return exponent == 0 ? ONE : this;
    }
    Formula half = power(exponent / 2);
    return half.times(half).times(power(exponent % 2));
  }
}
