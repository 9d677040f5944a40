package dev.cdo2.bench;

import dev.cdo2.internal.valuation.Valuation;
import dev.cdo2.io.text.TextTable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "track",
    description =
        "Run the JMH suite, write its JSON and compare it with the baseline; exit status 1 on a regression.")
final class Track implements Callable<Integer> {
  @Parameters(
      paramLabel = "REGEX|FILE",
      defaultValue = "Benchmark",
      description =
          "The benchmarks to run (default: all); or your own deal or book, whose baseline is kept beside it.")
  String only;

  @Option(
      names = "--smoke",
      description =
          "Run a few benchmarks briefly, to see that the suite works; times are not judged.")
  boolean smoke;

  @Option(names = "--record", description = "Make this run the baseline, for the benchmarks in it.")
  boolean record;

  @Override
  public Integer call() throws RunnerException {
    Path results = Deals.root().resolve("bench/target/jmh.json");
    boolean own = only.toLowerCase(Locale.ROOT).endsWith(".json");
    Path baseline =
        own
            ? Path.of(only.substring(0, only.length() - "json".length()) + "baseline.json")
            : Deals.root().resolve("bench/baseline.json");
    if (own) {
      // A file that cannot be priced is refused here, and not in JMH's fork.
      OwnFile.book(Path.of(only)).build().close();
    }
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("PeakBenchmark")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .resultFormat(ResultFormatType.JSON)
            .result(results.toString())
            .warmupIterations(3)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(smoke ? 2 : 8)
            .measurementTime(TimeValue.milliseconds(200))
            // A kernel run alone would be inlined into the benchmark, as it never is into a price.
            .jvmArgsAppend(
                "--add-modules=jdk.incubator.vector",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=dontinline,dev.cdo2.*::pass")
            .jvmArgsPrepend(
                ManagementFactory.getRuntimeMXBean().getInputArguments().toArray(String[]::new));
    if (own) {
      options.include("OwnFile").param("file", only);
    } else if (smoke) {
      options
          .include("PriceBenchmark|KernelBenchmark.childCovariances$")
          .param("job", "market-225 nap")
          .param("deal", "dense-1400");
    } else {
      options.include(only);
    }
    new Runner(options.build()).run();
    Map<String, Score> run = Score.read(results);
    if (record || !Files.exists(baseline)) {
      Baseline.update(baseline, run);
      System.out.println("This run is the baseline in " + baseline);
    }
    Comparison comparison = new Comparison(Baseline.read(baseline), run);
    System.out.println(comparison.table);
    System.out.print(shares(run));
    System.out.println("JMH's results are in " + results);
    return smoke || comparison.regressions.isEmpty() ? 0 : 1;
  }

  /** Each vector kernel against the scalar reference and against the machine's peak. */
  private static String shares(Map<String, Score> run) {
    double peak =
        PeakBenchmark.OPERATIONS / Objects.requireNonNull(run.get(Score.YARDSTICK)).micros();
    TextTable table = new TextTable().row("Kernel", "Times scalar", "Share of peak");
    run.forEach(
        (name, score) -> {
          Matcher kernel =
              Pattern.compile("KernelBenchmark\\.(\\w+)(?<!Scalar) (.+)").matcher(name);
          if (kernel.matches()) {
            try (Valuation valuation = KernelBenchmark.valuation(kernel.group(2));
                VectorSteps steps = new VectorSteps(valuation)) {
              Score scalar = run.get(name.replaceFirst(" ", "Scalar "));
              int operations =
                  Objects.requireNonNull(steps.operations(valuation.payoff()).get(kernel.group(1)));
              table.row(
                  kernel.group(1) + " " + kernel.group(2),
                  scalar == null ? "" : TextTable.fixed(scalar.micros() / score.micros(), 1),
                  TextTable.fixed(100 * operations / score.micros() / peak, 0) + "%");
            }
          }
        });
    return table
        + String.format(Locale.ROOT, "Peak: %.1f multiply-adds a nanosecond.%n", peak / 1000);
  }
}
