package dev.cdo2.reference;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.factor.ConditionalLoss;

/** The scalar back end: the papers' formulas as they are written. */
public final class ReferenceMethods implements Methods {
  @Override
  public ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law) {
    return new ReferenceNap(structure, portfolio, law);
  }
}
