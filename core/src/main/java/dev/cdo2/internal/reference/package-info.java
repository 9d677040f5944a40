/**
 * The scalar back end, written to be read. It may use {@code spi}, and shares no kernel with the
 * vector one.
 */
package dev.cdo2.internal.reference;
