/**
 * The plans that both back ends follow: lattices, the order of merges and the strata of the factor.
 * It may use {@code model} and {@code payoff}.
 */
package dev.cdo2.internal.lattice;
