package dev.cdo2.simulation;

/**
 * How a sampler's work comes, in paths.
 *
 * @param granule every estimate's size is a multiple of this
 * @param first the size with which a run to a target error starts
 * @param largest the largest size, which bounds memory
 * @param budget the most paths that a run to a target error may take
 */
public record Effort(int granule, int first, int largest, long budget) {}
