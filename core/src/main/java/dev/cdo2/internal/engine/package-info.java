/** The factor integral, sampling, and a specification for each engine. It may use {@code spi}. */
package dev.cdo2.internal.engine;
