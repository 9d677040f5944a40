package dev.cdo2.internal.payoff;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.trade.Child;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import java.util.ArrayList;
import java.util.List;

/** Turns a trade's tree of children into a flat list of {@link Layer}s with strikes in money. */
final class Layers {
  /** Below this share of its base, a tranche's loss is lost in the rounding of the base. */
  private static final double THINNEST = 1e-9;

  private final NameGroups held;
  private final List<String> warnings;
  private final List<Layer> layers = new ArrayList<>();
  private final List<Layer> mirrored = new ArrayList<>();
  private int sums;
  private double base;
  private double cushion;

  Layers(Trade trade, NameGroups held, List<String> warnings) {
    this.held = held;
    this.warnings = warnings;
    sums = held.gross.length;
    if (trade.children().isEmpty()) {
      base = held.gross[0];
      layers.add(new Layer(0, sums++, 0, base, 1));
      mirrored.addAll(layers);
      return;
    }
    base = add(trade.children(), "child ");
    // Losses less a share of the unused subordination equal losses plus that share of the used
    // subordination, less a constant: more layers, and parent strikes moved up.
    double share = trade.crossSubordination();
    for (Layer layer : List.copyOf(layers)) {
      if (share > 0 && layer.target() == sums - 1 && layer.weight() > 0 && layer.attach() > 0) {
        layers.add(new Layer(layer.source(), layer.target(), 0, layer.attach(), share));
        cushion += share * layer.attach();
      }
    }
  }

  /** Adds the children, and after them the sum of their losses; returns their long width. */
  private double add(List<Child> children, String prefix) {
    int[] sources = new int[children.size()];
    double[] bases = new double[children.size()];
    for (int c = 0; c < sources.length; c++) {
      Child child = children.get(c);
      if (child.pool().isPresent()) {
        sources[c] = held.poolLabels.indexOf(child.pool().get());
        bases[c] = held.gross[sources[c]];
      } else {
        bases[c] = add(child.children(), prefix + (c + 1) + ".");
        sources[c] = sums - 1;
      }
    }
    double longWidth = 0;
    for (int c = 0; c < sources.length; c++) {
      Child child = children.get(c);
      double width = width(prefix + (c + 1), child.attach(), child.detach(), bases[c], warnings);
      layers.add(
          new Layer(
              sources[c],
              sums,
              child.attach().amount(bases[c]),
              child.detach().amount(bases[c]),
              child.isShort() ? -1 : 1));
      mirrored.add(mirror(layers.getLast(), bases[c]));
      longWidth += child.isShort() ? 0 : width;
    }
    if (longWidth == 0) {
      throw Checks.invalid(
          "%s1 and every child beside it are short; hold at least one long", prefix);
    }
    sums++;
    return longWidth;
  }

  /** Checks a pair of strikes against their base and returns the width between them. */
  static double width(
      String place, Strike attach, Strike detach, double base, List<String> warnings) {
    double low = attach.amount(base);
    double high = detach.amount(base);
    if (!(high - low >= THINNEST * base)) {
      throw Checks.invalid(
          "%s: attach %s is not below detach %s in money; lower attach or raise detach",
          place, Checks.show(low), Checks.show(high));
    }
    if (overshoots(high, base)) {
      warnings.add(
          Warning.STRIKE_BEYOND_POOL.of(
              place
                  + " detaches at "
                  + Checks.show(high)
                  + ", beyond the "
                  + Checks.show(base)
                  + " that lies beneath it"));
    }
    return high - low;
  }

  Layer[] layers() {
    return layers.toArray(Layer[]::new);
  }

  /** The same layers with their strikes measured down from the top of what they slice. */
  Layer[] mirroredLayers() {
    return mirrored.toArray(Layer[]::new);
  }

  /**
   * A slice measured down from the top of its base. Any part of it beyond that is never written
   * down.
   */
  static Layer mirror(Layer slice, double base) {
    boolean beyond = slice.attach() >= base * (1 - THINNEST);
    double from = beyond ? base : Math.max(0, base - slice.detach());
    return new Layer(
        slice.source(),
        slice.target(),
        from,
        from
            + (beyond || !overshoots(slice.detach(), base) ? slice.width() : base - slice.attach()),
        1);
  }

  private static boolean overshoots(double detach, double base) {
    return detach > base * (1 + THINNEST);
  }

  int sums() {
    return sums;
  }

  double base() {
    return base;
  }

  double cushion() {
    return cushion;
  }
}
