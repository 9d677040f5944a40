/**
 * What a back end implements, and the plans that both share. It may use {@code model} and {@code
 * payoff}.
 */
package dev.cdo2.internal.spi;
