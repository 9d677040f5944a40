package dev.cdo2.trade;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tranche that the parent holds: a slice of one pool's loss, or of other children's. Immutable.
 */
public final class Child {
  private final @Nullable String pool;
  private final List<Child> children;
  private final Strike attach;
  private final Strike detach;
  private final boolean isShort;
  private final int depth;

  private Child(
      @Nullable String pool, List<Child> children, Strike attach, Strike detach, boolean isShort) {
    Strike.checkOrder(attach, detach);
    this.pool = pool;
    this.children = List.copyOf(children);
    this.attach = attach;
    this.detach = detach;
    this.isShort = isShort;
    this.depth = 1 + children.stream().mapToInt(child -> child.depth).max().orElse(0);
    Limits.count("layers of tranches, counting the parent,", depth + 1L, Limits.LAYERS);
  }

  /**
   * A tranche of a pool. Several children may share one pool.
   *
   * @throws InvalidInputException if the label is blank, or the strikes are out of order
   */
  public static Child of(String pool, Strike attach, Strike detach) {
    return new Child(Checks.label("pool", pool), List.of(), attach, detach, false);
  }

  /**
   * A tranche of the total loss of other children, which makes the trade a CDO-cubed or deeper.
   *
   * @throws InvalidInputException if the list is empty, or the strikes are out of order
   */
  public static Child of(List<Child> children, Strike attach, Strike detach) {
    if (children.isEmpty()) {
      throw Checks.invalid("a child holds no children; give it a pool or at least one child");
    }
    return new Child(null, children, attach, detach, false);
  }

  /** This child held short: its losses offset those of the others. */
  public Child heldShort() {
    return new Child(pool, children, attach, detach, true);
  }

  /** The pool beneath this child; empty when it holds other children. */
  public Optional<String> pool() {
    return Optional.ofNullable(pool);
  }

  /** The children beneath this child; empty when it holds a pool. */
  public List<Child> children() {
    return children;
  }

  /** The loss at which the child starts to lose. */
  public Strike attach() {
    return attach;
  }

  /** The loss at which the child is used up. */
  public Strike detach() {
    return detach;
  }

  /** Whether the child is held short. */
  public boolean isShort() {
    return isShort;
  }
}
