package dev.cdo2.internal.input;

import java.util.List;
import java.util.Locale;

/**
 * The kinds of thing that a user should act on before trusting a result. Each has a code that never
 * changes. A warning travels as its text, which ends with that code in brackets, so that people see
 * the code too.
 */
public enum Warning {
  // A price.
  APPROXIMATION,
  ARBITRAGE,
  ERROR_BOUND_STALE,
  FALLING_LOSS,
  HAZARDS_SCALED,
  INTEGRAL_SHORT,
  LAW_ROUGH,
  RARE_LOSSES,
  SAMPLING_SHORT,
  SCALAR_BACK_END,
  SIMULATION_NOISE,
  TRANCHE_GONE,
  // A trade and its market.
  BETAS_UNUSED,
  INDEX_ASSUMED,
  INDEX_OF_ANOTHER_DAY,
  INDEX_NAMES_ASSUMED,
  INDEX_SERIES_ASSUMED,
  MARKET_SET_ASIDE,
  NAMES_NOT_HELD,
  POOL_UNUSED,
  RECOVERY_MODELS_DIFFER,
  STRIKE_BEYOND_POOL,
  TRADE_REPEATED,
  // A table.
  COLUMN_IGNORED,
  DATE_IN_DOUBT,
  HIDDEN_CONTENT,
  LABELS_ALIKE,
  POINT_MISSING,
  ROW_IN_DOUBT,
  ROW_LEFT_OUT,
  UNIT_IN_DOUBT,
  // A calibration, a solution, a scenario and a CRIF.
  QUOTE_MISSED,
  TARGET_MISSED,
  SHOCK_UNUSED,
  CRIF_ASSUMPTION,
  CRIF_NOT_WRITTEN;

  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A warning of this kind. More may be put before it, and nothing after. */
  public String of(String words) {
    return words + " [" + code() + "]";
  }

  public boolean isKindOf(String warning) {
    return warning.endsWith(of(""));
  }

  /** One for each warning, in the same order. */
  public static List<String> codes(List<String> warnings) {
    return warnings.stream()
        .map(text -> text.substring(text.lastIndexOf('[') + 1, text.length() - 1))
        .toList();
  }
}
