/**
 * Hazard and zero curves, their bootstrap and the leg integrals. It uses the public values and
 * {@code math}.
 */
package dev.cdo2.internal.curve;
