package dev.cdo2.internal.risk;

import dev.cdo2.Backend;
import dev.cdo2.Engine;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.skew.SkewSlopes;
import dev.cdo2.internal.valuation.Valuation;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every name's slopes on a tranche from one reverse pass, without allocating. */
final class AdjointRisk implements Slopes {
  /**
   * Every tranche's pass is kept if they take no more numbers than this; otherwise only the last.
   */
  private static final double MOST_VALUES = 1 << 25;

  private static final int NONE = -1;

  private final Position position;
  private final CurveSlopes curves;
  private final Supplier<Slopes> otherwise;
  private final Gradient[] gradients;

  /** By gradient: its tranche, and whether the pass gave it. */
  private final int[] tranches;

  private final boolean[] found;

  /**
   * By gradient, once wanted: its way back to the ticks; whether that has been tried on this pass,
   * and whether it got there.
   */
  private final @Nullable AdjointTicks[] ticks;

  private final boolean[] tried;
  private final boolean[] ticked;

  private final double[] byRow;
  private final @Nullable SkewSlopes skew;

  /** The other source serves the spreads of a name that has no slope. */
  AdjointRisk(Position position, Supplier<Slopes> otherwise) {
    this.position = position;
    this.otherwise = otherwise;
    Valuation valuation = position.valuation;
    FactorModel model = valuation.market().model;
    curves = new CurveSlopes(valuation);
    int all = valuation.payoff().tranches;
    tranches = new int[(double) all * model.cumulativeHazard.length <= MOST_VALUES ? all : 1];
    found = new boolean[tranches.length];
    ticks = new AdjointTicks[tranches.length];
    tried = new boolean[tranches.length];
    ticked = new boolean[tranches.length];
    byRow = new double[valuation.payoff().sides() * model.dates];
    int terms = valuation.terms().size();
    skew =
        valuation.engine() == Engine.CONVOLUTION && valuation.backend() == Backend.SIMD
            ? SkewSlopes.of(valuation.terms().getFirst().problem().transform(), terms)
            : null;
    int parts = skew == null ? terms : skew.parts();
    gradients =
        Stream.generate(() -> new Gradient(model, parts))
            .limit(tranches.length)
            .toArray(Gradient[]::new);
    Arrays.stream(gradients).forEach(gradient -> gradient.laws = skew);
  }

  void marketMoved() {
    Arrays.fill(tranches, NONE);
  }

  /** Whether the engine has a pass for a tranche of this deal. */
  boolean has(int tranche) {
    int at = tranche % tranches.length;
    if (tranches[at] != tranche) {
      tranches[at] = NONE;
      position.slopes(tranche, position.table(), byRow);
      gradients[at].clear();
      found[at] = position.valuation.lossEngine().addGradient(tranche, byRow, 1, gradients[at]);
      tried[at] = false;
      tranches[at] = tranche;
    }
    return found[at];
  }

  /** A tranche's pass, which it must {@linkplain #has have}. It lasts until the next. */
  Gradient gradient(int tranche) {
    return gradients[has(tranche) ? tranche % tranches.length : NONE];
  }

  /** A tranche's slopes for ticks; null if its pass does not reach them all. */
  @Nullable AdjointTicks ticks(int tranche) {
    if (!has(tranche)) {
      return null;
    }
    int at = tranche % tranches.length;
    AdjointTicks own = ticks[at];
    if (own == null) {
      own = new AdjointTicks(position.valuation, skew);
      ticks[at] = own;
    }
    if (!tried[at]) {
      ticked[at] = curves.coversAll() && own.passBack(gradients[at]);
      tried[at] = true;
    }
    return ticked[at] ? own : null;
  }

  /** Whether it keeps a slope of every tranche in every name. */
  boolean isWhole() {
    return tranches.length == position.startValue.length
        && IntStream.range(0, tranches.length).allMatch(this::has)
        && curves.coversAll();
  }

  @Override
  public double value(int tranche, int name, int figure) {
    Gradient gradient = gradients[tranche % tranches.length];
    if (name == ALL) {
      double sum = 0;
      for (int each = 0; each < gradient.loss.length; each++) {
        sum +=
            position.valuation.market().state.defaulted.get(each)
                ? 0
                : value(tranche, each, figure);
      }
      return sum;
    }
    if (!has(tranche)
        || !curves.covers(name)
        || (figure == RECOVERY && Double.isNaN(gradient.loss[name]))) {
      return otherwise.get().value(tranche, name, figure);
    }
    return switch (figure) {
      case BETA -> gradient.beta[name];
      case RECOVERY -> curves.recovery(gradient, name, curves.perRecovery(name));
      default -> CurveSlopes.dot(gradient, name, curves.perBp(name, figure));
    };
  }

  @Override
  public double standardError(int tranche, int name, int figure) {
    return 0;
  }

  /**
   * By tranche, to first order: the values on a copy of the deal whose rates, curves or mapped skew
   * have moved. It must be {@link #isWhole}.
   */
  double[] valuesOn(Valuation moved) {
    moved.follow();
    Valuation own = position.valuation;
    double[] from = own.market().state.cumulativeHazard;
    double[] to = moved.market().state.cumulativeHazard;
    double[] values = new double[gradients.length];
    for (int t = 0; t < values.length; t++) {
      double sum = 0;
      for (int at = 0; at < from.length; at++) {
        sum += gradients[t].cumulativeHazard[at] * (to[at] - from[at]);
      }
      for (int term = 0; term < own.terms().size(); term++) {
        sum += gradients[t].betaByPart[term] * (beta(moved, term) - beta(own, term));
      }
      values[t] = sum + position.value(t, position.table(), moved);
    }
    return values;
  }

  private static double beta(Valuation valuation, int term) {
    return valuation.terms().get(term).problem().model().beta[0];
  }
}
