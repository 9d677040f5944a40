package dev.cdo2.cli;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A command, or a part of one, that may write a file. The file is checked before the command runs.
 */
interface Writes {
  /** The file, once the options that bear on it have been checked against each other. */
  Optional<Path> outputFile();
}
