package dev.cdo2.simd;

import dev.cdo2.deal.Portfolio;
import dev.cdo2.deal.Structure;
import dev.cdo2.engine.Methods;
import dev.cdo2.engine.ParentLaw;
import dev.cdo2.factor.ConditionalLoss;
import dev.cdo2.simd.lanes.Columns;
import dev.cdo2.simd.nap.VectorNap;

/** The vector back end. */
final class SimdMethods implements Methods {
  @Override
  public ConditionalLoss nap(Structure structure, Portfolio portfolio, ParentLaw law) {
    return Columns.owning(columns -> new VectorNap(columns, structure, portfolio, law));
  }
}
