package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Destination;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description =
        "Write a starter deal, its two tables and the JSON Schema that gives editors completion.")
final class InitCommand implements Runnable {
  private static final List<String> FILES =
      List.of("deal.json", "names.csv", "notionals.csv", "deal.schema.json");

  @Spec CommandSpec command;

  @Parameters(
      paramLabel = "FOLDER",
      defaultValue = ".",
      description = "Where to write; it is made if need be (default: this one).")
  Path folder;

  @Override
  public void run() {
    FILES.stream()
        .map(folder::resolve)
        .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .ifPresent(
            file -> {
              throw Checks.invalid(
                  "%s exists, and nothing was written; choose another folder", file);
            });
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Checks.invalid("%s cannot be made a folder; choose another", folder);
    }
    FILES.forEach(
        name -> new Destination(folder.resolve(name)).write(JarFiles.text("starter/" + name)));
    command
        .commandLine()
        .getOut()
        .println(
            "Wrote "
                + String.join(", ", FILES)
                + ". Try: cdo2 price "
                + folder.resolve("deal.json").normalize());
  }
}
