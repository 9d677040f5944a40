package dev.cdo2.io;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.read.DealFile;
import dev.cdo2.io.read.DealReader;
import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.nio.file.Path;
import java.util.List;

/**
 * A trade and its market, as read from a deal file.
 *
 * @param warnings what deserves a second look in the files
 */
public record Deal(Trade trade, Market market, List<String> warnings) {
  /** Reads a deal file, or throws an {@link InvalidInputException} for its first problem. */
  public static Deal read(Path file) {
    DealFile read = DealReader.strictly(findings -> DealReader.read(file, findings, true));
    return new Deal(read.trade(), read.market(), read.warnings());
  }

  /** For each of the {@link #warnings}, a code that never changes, such as {@code arbitrage}. */
  public List<String> warningCodes() {
    return Warning.codes(warnings());
  }
}
