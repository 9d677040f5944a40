package dev.cdo2.io.text;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/**
 * Where output goes. A file appears whole or not at all, and keeps its mode, its owner and the
 * links to it. A pipe or a device is written as it is.
 */
public final class Destination {
  private static final int MOST_LINKS = 40;

  private final Path given;

  /** At the end of any symbolic links. */
  private final Path target;

  private final boolean stream;

  /** Whatever writes the bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Refuses a path that cannot be written, so call it before any long work. */
  public Destination(Path file) {
    given = file;
    try {
      target = followed(file.toAbsolutePath());
    } catch (IOException e) {
      throw unwritable();
    }
    stream = isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target));
    if (Files.isDirectory(target)
        || !Files.isWritable(Files.exists(target) ? target : target.resolveSibling("."))) {
      throw unwritable();
    }
  }

  private InvalidInputException unwritable() {
    return Checks.invalid(
        "%s cannot be written; give the path of a file that you may write, in a folder that exists",
        given);
  }

  private static Path followed(Path file) throws IOException {
    Path path = file;
    for (int links = 0; links < MOST_LINKS; links++) {
      Path folder = path.getParent();
      path = folder == null ? path : folder.toRealPath().resolve(path.getFileName());
      if (!Files.isSymbolicLink(path) || isDescriptor(path)) {
        return path;
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    throw new FileSystemException(file.toString());
  }

  /** Such as what /dev/stdout leads to: a file that is already open, and must not be replaced. */
  private static boolean isDescriptor(Path path) {
    return path.toString().matches("/(proc/.+|dev)/fd/\\d+");
  }

  /** Whether writing here would change a file, by whatever path or link that is reached. */
  public boolean overwrites(Path file) {
    try {
      return Files.isRegularFile(target) && Files.isSameFile(target, file);
    } catch (IOException noSuchFile) {
      return false;
    }
  }

  /** Writes UTF-8. */
  public void write(String text) {
    write(out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /**
   * Writes the content.
   *
   * @throws IllegalStateException if the write fails, as on a full disk
   */
  public void write(Content content) {
    try {
      if (stream) {
        fill(target, content, StandardOpenOption.APPEND);
      } else {
        replace(content);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new IllegalStateException(
          given + " could not be written (" + e.getMessage() + "); check the disk and its space",
          e);
    }
  }

  private static void fill(Path file, Content content, StandardOpenOption how) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, how))) {
      content.writeTo(out);
    }
  }

  private void replace(Content content) throws IOException {
    boolean beside = Files.isWritable(target.resolveSibling("."));
    Path partial =
        beside
            ? target.resolveSibling(
                "." + target.getFileName() + "." + ProcessHandle.current().pid() + ".partial")
            : Files.createTempFile("cdo2", ".partial");
    partial.toFile().deleteOnExit();
    try {
      Files.write(partial, new byte[0]);
      boolean movable = beside && (!Files.exists(target) || takesItsPlace(partial));
      fill(partial, content, StandardOpenOption.WRITE);
      if (movable) {
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } else {
        fill(target, out -> Files.copy(partial, out), StandardOpenOption.TRUNCATE_EXISTING);
      }
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Gives a new file the target's mode and owner; false if a move would still lose something. */
  private boolean takesItsPlace(Path partial) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(partial, PosixFileAttributeView.class);
    if (view == null) {
      return true;
    }
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (FileSystemException anotherUsers) {
      return false;
    }
    return Files.getAttribute(target, "unix:nlink").equals(1);
  }
}
