/** The interfaces that a back end implements. It may use {@code lattice}. */
package dev.cdo2.internal.spi;
