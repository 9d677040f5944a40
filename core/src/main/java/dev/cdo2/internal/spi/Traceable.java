package dev.cdo2.internal.spi;

import dev.cdo2.internal.lattice.Step;
import java.util.List;

/** A method that can show its intermediate values, for golden files. */
public interface Traceable {
  /** The steps, in order, at one node of the panel from low to high. */
  List<Step> trace(int date, double low, double high, int node);
}
