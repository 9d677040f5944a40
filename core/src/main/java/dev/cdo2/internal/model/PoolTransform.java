package dev.cdo2.internal.model;

/**
 * Replaces a sampled pool loss by the one at the same quantile of another law (Li and Liang 4.2).
 * Threads may share it.
 */
public interface PoolTransform {
  /**
   * Brings one date up to the market as it stands. One thread must do so before any reads that
   * date.
   */
  void prepare(int date);

  /** Changes whenever the laws may have. */
  long version();

  /**
   * The two uniform numbers place a loss within its atom. A path keeps them for every pool and
   * date.
   */
  double apply(int pool, int date, double loss, double rounding, double rank);

  /** E[(L - strike)+] under the other law. */
  double call(int pool, int date, double strike);

  /**
   * Under the copula's own law: the attachment point at which a tranche of a given width is passed
   * with a given mean chance.
   */
  double strikePassed(int pool, int date, double chance, double width);
}
