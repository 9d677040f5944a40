package dev.cdo2.simd.convolution;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.internal.lattice.ConvolutionPlan;
import dev.cdo2.internal.lattice.Leaf;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.simd.formula.Formula;
import dev.cdo2.simd.lanes.Kernel;
import dev.cdo2.simd.names.NameProbabilities;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;

/**
 * Sums over the names, which is where the formulas start. A cohort is the names of one {@link
 * NameGroup} that each pool rounds to the same count of steps. With p a name's probability, v = p
 * (1 - p) and w its loss in cells, each cohort has the sums of p, w p, v, w v, w^2 v and w^3 v (1 -
 * 2 p).
 */
final class Cohorts {
  enum Moment {
    COUNT,
    MEAN,
    COUNT_VARIANCE,
    COVARIANCE,
    VARIANCE,
    THIRD
  }

  static final int MOMENTS = Moment.values().length;

  /** A program's first inputs: each cohort's moments in turn. */
  final List<Formula> inputs;

  /** The names, by cohort; and where each cohort starts among them, then their count. */
  final int[] order;

  final int[] start;

  /** By cohort: its name group. */
  final int[] group;

  final int count;

  Cohorts(ConvolutionPlan plan) {
    ResolvedTrade payoff = plan.payoff;
    List<List<Integer>> keys =
        Stream.<List<Integer>>generate(ArrayList::new).limit(payoff.names).toList();
    for (int g = 0; g < payoff.nameGroups.length; g++) {
      for (int name = payoff.nameGroups[g].from; name < payoff.nameGroups[g].to; name++) {
        keys.get(name).add(g);
      }
    }
    for (Leaf leaf : plan.leaves) {
      for (int i = 0; i < leaf.plan.names.length && !leaf.plan.byCumulants; i++) {
        keys.get(leaf.plan.names[i]).add(leaf.plan.steps[i]);
      }
    }
    List<List<Integer>> members =
        List.copyOf(
            IntStream.range(0, payoff.names)
                .boxed()
                .collect(Collectors.groupingBy(keys::get, LinkedHashMap::new, Collectors.toList()))
                .values());
    count = members.size();
    order = members.stream().flatMap(List::stream).mapToInt(name -> name).toArray();
    start = new int[count + 1];
    Arrays.setAll(start, c -> c == 0 ? 0 : start[c - 1] + members.get(c - 1).size());
    group = members.stream().mapToInt(names -> keys.get(names.getFirst()).getFirst()).toArray();
    inputs = Stream.generate(Formula::input).limit((long) MOMENTS * count).toList();
  }

  Formula of(int cohort, Moment moment) {
    return inputs.get(cohort * MOMENTS + List.of(Moment.values()).indexOf(moment));
  }

  /** The kernel that writes the sums to a program's rows, over a range of cohorts. */
  Kernel sums(NameProbabilities names, double cell, MemorySegment rows) {
    double[] severity = names.names.model.severity;
    double perCell = 1 / cell;
    return new Kernel() {
      @Override
      protected void pass(int from, int to) {
        for (int i = from * ROW; i < to * ROW; i += step) {
          int lane = i & (ROW - 1);
          DoubleVector defaults = splat(0);
          DoubleVector mean = defaults;
          DoubleVector spread = defaults;
          DoubleVector covariance = defaults;
          DoubleVector variance = defaults;
          DoubleVector third = defaults;
          for (int at = start[i / ROW], end = start[i / ROW + 1]; at < end; at += one) {
            int name = order[at];
            DoubleVector w =
                load(names.lossFactors, (long) (names.rowAt[name] & names.lossMask) + lane)
                    .mul(splat(severity[name] * perCell));
            DoubleVector p = load(names.rows, (long) names.rowAt[name] + lane);
            DoubleVector q = splat(1).sub(p);
            DoubleVector v = p.mul(q);
            DoubleVector wv = w.mul(v);
            DoubleVector wwv = w.mul(wv);
            defaults = p.add(defaults);
            mean = fma(w, p, mean);
            spread = v.add(spread);
            covariance = wv.add(covariance);
            variance = wwv.add(variance);
            third = fma(wwv.mul(w), q.sub(p), third);
          }
          long own = (long) (i - lane) * MOMENTS + lane;
          store(rows, own, defaults);
          store(rows, own + ROW, mean);
          store(rows, own + 2 * ROW, spread);
          store(rows, own + 3 * ROW, covariance);
          store(rows, own + 4 * ROW, variance);
          store(rows, own + 5 * ROW, third);
        }
      }
    };
  }
}
