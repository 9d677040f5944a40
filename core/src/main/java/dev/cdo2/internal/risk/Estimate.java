package dev.cdo2.internal.risk;

/** A change in every tranche's value, with its standard error if it was sampled. */
@SuppressWarnings("ArrayRecordComponent")
public record Estimate(double[] value, double[] standardError) {}
