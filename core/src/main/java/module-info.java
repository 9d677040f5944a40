import org.jspecify.annotations.NullMarked;

/** Trades, markets and the pricer. Add {@code dev.cdo2.simd} for the vector engines. */
@NullMarked
@SuppressWarnings("module") // The modules that share the internals are built after this one.
module dev.cdo2.core {
  requires transitive org.jspecify;
  requires jdk.management;
  requires org.apache.commons.numbers.gamma;

  exports dev.cdo2;
  exports dev.cdo2.market;
  exports dev.cdo2.pricing;
  exports dev.cdo2.trade;
  exports dev.cdo2.internal.input to
      dev.cdo2.stream,
      dev.cdo2.io,
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.math to
      dev.cdo2.io,
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.curve to
      dev.cdo2.io;
  exports dev.cdo2.internal.payoff to
      dev.cdo2.stream,
      dev.cdo2.io,
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.model to
      dev.cdo2.io,
      dev.cdo2.calibration,
      dev.cdo2.simd;
  exports dev.cdo2.internal.quotes to
      dev.cdo2.stream,
      dev.cdo2.io,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.lattice to
      dev.cdo2.simd;
  exports dev.cdo2.internal.spi to
      dev.cdo2.simd;
  exports dev.cdo2.internal.engine to
      dev.cdo2.stream,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.valuation to
      dev.cdo2.stream,
      dev.cdo2.calibration;
  exports dev.cdo2.internal.risk to
      dev.cdo2.stream;

  uses dev.cdo2.internal.spi.VectorProvider;
}
