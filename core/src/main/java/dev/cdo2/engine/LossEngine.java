package dev.cdo2.engine;

/** The one seam: whatever turns a structure and a portfolio into expected losses. */
public interface LossEngine extends AutoCloseable {
  /** Writes the parent tranches' expected losses, for the portfolio as it stands. */
  void compute(Losses out);

  @Override
  void close();
}
