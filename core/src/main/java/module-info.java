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
  exports dev.cdo2.calendar to
      dev.cdo2.io;
  exports dev.cdo2.curve to
      dev.cdo2.io;
  exports dev.cdo2.copula to
      dev.cdo2.simd;
  exports dev.cdo2.deal to
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.engine to
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.factor to
      dev.cdo2.simd;
  exports dev.cdo2.input to
      dev.cdo2.stream,
      dev.cdo2.io,
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.lattice to
      dev.cdo2.simd;
  exports dev.cdo2.math to
      dev.cdo2.simd,
      dev.cdo2.calibration;
  exports dev.cdo2.simulation to
      dev.cdo2.simd;
  exports dev.cdo2.valuation to
      dev.cdo2.calibration;

  uses dev.cdo2.engine.VectorProvider;
}
