package dev.cdo2.internal.risk;

/**
 * Every name's risk on every tranche, for one state of the market. Names are the payoff's, and each
 * estimate is by tranche.
 */
public interface NameRisk {
  /** For 1 bp, at one quote or at {@link Shock#EVERY_QUOTE}. */
  Estimate spread(int name, int quote);

  /** For 1 of recovery, with the quotes held. */
  Estimate recovery(int name);

  /** For 1 of beta. */
  Estimate beta(int name);

  Estimate jumpToDefault(int name);

  /** For 1 bp on every name. */
  Estimate parallel();

  /** Whether each name's slopes take repricings of their own. */
  default boolean bumpsEachName() {
    return false;
  }
}
