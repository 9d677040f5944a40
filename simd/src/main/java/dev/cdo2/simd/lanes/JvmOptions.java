package dev.cdo2.simd.lanes;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Reads the HotSpot options on which vector code depends. It names no incubator type. */
public final class JvmOptions {
  private JvmOptions() {}

  public static boolean hasOptimisingCompiler() {
    return flag("UseCompiler")
        && (!flag("TieredCompilation") || number("TieredStopAtLevel", 0) >= 4);
  }

  public static int number(String name, int otherwise) {
    return option(name).map(Integer::parseInt).orElse(otherwise);
  }

  static boolean flag(String name) {
    return option(name).orElse("").equals("true");
  }

  private static Optional<String> option(String name) {
    try {
      return Optional.ofNullable(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class))
          .map(bean -> bean.getVMOption(name).getValue());
    } catch (IllegalArgumentException | NoClassDefFoundError unknownToThisJvm) {
      return Optional.empty();
    }
  }
}
