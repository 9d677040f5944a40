package dev.cdo2.pricing;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/** How much a {@link RiskReport} holds where its figures take a repricing each. Immutable. */
public final class RiskScope {
  /** Every name. Where each name is bumped, its CS01 is split by tenor only if that is quick. */
  public static final RiskScope DEFAULT = new RiskScope(false, Integer.MAX_VALUE, _ -> {});

  final boolean everyTenor;
  final int mostRepriced;
  final DoubleConsumer progress;

  private RiskScope(boolean everyTenor, int mostRepriced, DoubleConsumer progress) {
    this.everyTenor = everyTenor;
    this.mostRepriced = mostRepriced;
    this.progress = progress;
  }

  /** With CS01 by tenor, whatever that takes. */
  public RiskScope withEveryTenor() {
    return new RiskScope(true, mostRepriced, progress);
  }

  /**
   * Where names are repriced one by one, with only so many: those whose default would cost the
   * pools most.
   *
   * @throws InvalidInputException if the count is negative
   */
  public RiskScope withMostRepricedNames(int count) {
    Checks.between("the count of names", count, 0, Integer.MAX_VALUE, "give 0 or more");
    return new RiskScope(everyTenor, count, progress);
  }

  /** With a listener that any thread may tell what share of the repricing is done. */
  public RiskScope withProgress(DoubleConsumer listener) {
    return new RiskScope(everyTenor, mostRepriced, Objects.requireNonNull(listener));
  }
}
