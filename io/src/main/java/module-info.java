import org.jspecify.annotations.NullMarked;

/** Reads deal files. */
@NullMarked
@SuppressWarnings({
  "module",
  "requires-automatic"
}) // The name ends in a digit; Strata has no module.
module dev.cdo2.io {
  requires transitive dev.cdo2.core;
  requires com.fasterxml.jackson.core;
  requires com.github.albfernandez.juniversalchardet;
  requires com.opengamma.strata.basics;
  requires de.siegmar.fastcsv;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel;

  exports dev.cdo2.io;
}
