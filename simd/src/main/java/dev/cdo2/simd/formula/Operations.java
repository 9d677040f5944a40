package dev.cdo2.simd.formula;

import static dev.cdo2.simd.lanes.Lanes.FOUR;
import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.SPAN;
import static dev.cdo2.simd.lanes.Lanes.STEP;
import static dev.cdo2.simd.lanes.Lanes.fma;
import static dev.cdo2.simd.lanes.Lanes.load;
import static dev.cdo2.simd.lanes.Lanes.max;
import static dev.cdo2.simd.lanes.Lanes.min;
import static dev.cdo2.simd.lanes.Lanes.splat;
import static dev.cdo2.simd.lanes.Lanes.store;

import dev.cdo2.simd.lanes.Kernel;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The kernels of a {@link Program}: each runs a batch of nodes of one {@link Node.Kind}. */
abstract class Operations extends Kernel implements Runnable {
  final MemorySegment rows;

  /** For each node in turn: the elements at which its operands start, and then its own. */
  final int[] at;

  /** The nodes' constants, end to end. */
  final double[] constants;

  /** For each node, where its own row is in {@link #at}. */
  final int[] ends;

  private Operations(Batch batch) {
    rows = batch.rows;
    at =
        batch.nodes.stream()
            .flatMap(node -> Stream.concat(Arrays.stream(node.operands), Stream.of(node)))
            .mapToInt(batch.ordering::at)
            .toArray();
    constants =
        batch.nodes.stream().flatMapToDouble(node -> Arrays.stream(node.constants)).toArray();
    ends = new int[batch.nodes.size()];
    Arrays.setAll(ends, i -> (i == 0 ? 0 : ends[i - 1] + 1) + batch.nodes.get(i).operands.length);
  }

  private record Batch(List<Node> nodes, Ordering ordering, MemorySegment rows) {}

  static Runnable of(List<Node> nodes, Ordering ordering, MemorySegment rows) {
    Batch batch = new Batch(nodes, ordering, rows);
    return switch (nodes.getFirst().kind) {
      case PRODUCT -> new Products(batch);
      case SUM -> new Sums(batch);
      case CLAMP -> new Clamps(batch);
      case QUOTIENT -> new Quotients(batch);
      case ROOT -> new Roots(batch);
      case DOT -> new Dots(batch);
      case MINIMA -> new Minima(batch);
      case GATES -> new Gates(batch);
      case INPUT, CONSTANT, RESULT, BLOCK ->
          throw new IllegalArgumentException("no kernel of its own");
    };
  }

  /** A pass takes a span of each row, over all the nodes. */
  @Override
  public final void run() {
    for (int lane = 0; lane < ROW; lane += SPAN) {
      run(lane, lane + SPAN);
    }
  }

  private static final class Products extends Operations {
    Products(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      long lane = SPAN == ROW ? 0 : from;
      for (int i = 0; i < ends.length; i += one) {
        long own = at[4 * i + 3] + lane;
        long a = at[4 * i] + lane;
        long b = at[4 * i + 1] + lane;
        long c = at[4 * i + 2] + lane;
        DoubleVector second = splat(constants[2 * i + 1]);
        DoubleVector first = splat(constants[2 * i]);
        store(rows, own, fma(load(rows, a).mul(first), load(rows, b), load(rows, c).mul(second)));
        store(
            rows,
            own + STEP,
            fma(
                load(rows, a + STEP).mul(first),
                load(rows, b + STEP),
                load(rows, c + STEP).mul(second)));
        if (FOUR) {
          store(
              rows,
              own + 2L * STEP,
              fma(
                  load(rows, a + 2L * STEP).mul(first),
                  load(rows, b + 2L * STEP),
                  load(rows, c + 2L * STEP).mul(second)));
          store(
              rows,
              own + 3L * STEP,
              fma(
                  load(rows, a + 3L * STEP).mul(first),
                  load(rows, b + 3L * STEP),
                  load(rows, c + 3L * STEP).mul(second)));
        }
      }
    }
  }

