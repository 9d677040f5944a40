package dev.cdo2.internal.lattice;

/**
 * The values of one step of a method at one factor node, for golden files.
 *
 * @param scale the size against which a difference in these values is judged
 */
@SuppressWarnings("ArrayRecordComponent")
public record Step(String name, double scale, double[] values) {}
