package dev.cdo2.sweep;

import dev.cdo2.trade.Child;
import dev.cdo2.trade.Strike;
import java.util.List;

/**
 * A tranche of one pool, or of the slices beneath it, with its strikes in money.
 *
 * @param base the notional of what it is cut from
 */
record Slice(
    int pool, List<Slice> beneath, double base, double attach, double detach, boolean isShort) {
  static Slice ofPool(int pool, double gross, double from, double to) {
    return new Slice(pool, List.of(), gross, from * gross, to * gross, false);
  }

  static Slice of(List<Slice> beneath, double from, double to) {
    double base = beneath.stream().filter(slice -> !slice.isShort).mapToDouble(Slice::width).sum();
    return new Slice(0, beneath, base, from * base, to * base, false);
  }

  Slice heldShort() {
    return new Slice(pool, beneath, base, attach, detach, true);
  }

  double width() {
    return detach - attach;
  }

  /** What reaches it from the bottom, given each pool's loss. */
  double reached(double[] lost) {
    double sum = beneath.isEmpty() ? lost[pool] : 0;
    for (Slice slice : beneath) {
      sum += (slice.isShort ? -1 : 1) * slice.cut(slice.reached(lost));
    }
    return sum;
  }

  double cut(double loss) {
    return Math.max(0, Math.min(loss, detach) - attach);
  }

  /** The subordination that the long slices beneath it still have. */
  double unused(double[] lost) {
    double sum = 0;
    for (Slice slice : beneath) {
      sum +=
          slice.isShort
              ? 0
              : Math.min(slice.attach, Math.max(0, slice.attach - slice.reached(lost)));
    }
    return sum;
  }

  /** What it has been paid down from the top, given the principal that each pool has had back. */
  double paidDown(double[] principal) {
    double sum = beneath.isEmpty() ? principal[pool] : 0;
    for (Slice slice : beneath) {
      sum += slice.paidDown(principal);
    }
    return Math.max(0, detach - Math.max(attach, base - sum));
  }

  Child child() {
    Strike from = Strike.percent(100 * attach / base);
    Strike to = Strike.percent(Math.min(100, 100 * detach / base));
    Child child =
        beneath.isEmpty()
            ? Child.of("P" + pool, from, to)
            : Child.of(beneath.stream().map(Slice::child).toList(), from, to);
    return isShort ? child.heldShort() : child;
  }
}
