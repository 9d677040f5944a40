package dev.cdo2.internal.lattice;

/** The law that NAP's last step fits to the mean and variance of the children's total loss. */
public enum ParentLaw {
  /** Kreinin's own choice. */
  NORMAL,
  /** A beta law between the least and the greatest possible loss. */
  BETA
}
