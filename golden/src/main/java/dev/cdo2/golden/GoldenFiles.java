package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Where golden files live: {@code deal.nap.golden.json} beside {@code deal.json}. */
public final class GoldenFiles {
  private static final String SUFFIX = ".golden.json";

  private GoldenFiles() {}

  public static Path beside(Path deal, Engine engine) {
    return deal.resolveSibling(
        String.valueOf(deal.getFileName()).replaceFirst("(?i)\\.json$", "")
            + "."
            + engine
            + SUFFIX);
  }

  /** Whether a path is named as a golden file, or is one under another name. */
  public static boolean isGolden(Path path) {
    try {
      return path.toString().endsWith(SUFFIX) || Json.read(path).find("golden").isPresent();
    } catch (InvalidInputException unreadable) {
      return false;
    }
  }

  /** The golden file itself, those beside a deal, or all those in and below a folder. */
  public static List<Path> under(Path path) {
    List<Path> files;
    if (Files.isDirectory(path)) {
      try (Stream<Path> all = Files.walk(path)) {
        files =
            all.filter(file -> file.toString().endsWith(SUFFIX))
                .map(Path::normalize)
                .sorted()
                .toList();
      } catch (IOException | UncheckedIOException e) {
        throw Checks.invalid("%s cannot be listed; check its permissions", path);
      }
    } else {
      files =
          isGolden(path)
              ? List.of(path)
              : Arrays.stream(Engine.values())
                  .map(engine -> beside(path, engine))
                  .filter(Files::exists)
                  .toList();
    }
    if (files.isEmpty()) {
      throw Checks.invalid(
          "%s has no golden files; check the path, or make one with: cdo2 golden record DEAL",
          path);
    }
    return files;
  }
}
