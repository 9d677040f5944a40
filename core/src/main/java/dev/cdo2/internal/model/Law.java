package dev.cdo2.internal.model;

import dev.cdo2.internal.math.Normal;

/** A symmetric law with variance 1. */
public interface Law {
  Law NORMAL =
      new Law() {
        @Override
        public double cdf(double z) {
          return Normal.cdf(z);
        }

        @Override
        public double fromNormal(double x) {
          return x;
        }

        @Override
        public double density(double z) {
          return Normal.density(z);
        }

        @Override
        public double degrees() {
          return Double.POSITIVE_INFINITY;
        }
      };

  double cdf(double z);

  double density(double z);

  /** Infinite for the normal law. */
  double degrees();

  /** The value at the same quantile as x is in the standard normal law. */
  double fromNormal(double x);
}