  private static final class Sums extends Operations {
    Sums(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      long lane = SPAN == ROW ? 0 : from;
      for (int i = 0, term = 0; i < ends.length; i += one, term++) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int end = ends[i]; term < end; term += one) {
          DoubleVector weight = splat(constants[term - i]);
          long x = at[term] + lane;
          sum0 = fma(load(rows, x), weight, sum0);
          sum1 = fma(load(rows, x + STEP), weight, sum1);
          if (FOUR) {
            sum2 = fma(load(rows, x + 2L * STEP), weight, sum2);
            sum3 = fma(load(rows, x + 3L * STEP), weight, sum3);
          }
        }
        long own = at[term] + lane;
        store(rows, own, sum0);
        store(rows, own + STEP, sum1);
        if (FOUR) {
          store(rows, own + 2L * STEP, sum2);
          store(rows, own + 3L * STEP, sum3);
        }
      }
    }
  }

  private static final class Clamps extends Operations {
    Clamps(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < ends.length; i += one) {
        long x = (long) at[2 * i] + from;
        long own = (long) at[2 * i + 1] + from;
        DoubleVector low = splat(constants[2 * i]);
        DoubleVector high = splat(constants[2 * i + 1]);
        for (int v = 0; v < SPAN; v += STEP) {
          store(rows, own + v, min(max(load(rows, x + v), low), high));
        }
      }
    }
  }

  private static final class Quotients extends Operations {
    Quotients(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < ends.length; i += one) {
        long a = (long) at[3 * i] + from;
        long b = (long) at[3 * i + 1] + from;
        long own = (long) at[3 * i + 2] + from;
        for (int v = 0; v < SPAN; v += STEP) {
          store(rows, own + v, load(rows, a + v).div(load(rows, b + v)));
        }
      }
    }
  }

  private static final class Roots extends Operations {
    Roots(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < ends.length; i += one) {
        long x = (long) at[2 * i] + from;
        long own = (long) at[2 * i + 1] + from;
        for (int v = 0; v < SPAN; v += STEP) {
          store(rows, own + v, load(rows, x + v).sqrt());
        }
      }
    }
  }

  private static final class Dots extends Operations {
    Dots(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      long lane = SPAN == ROW ? 0 : from;
      for (int i = 0, term = 0; i < ends.length; i += one, term++) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int end = ends[i]; term < end; term += 2 * one) {
          long b = at[term + 1] + lane;
          long a = at[term] + lane;
          sum0 = fma(load(rows, a), load(rows, b), sum0);
          sum1 = fma(load(rows, a + STEP), load(rows, b + STEP), sum1);
          if (FOUR) {
            sum2 = fma(load(rows, a + 2L * STEP), load(rows, b + 2L * STEP), sum2);
            sum3 = fma(load(rows, a + 3L * STEP), load(rows, b + 3L * STEP), sum3);
          }
        }
        long own = at[term] + lane;
        store(rows, own, sum0);
        store(rows, own + STEP, sum1);
        if (FOUR) {
          store(rows, own + 2L * STEP, sum2);
          store(rows, own + 3L * STEP, sum3);
        }
      }
    }
  }

  private static final class Minima extends Operations {
    Minima(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      long lane = SPAN == ROW ? 0 : from;
      for (int i = 0, term = 0; i < ends.length; i += one, term++) {
        DoubleVector sum0 = splat(0);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int end = ends[i]; term < end; term += 2 * one) {
          long b = at[term + 1] + lane;
          long a = at[term] + lane;
          sum0 = min(load(rows, a), load(rows, b)).add(sum0);
          sum1 = min(load(rows, a + STEP), load(rows, b + STEP)).add(sum1);
          if (FOUR) {
            sum2 = min(load(rows, a + 2L * STEP), load(rows, b + 2L * STEP)).add(sum2);
            sum3 = min(load(rows, a + 3L * STEP), load(rows, b + 3L * STEP)).add(sum3);
          }
        }
        long own = at[term] + lane;
        store(rows, own, sum0);
        store(rows, own + STEP, sum1);
        if (FOUR) {
          store(rows, own + 2L * STEP, sum2);
          store(rows, own + 3L * STEP, sum3);
        }
      }
    }
  }

  private static final class Gates extends Operations {
    Gates(Batch batch) {
      super(batch);
    }

    @Override
    protected void pass(int from, int to) {
      for (int i = 0; i < ends.length; i += one) {
        int end = ends[i];
        for (long lane = from; lane < from + SPAN; lane += step) {
          DoubleVector sum = splat(0);
          for (int term = i == 0 ? 0 : ends[i - 1] + 1; term < end; term += 3 * one) {
            DoubleVector value = load(rows, at[term] + lane);
            DoubleVector limit = load(rows, at[term + 1] + lane);
            DoubleVector open =
                splat(0)
                    .blend(splat(0.5), value.compare(VectorOperators.EQ, limit))
                    .blend(splat(1), value.compare(VectorOperators.LT, limit));
            sum = fma(open, load(rows, at[term + 2] + lane), sum);
          }
          store(rows, at[end] + lane, sum);
        }
      }
    }
  }
}
