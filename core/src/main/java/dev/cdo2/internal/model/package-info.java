/**
 * The names' credit state, the copula of their defaults, and their losses. It may use {@code
 * payoff}.
 */
package dev.cdo2.internal.model;
