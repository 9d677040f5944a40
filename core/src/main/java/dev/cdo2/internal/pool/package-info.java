/**
 * Calls and tranches on one pool given the factor, with their slopes. It may use {@code integral}.
 */
package dev.cdo2.internal.pool;
