package dev.cdo2.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdo2.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DestinationTest {
  @TempDir Path folder;

  @Test
  void linksAndModesAreKept() throws IOException {
    Path file = Files.writeString(folder.resolve("real.csv"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("real.csv"));
    new Destination(link).write("new");
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");

    Path hard = Files.createLink(folder.resolve("hard.csv"), file);
    new Destination(hard).write("n");
    assertThat(file).hasContent("n");
    assertThat(new Destination(hard).overwrites(link)).isTrue();
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
  }

  @Test
  void aLinkToNoFileMakesIt() throws IOException {
    new Destination(Files.createSymbolicLink(folder.resolve("link"), Path.of("later")))
        .write("new");
    assertThat(folder.resolve("later")).hasContent("new");
  }

  @Test
  void aPipeIsWrittenAsItIs() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process reader = new ProcessBuilder("cat", pipe.toString()).start();
    new Destination(pipe).write("through");
    assertThat(reader.getInputStream()).hasContent("through");
    assertThat(Files.isRegularFile(pipe)).isFalse();
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    assertThatThrownBy(
            () ->
                new Destination(file)
                    .write(
                        out -> {
                          out.write(new byte[100_000]);
                          throw new IOException("No space left");
                        }))
        .hasMessageContaining("No space left");
    assertThat(file).hasContent("old");
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
    assertThatThrownBy(() -> new Destination(folder.resolve("no/out")))
        .isInstanceOf(InvalidInputException.class);
  }
}
