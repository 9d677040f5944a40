package dev.cdo2.simd.lanes;

/**
 * One short pass over columns that were bound when it was built.
 *
 * <p>A vector that crosses a call which C2 did not inline is boxed, and C2 stops inlining when a
 * method grows large. So every kernel must be compiled alone, never into its caller. The one call
 * in {@link #runOn} sees every kernel class, and through a field, so C2 cannot tell its target.
 */
public abstract class Kernel {
  /**
   * {@link Lanes#STEP} and 1, as strides that C2 cannot see through. It would otherwise split each
   * loop in three to drop the bounds checks, which on loops this short costs more than it saves.
   */
  protected final int step;

  protected final int one;

  private final Kernel self = this;

  protected Kernel() {
    step = Lanes.STEP;
    one = 1;
  }

  /**
   * Runs the pass over a range, of elements unless the kernel says otherwise.
   *
   * <p>An empty range must not reach the pass. C2 inlines a helper only where it is called in about
   * a quarter of a method's runs or more, so a pass that has mostly had nothing to do would be
   * compiled to box its vectors, for good. For that reason too, vector code that only some deals or
   * some panels need has a kernel of its own.
   */
  public final void run(int from, int to) {
    if (from != to) {
      runOn(from, to);
    }
  }

  /** Runs a pass whose two arguments are not a range. */
  public final void runOn(int first, int second) {
    self.pass(first, second);
  }

  protected abstract void pass(int from, int to);
}
