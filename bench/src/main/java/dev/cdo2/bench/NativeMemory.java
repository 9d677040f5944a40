package dev.cdo2.bench;

import java.lang.management.ManagementFactory;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * The off-heap memory that Java code holds, by the JVM's own tracking, which {@code bench/run}
 * turns on.
 */
final class NativeMemory {
  private NativeMemory() {}

  static long bytes() {
    try {
      Object report =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "vmNativeMemory",
                  new Object[] {new String[] {"summary", "scale=b"}},
                  new String[] {String[].class.getName()});
      if (!report.toString().contains("Total")) {
        throw new IllegalStateException("run java with -XX:NativeMemoryTracking=summary");
      }
      Matcher other = Pattern.compile("Other \\(reserved=(\\d+)").matcher(report.toString());
      return other.find() ? Long.parseLong(other.group(1)) : 0;
    } catch (JMException e) {
      throw new IllegalStateException(e);
    }
  }
}
