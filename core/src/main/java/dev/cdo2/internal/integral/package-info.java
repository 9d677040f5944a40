/** The rules over the common factor. It may use {@code spi}. */
package dev.cdo2.internal.integral;
