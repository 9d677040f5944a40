package dev.cdo2.golden;

import dev.cdo2.Engine;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.Deal;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.text.Destination;
import dev.cdo2.pricing.Pricer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes golden files: one beside each deal, and one for each trade of a book. Not thread-safe. */
public final class Recording {
  private Engine engine = Engine.AUTO;
  private boolean risk;
  private boolean replace;
  private @Nullable Path output;

  private record Job(Source source, Engine asked, boolean risk, @Nullable Path file) {}

  /** It takes the engine that a price does, holds no risk, and replaces nothing. */
  public Recording() {}

  /** Names the engine for a deal or a book. */
  public Recording engine(Engine named) {
    engine = Objects.requireNonNull(named);
    return this;
  }

  /** Has the files hold each tranche's risk too. */
  public Recording risk(boolean wanted) {
    risk = wanted;
    return this;
  }

  /** Lets it replace golden files that exist. */
  public Recording replace(boolean allowed) {
    replace = allowed;
    return this;
  }

  /** Says where the file of one deal goes; null for beside it. */
  public Recording output(@Nullable Path file) {
    output = file;
    return this;
  }

  /**
   * Records deals and books, and records again any golden file or folder of them. Nothing is
   * written until all have been priced.
   *
   * @return the files
   * @throws InvalidInputException if one cannot be priced, or its file may not be replaced
   */
  public List<Path> write(List<Path> paths) {
    List<Job> jobs = paths.stream().flatMap(this::jobs).toList();
    if (output != null && (jobs.size() > 1 || !output.equals(jobs.getFirst().file))) {
      throw Checks.invalid("--output takes one deal; give one, or leave it out");
    }
    jobs.stream().flatMap(job -> Stream.ofNullable(job.file)).forEach(this::checkFree);
    Map<Path, BookFile> books = new HashMap<>();
    Map<Path, Golden> recorded = new LinkedHashMap<>();
    for (Job job : jobs) {
      Deal deal = job.source.read(books);
      boolean auto = job.asked == Engine.AUTO;
      Engine taken = job.asked;
      UserFigures figures = UserFigures.NONE;
      if (auto || job.risk) {
        try (Pricer pricer = UserFigures.open(job.source, deal, job.asked)) {
          taken = pricer.price().engine();
          checkFree(Objects.requireNonNullElse(job.file, job.source.beside(taken)));
          figures = UserFigures.of(pricer, auto, job.risk);
        }
      }
      recorded.put(
          Objects.requireNonNullElse(job.file, job.source.beside(taken)),
          Recorder.record(job.source, deal, taken).with(figures));
    }
    recorded.forEach((file, golden) -> golden.write(file));
    return List.copyOf(recorded.keySet());
  }

  private void checkFree(Path file) {
    var _ = new Destination(file);
    if (Files.exists(file) && !(replace && GoldenFiles.isGolden(file))) {
      throw Checks.invalid(
          "%s exists; %s",
          file,
          GoldenFiles.isGolden(file)
              ? "add --force to replace it on purpose"
              : "choose another name");
    }
  }

  private Stream<Job> jobs(Path path) {
    if (Files.isDirectory(path) || GoldenFiles.isGolden(path)) {
      return GoldenFiles.under(path).stream()
          .map(
              file -> {
                Golden golden = Golden.read(file);
                UserFigures held = golden.figures();
                return new Job(
                    golden.source(),
                    held.auto().isEmpty() ? golden.engine() : Engine.AUTO,
                    risk || !held.risk().isEmpty(),
                    file);
              });
    }
    return Source.in(path).stream()
        .map(
            source ->
                new Job(
                    source,
                    engine,
                    risk,
                    output != null || engine == Engine.AUTO ? output : source.beside(engine)));
  }
}
