package dev.cdo2.cli;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.text.Dates;
import dev.cdo2.market.Correlation;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code cdo2} command. Exit status: 0 done, 2 bad input, 1 otherwise. */
@Command(
    name = "cdo2",
    description = "Prices synthetic CDO and CDO-squared tranches.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main {
  static final int BAD_INPUT = 2;

  private static final List<Class<?>> COMMANDS =
      List.of(
          PriceCommand.class,
          CheckCommand.class,
          InitCommand.class,
          RiskCommand.class,
          ExplainCommand.class,
          ReportCommand.class,
          CalibrateCommand.class,
          SolveCommand.class,
          RevalueCommand.class,
          CompareCommand.class,
          DistributionCommand.class,
          LatencyCommand.class,
          GoldenCommand.class);

  final Optional<StatusLine> status;

  private Main(Optional<StatusLine> status) {
    this.status = status;
  }

  public static void main(String[] arguments) {
    // System.out would hide a failed write.
    System.exit(
        run(
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            StatusLine.hasTerminal(),
            arguments));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }

  static int run(PrintWriter out, PrintWriter err, boolean terminal, String... arguments) {
    int status;
    if (terminal) {
      try (StatusLine line = new StatusLine(err)) {
        status = new Main(Optional.of(line)).execute(line.before(out), line.before(err), arguments);
      }
    } else {
      status = new Main(Optional.empty()).execute(out, err, arguments);
    }
    if (out.checkError()) {
      err.println(
          "error: standard output could not be written, so the result is not whole; check the disk or the pipe");
      return 1;
    }
    return status;
  }

  private int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        withConverters(withCommands(arguments))
            .setOut(out)
            .setErr(err)
            .setExecutionStrategy(new OutputGuard());

    line.setParameterExceptionHandler(
        (e, _) -> {
          if (arguments.length == 0) {
            line.usage(err);
          } else {
            err.println(
                "error: "
                    + e.getMessage()
                    + " (see "
                    + e.getCommandLine().getCommandSpec().qualifiedName()
                    + " --help)");
          }
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler(
        (e, _, _) -> {
          boolean explained =
              e instanceof InvalidInputException || e instanceof IllegalStateException;
          err.println(
              "error: "
                  + (explained
                      ? e.getMessage()
                      : "this is a fault in cdo2; please report it with the deal: " + e));
          return e instanceof InvalidInputException ? BAD_INPUT : 1;
        });
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      err.println(
          "error: out of memory; use a smaller deal, or raise the heap with CDO2_JAVA_OPTS=-Xmx8g");
      return 1;
    }
  }

  /**
   * Reading a command's options takes time at every start, so the others are left out where one is
   * named.
   */
  private CommandLine withCommands(String[] arguments) {
    CommandLine line = new CommandLine(this);
    COMMANDS.stream()
        .filter(
            command ->
                arguments.length > 0
                    && command.getAnnotation(Command.class).name().equals(arguments[0]))
        .findFirst()
        .map(List::<Class<?>>of)
        .orElse(COMMANDS)
        .forEach(line::addSubcommand);
    return line;
  }

  static CommandLine withConverters(CommandLine line) {
    return line.setExpandAtFiles(false)
        .registerConverter(LocalDate.class, text -> converted(() -> Dates.parse(text)))
        .registerConverter(Engine.class, word -> choose("engine", word, Engine.values()))
        .registerConverter(Backend.class, word -> choose("back end", word, Backend.values()))
        .registerConverter(
            Correlation.Mixture.Mixing.class,
            word -> choose("mixing", word, Correlation.Mixture.Mixing.values()));
  }

  private static <T> T choose(String what, String word, T[] choices) {
    return converted(() -> Spelling.choose(what, word, List.of(choices)));
  }

  private static <T> T converted(Supplier<T> conversion) {
    try {
      return conversion.get();
    } catch (InvalidInputException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"cdo2 " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
