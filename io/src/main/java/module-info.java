import org.jspecify.annotations.NullMarked;

/** Reads deal files. */
@NullMarked
@SuppressWarnings("module") // The name has a part that ends in a digit.
module dev.cdo2.io {
  requires transitive dev.cdo2.core;
  requires com.fasterxml.jackson.core;
  requires de.siegmar.fastcsv;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel;

  exports dev.cdo2.io;
}
