package dev.cdo2.bench;

import dev.cdo2.Engine;
import dev.cdo2.io.Deal;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "release",
    description =
        "Time mc to a given standard error against that of another build, in turns in one JVM.")
final class AgainstRelease implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "JAR",
      description = "The other build's cli/target/cdo2.jar.")
  Path jar;

  @Parameters(
      index = "1",
      paramLabel = "DEAL",
      defaultValue = "golden/cases/market-225/deal.json",
      description = "Default: ${DEFAULT-VALUE}.")
  String deal;

  @Option(names = "--paths", description = "Paths in each run (default ${DEFAULT-VALUE}).")
  long paths = 196_608;

  @Option(
      names = "--rounds",
      description = "Runs of each build, each on a seed of its own (default ${DEFAULT-VALUE}).")
  int rounds = 24;

  /**
   * One build, through its public classes: its best time, and its relative variances averaged over
   * the seeds.
   */
  private final class Build {
    private final ClassLoader classes;
    private final Object read;
    private double seconds = Double.MAX_VALUE;
    private double[] variance = new double[0];

    Build(ClassLoader classes) throws ReflectiveOperationException {
      this.classes = classes;
      read =
          classes
              .loadClass(Deal.class.getName())
              .getMethod("read", Path.class)
              .invoke(null, Deals.root().resolve(deal));
    }

    private static Object call(Object on, String name, Object... arguments)
        throws ReflectiveOperationException {
      Class<?> type = on instanceof Class<?> itself ? itself : on.getClass();
      return Arrays.stream(type.getMethods())
          .filter(
              method ->
                  method.getName().equals(name) && method.getParameterCount() == arguments.length)
          .findFirst()
          .orElseThrow()
          .invoke(on, arguments);
    }

    void run(long seed) throws ReflectiveOperationException {
      Object builder =
          call(
              classes.loadClass(Pricer.class.getName()),
              "builder",
              call(read, "trade"),
              call(read, "market"));
      call(builder, "engine", classes.loadClass(Engine.class.getName()).getField("MC").get(null));
      Object pricer = call(call(call(builder, "paths", paths), "seed", seed), "build");
      long start = System.nanoTime();
      Object result = call(pricer, "price");
      seconds = Math.min(seconds, (System.nanoTime() - start) / 1e9);
      variance = Arrays.copyOf(variance, (Integer) call(result, "trancheCount"));
      for (int t = 0; t < variance.length; t++) {
        variance[t] +=
            Math.pow(
                    (Double) call(result, "standardErrorBp", t)
                        / (Double) call(result, "parSpreadBp", t),
                    2)
                / rounds;
      }
      call(pricer, "close");
    }
  }

  @Override
  public Integer call() throws IOException, ReflectiveOperationException {
    try (URLClassLoader other =
        new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      Build then = new Build(other);
      Build now = new Build(Pricer.class.getClassLoader());
      for (int seed = 0; seed < rounds; seed++) {
        then.run(seed);
        now.run(seed);
      }
      TextTable table = new TextTable().row("Tranche", "Error then", "Error now", "Times sooner");
      for (int t = 0; t < now.variance.length; t++) {
        table.row(
            Integer.toString(t + 1),
            TextTable.fixed(100 * Math.sqrt(then.variance[t]), 3) + "%",
            TextTable.fixed(100 * Math.sqrt(now.variance[t]), 3) + "%",
            TextTable.fixed(then.variance[t] * then.seconds / (now.variance[t] * now.seconds), 2));
      }
      System.out.printf(
          Locale.ROOT,
          "%sA path took %.0f ns, and takes %.0f ns.%n",
          table,
          1e9 * then.seconds / paths,
          1e9 * now.seconds / paths);
    }
    return 0;
  }
}
