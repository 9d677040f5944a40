/** A specification for each engine, and sampling. It may use {@code pool} and {@code integral}. */
package dev.cdo2.internal.engine;
