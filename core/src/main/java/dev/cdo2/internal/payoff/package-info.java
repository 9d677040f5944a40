/** A trade resolved into numbers, and the one valuer of its tranches. It may use {@code curve}. */
package dev.cdo2.internal.payoff;
