package dev.cdo2.io.read;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The names in a market's table, even those whose rows are broken. Such a row matters only to what
 * holds its name.
 */
public final class Names {
  public final Labels labels = new Labels("name");

  /** By name, what a margin system calls it and its bucket there, where the table says. */
  public final Map<String, String> qualifiers = new HashMap<>();

  public final Map<String, String> buckets = new HashMap<>();

  /** Those that have defaulted. */
  final Set<String> defaulted = new HashSet<>();

  /** If the table is a loan tape, a warning for a trade that has no notionals. */
  Optional<String> unreadTape = Optional.empty();

  /** Where the deal's one pool has its notionals, if that is known before its names are read. */
  Optional<Json> notionals = Optional.empty();

  /** If the table is a loan tape: it, and where it is. */
  Optional<Map.Entry<Json, Table>> tape = Optional.empty();

  /** By name, what is wrong with its row. */
  private final Map<String, String> broken = new LinkedHashMap<>();

  void markBroken(String name, String fault) {
    broken.putIfAbsent(name, fault);
  }

  boolean isBroken(String name) {
    return broken.containsKey(name);
  }

  /** Records a problem if a name that is needed has a broken row, unless it is recorded already. */
  void need(String name, Findings findings) {
    String fault = broken.get(name);
    if (fault != null && !findings.problems.contains(fault)) {
      findings.attempt(
          () -> {
            throw new InvalidInputException(fault);
          });
    }
  }

  void needAll(Findings findings) {
    broken.keySet().forEach(name -> need(name, findings));
  }

  /** Warns of the broken rows that have not been found to be problems. */
  void warnOfBrokenRows(Findings findings, String consequence) {
    findings.warnOfSome(
        Warning.ROW_LEFT_OUT,
        broken.values().stream()
            .filter(fault -> !findings.problems.contains(fault))
            .map(fault -> fault + " (" + consequence + ")")
            .toList());
  }
}
