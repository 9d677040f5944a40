package dev.cdo2.simd.names;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.get;
import static dev.cdo2.simd.lanes.Lanes.set;

import dev.cdo2.internal.math.Panel;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Stands in for each name's outcomes with one loss and the chance of it, which have their mean E
 * and their mean square Q at each node: the loss is Q / E, and its chance E^2 / Q. So an engine
 * that is built on the names' means and variances takes outcomes as it takes any loss that varies.
 */
final class TwoPoints {
  private final OutcomeChances chances;
  private final FactorModel model;
  private final NameProbabilities names;
  private final double[] normals = new double[ROW];
  private final double[] row = new double[ROW];
  private final double[] mean = new double[ROW];
  private final double[] square = new double[ROW];
  private final double[] byChance;
  private final double[] byValue;

  TwoPoints(OutcomeKernels math, NameProbabilities names) {
    this.names = names;
    model = names.names.model;
    chances = new OutcomeChances(model, math, model.names);
    Arrays.setAll(chances.names, name -> name);
    byChance = new double[chances.most * ROW];
    byValue = new double[chances.most];
  }

  void refresh() {
    chances.refresh(model.names);
  }

  void write(int date, double low, double high) {
    Panel.place(low, high, normals);
    write(date, normals);
  }

  /** Writes every group's probabilities and loss factors. */
  void write(int date, double[] nodes) {
    chances.place(date, nodes);
    for (int from = 0; from < model.names; from += OutcomeChances.BLOCK) {
      for (int i = 0, size = chances.load(from); i < size; i++) {
        sum(i);
        for (int node = 0, at = names.rowAt[from + i]; node < ROW; node++) {
          set(
              names.rows,
              at + node,
              mean[node] > 0 ? Math.min(1, mean[node] * mean[node] / square[node]) : 0);
          set(
              names.lossFactors,
              at + node,
              mean[node] > 0 ? square[node] / mean[node] / model.severity[from + i] : 1);
        }
      }
    }
  }

  private void sum(int i) {
    Arrays.fill(mean, 0);
    Arrays.fill(square, 0);
    for (int s = chances.firstOutcome[i]; s < chances.firstOutcome[i + 1]; s++) {
      chances.chance(i, s, row);
      double value = chances.value[s];
      for (int node = 0; node < ROW; node++) {
        mean[node] += row[node] * value;
        square[node] += row[node] * value * value;
      }
    }
  }

  /** Keeps a row of slopes for each name: in its chance, and in its loss over its chance. */
  void addSlopes(MemorySegment byProbability, MemorySegment byLoss) {
    for (int from = 0; from < model.names; from += OutcomeChances.BLOCK) {
      for (int i = 0, size = chances.load(from); i < size; i++) {
        sum(i);
        for (int node = 0; node < ROW; node++) {
          double perLoss = mean[node] > 0 ? mean[node] / square[node] : 0;
          double inChance = get(byProbability, (long) (from + i) * ROW + node) * perLoss;
          double inLoss = get(byLoss, (long) (from + i) * ROW + node);
          // The two rows now hold the slopes in E and in Q.
          mean[node] = 2 * inChance - inLoss;
          square[node] = (inLoss - inChance) * perLoss;
        }
        for (int s = 0, step = chances.firstOutcome[i];
            step < chances.firstOutcome[i + 1];
            s++, step++) {
          chances.chance(i, step, row);
          double value = chances.value[step];
          byValue[s] = 0;
          for (int node = 0; node < ROW; node++) {
            byChance[s * ROW + node] = value * (mean[node] + value * square[node]);
            byValue[s] += row[node] * (mean[node] + 2 * value * square[node]);
          }
        }
        chances.addSlopes(i, byChance, byValue);
      }
    }
  }

  void finishDate(Gradient out) {
    chances.moveTo(out);
  }
}
