package dev.cdo2.internal.risk;

import org.jspecify.annotations.Nullable;

/** What gives many names' jumps to default for less than a price each. Names are the payoff's. */
interface JumpSource {
  /** At the name's recovery or at none; null if it must be repriced. */
  @Nullable Estimate jump(int name, boolean atZero);
}
