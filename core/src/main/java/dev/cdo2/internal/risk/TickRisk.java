package dev.cdo2.internal.risk;

import dev.cdo2.internal.curve.Shock;

/** A source of the slopes for real ticks, which each index's basis and a mapped skew answer. */
public interface TickRisk {
  /** In place of a part: all of them at once. */
  int EVERY = Shock.EVERY_QUOTE;

  /** What ticks. Each has a subject and a part. */
  enum Quote {
    /**
     * For 1 bp: a name by its position in the market, and one of its own quotes or {@link #EVERY}
     * one.
     */
    NAME,

    /**
     * For 1 bp: one of the {@linkplain Links#indices indices} that the trade reads, and one of its
     * levels or {@link #EVERY} one.
     */
    LEVEL,

    /**
     * For 1 of correlation: one of the {@linkplain Links#correlations skews} that it reads, and one
     * of its points.
     */
    POINT
  }

  double value(int tranche, Quote quote, int subject, int part);

  double standardError(int tranche, Quote quote, int subject, int part);
}
