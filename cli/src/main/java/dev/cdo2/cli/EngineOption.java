package dev.cdo2.cli;

import dev.cdo2.Engine;
import picocli.CommandLine.Option;

/** The choice of one engine. */
final class EngineOption {
  @Option(names = "--engine", paramLabel = "E", description = "One of ${COMPLETION-CANDIDATES}.")
  Engine value = Engine.AUTO;
}
