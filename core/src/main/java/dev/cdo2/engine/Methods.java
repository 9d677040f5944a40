package dev.cdo2.engine;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.factor.ConditionalLoss;

/** The numerical methods that a back end implements. The caller closes what it is given. */
public interface Methods {
  /** Kreinin's normal approximation; the result is also {@link Traceable}. */
  ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law);
}
