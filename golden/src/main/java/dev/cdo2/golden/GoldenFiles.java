package dev.cdo2.golden;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Inputs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Finds and checks golden files, which a {@link Recording} makes. A test needs one line:
 *
 * {@snippet :
 * GoldenFiles.assertUnchanged(Path.of("deals"));
 * }
 */
public final class GoldenFiles {
  static final String SUFFIX = ".golden.json";

  private GoldenFiles() {}

  /**
   * Checks every golden file {@link #under} a path on the default back end.
   *
   * @throws AssertionError that names each file that differs, with the earliest step that does
   */
  public static void assertUnchanged(Path path) {
    List<String> failures = new ArrayList<>();
    check(
        under(path),
        Backend.AUTO,
        (file, verdict) -> {
          if (!verdict.passed()) {
            failures.add(file + ": " + verdict);
          }
        });
    if (!failures.isEmpty()) {
      throw new AssertionError(String.join("\n", failures));
    }
  }

  /**
   * Holds a back end to some golden files, and hands over each verdict as it is reached.
   *
   * @throws InvalidInputException if a file or its deal cannot be read
   */
  public static void check(List<Path> files, Backend backend, BiConsumer<Path, Verdict> each) {
    Map<Path, BookFile> books = new HashMap<>();
    files.forEach(file -> each.accept(file, Checker.check(Golden.read(file), backend, books)));
  }

  /** Whether a path is named as a golden file, or is one under another name. */
  static boolean isGolden(Path path) {
    try {
      return path.toString().endsWith(SUFFIX) || Json.read(path).find("golden").isPresent();
    } catch (InvalidInputException unreadable) {
      return false;
    }
  }

  private static List<Path> listed(Path folder, int depth) {
    try (Stream<Path> all = Files.walk(folder, depth)) {
      return all.filter(file -> file.toString().endsWith(SUFFIX))
          .map(Path::normalize)
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw Checks.invalid("%s cannot be listed; check its permissions", folder);
    }
  }

  /** A book's have each trade's id in their names, so they are known by the book that they name. */
  private static List<Path> beside(Path deal) {
    Source whole = new Source(deal, "");
    if (!BookFile.isBook(deal)) {
      return Arrays.stream(Engine.values()).map(whole::beside).filter(Files::exists).toList();
    }
    return listed(deal.resolveSibling("."), 1).stream()
        .filter(file -> String.valueOf(file.getFileName()).startsWith(whole.stem() + "."))
        .filter(file -> Inputs.key(Golden.read(file).source().file()).equals(Inputs.key(deal)))
        .toList();
  }

  /**
   * The golden file itself, those beside a deal or a book, or all those in and below a folder.
   *
   * @throws InvalidInputException if there is none
   */
  public static List<Path> under(Path path) {
    List<Path> files =
        Files.isDirectory(path)
            ? listed(path, Integer.MAX_VALUE)
            : isGolden(path) ? List.of(path) : beside(path);
    if (files.isEmpty()) {
      throw Checks.invalid(
          "%s has no golden files; check the path, or make one with: cdo2 golden record DEAL",
          path);
    }
    return files;
  }
}
