/**
 * The names' credit state, and the factor model of their defaults and losses. It may use {@code
 * payoff}.
 */
package dev.cdo2.internal.model;
