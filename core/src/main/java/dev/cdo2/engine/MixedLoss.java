package dev.cdo2.engine;

import dev.cdo2.deal.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A weighted sum of engines' expected losses (Li and Liang 2.4). */
public final class MixedLoss implements LossEngine {
  private final LossEngine[] parts;
  private final double[] weights;
  private final Losses part;

  public MixedLoss(List<LossEngine> parts, double[] weights, Structure structure, int dates) {
    this.parts = parts.toArray(LossEngine[]::new);
    this.weights = weights;
    part = new Losses(structure, dates);
  }

  @Override
  public void compute(Losses out) {
    Arrays.fill(out.expected, 0);
    out.converged = true;
    for (int p = 0; p < parts.length; p++) {
      parts[p].compute(part);
      out.converged &= part.converged;
      for (int i = 0; i < out.expected.length; i++) {
        out.expected[i] += weights[p] * part.expected[i];
      }
    }
  }

  @Override
  public boolean addGradient(int tranche, double[] byDate, double scale, Gradient out) {
    boolean added = true;
    for (int p = 0; p < parts.length && added; p++) {
      added = parts[p].addGradient(tranche, byDate, scale * weights[p], out);
    }
    return added;
  }

  @Override
  public boolean addJumps(double scale, Jumps out) {
    return IntStream.range(0, parts.length)
        .allMatch(p -> parts[p].addJumps(scale * weights[p], out));
  }

  @Override
  public void close() {
    Arrays.stream(parts).forEach(LossEngine::close);
  }
}
