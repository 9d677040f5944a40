package dev.cdo2.golden;

import dev.cdo2.internal.math.Normal;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditCurve;
import dev.cdo2.market.DiscountCurve;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.LegConvention;
import dev.cdo2.trade.Schedule;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random deal small enough to price by listing every pattern of defaults, with its own payoff
 * code.
 */
final class SmallDeal {
  static final double[] STACK = {0, 20, 55, 100};

  final int names;
  private final double[] hazard;
  private final double[] recovery;
  private final double[] beta;
  private final double[][] notionals;
  private final List<Node> children;
  private final double crossSubordination;

  /** A tranche of a pool, or of its parts. Strikes are percentages. */
  private record Node(int pool, List<Node> parts, double attach, double detach, boolean isShort) {}

  SmallDeal(long seed, int layers) {
    SplittableRandom random = new SplittableRandom(seed);
    names = random.nextInt(3, 9);
    hazard = random.doubles(names, 0.02, 0.2).toArray();
    recovery =
        random.nextBoolean()
            ? random.doubles(names, 0, 0.8).toArray()
            : random.ints(names, 0, 4).mapToDouble(k -> 0.2 * k).toArray();
    beta = random.doubles(names, random.nextBoolean() ? 0 : -0.5, 0.8).toArray();
    notionals = new double[3][];
    boolean shorts = random.nextInt(3) == 0;
    Arrays.setAll(
        notionals,
        _ ->
            IntStream.range(0, names)
                .mapToDouble(i -> i == 0 ? 5 : random.nextInt(shorts ? -1 : 0, 4) * 5.0)
                .toArray());
    children = nodes(random, layers - 1, shorts);
    crossSubordination = RandomDeal.pick(random, 0, 0, 0.4, 1);
  }

  private static List<Node> nodes(SplittableRandom random, int depth, boolean shorts) {
    return IntStream.range(0, random.nextInt(2, 4))
        .mapToObj(
            c -> {
              double attach = random.nextDouble(30);
              List<Node> parts =
                  depth > 1 && (c == 0 || random.nextBoolean())
                      ? nodes(random, depth - 1, shorts)
                      : List.of();
              return new Node(
                  random.nextInt(3),
                  parts,
                  attach,
                  attach + random.nextDouble(10, 50),
                  shorts && c == 2);
            })
        .toList();
  }

  Deal deal() {
    Market.Builder market = Market.builder(DiscountCurve.flat(0.03));
    Trade.Builder trade =
        Trade.builder(Schedule.ofYears(2, 1))
            .legs(LegConvention.PERIOD_END)
            .crossSubordination(crossSubordination);
    for (int i = 0; i < names; i++) {
      market.credit(
          Credit.of("N" + i, CreditCurve.ofHazard(hazard[i]), recovery[i]).withBeta(beta[i]));
      for (int pool = 0; pool < notionals.length; pool++) {
        trade.notional("P" + pool, "N" + i, notionals[pool][i]);
      }
    }
    children.forEach(node -> trade.child(child(node)));
    IntStream.range(1, STACK.length)
        .forEach(
            t -> trade.tranche(Tranche.of(Strike.percent(STACK[t - 1]), Strike.percent(STACK[t]))));
    return new Deal(trade.build(), market.build(), List.of());
  }

  private static Child child(Node node) {
    Child child =
        node.parts.isEmpty()
            ? Child.of("P" + node.pool, Strike.percent(node.attach), Strike.percent(node.detach))
            : Child.of(
                node.parts.stream().map(SmallDeal::child).toList(),
                Strike.percent(node.attach),
                Strike.percent(node.detach));
    return node.isShort ? child.heldShort() : child;
  }

  private double base(Node node) {
    return node.parts.isEmpty()
        ? Arrays.stream(notionals[node.pool]).map(n -> Math.max(0, n)).sum()
        : longWidth(node.parts);
  }

  private double longWidth(List<Node> nodes) {
    return nodes.stream()
        .filter(node -> !node.isShort)
        .mapToDouble(node -> (node.detach - node.attach) / 100 * base(node))
        .sum();
  }

  private double beneath(Node node, int pattern) {
    return node.parts.isEmpty()
        ? IntStream.range(0, names)
            .filter(i -> (pattern >> i & 1) == 1)
            .mapToDouble(i -> notionals[node.pool][i] * (1 - recovery[i]))
            .sum()
        : node.parts.stream().mapToDouble(part -> loss(part, pattern)).sum();
  }

  private double loss(Node node, int pattern) {
    double base = base(node) / 100;
    return (node.isShort ? -1 : 1)
        * (Math.clamp(beneath(node, pattern), node.attach * base, node.detach * base)
            - node.attach * base);
  }

  /** Each tranche's expected loss, with the factor on a fine even grid. */
  double[] enumerate(double years) {
    double[] expected = new double[STACK.length - 1];
    double[][] conditional =
        IntStream.rangeClosed(-180, 180)
            .mapToObj(
                k ->
                    IntStream.range(0, names)
                        .mapToDouble(
                            i ->
                                Normal.cdf(
                                    (Normal.quantile(-Math.expm1(-hazard[i] * years))
                                            - beta[i] * k * 0.05)
                                        / Math.sqrt(1 - beta[i] * beta[i])))
                        .toArray())
            .toArray(double[][]::new);
    for (int each = 0; each < 1 << names; each++) {
      int pattern = each;
      double probability = 0;
      for (int k = 0; k < conditional.length; k++) {
        double product = 0.05 * Normal.density((k - 180) * 0.05);
        for (int i = 0; i < names; i++) {
          product *= (pattern >> i & 1) == 1 ? conditional[k][i] : 1 - conditional[k][i];
        }
        probability += product;
      }
      double unused =
          children.stream()
              .filter(node -> !node.isShort)
              .mapToDouble(
                  node ->
                      Math.max(
                          0, node.attach / 100 * base(node) - Math.max(0, beneath(node, pattern))))
              .sum();
      double top =
          children.stream().mapToDouble(node -> loss(node, pattern)).sum()
              - crossSubordination * unused;
      double unit = longWidth(children) / 100;
      for (int t = 0; t < expected.length; t++) {
        expected[t] +=
            probability * (Math.clamp(top, STACK[t] * unit, STACK[t + 1] * unit) - STACK[t] * unit);
      }
    }
    return expected;
  }
}
