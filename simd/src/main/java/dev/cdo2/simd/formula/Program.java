package dev.cdo2.simd.formula;

import static dev.cdo2.simd.lanes.Lanes.ROW;
import static dev.cdo2.simd.lanes.Lanes.set;

import dev.cdo2.simd.lanes.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out some {@link Formula}s on off-heap rows. Running it allocates nothing. */
public final class Program {
  /** Input i is row i. */
  public final MemorySegment rows;

  /** The element at which each output's row starts. */
  public final int[] outputAt;

  private final Runnable[] steps;

  public Program(Columns columns, List<Formula> inputs, List<Formula> outputs) {
    List<Node> wanted = outputs.stream().map(Formula::exact).toList();
    Ordering ordering = new Ordering(inputs.stream().map(input -> input.node).toList(), wanted);
    rows = columns.rows(ordering.rows);
    outputAt = wanted.stream().mapToInt(ordering::at).toArray();
    List<Runnable> list = new ArrayList<>();
    for (List<Node> batch : ordering.batches) {
      switch (batch.getFirst().kind) {
        case INPUT, RESULT -> {}
        case CONSTANT ->
            batch.forEach(
                node ->
                    IntStream.range(0, ROW)
                        .forEach(
                            lane -> set(rows, ordering.at(node) + (long) lane, node.constants[0])));
        case BLOCK ->
            batch.forEach(
                node ->
                    list.add(
                        Objects.requireNonNull(node.block)
                            .bind(
                                columns,
                                rows,
                                Arrays.stream(node.operands).mapToInt(ordering::at).toArray(),
                                ordering.outputsAt(node))));
        default -> list.add(Operations.of(batch, ordering, rows));
      }
    }
    steps = list.toArray(Runnable[]::new);
  }

  /**
   * The slopes in some inputs of a weighted sum of outputs. A row of weights for each output
   * follows the inputs.
   */
  public static Program adjoint(Columns columns, List<Formula> inputs, List<Formula> outputs) {
    List<Formula> seeds = Stream.generate(Formula::input).limit(outputs.size()).toList();
    Sum target = new Sum();
    IntStream.range(0, seeds.size()).forEach(t -> target.add(seeds.get(t), outputs.get(t)));
    return new Program(
        columns,
        Stream.concat(inputs.stream(), seeds.stream()).toList(),
        Derivatives.of(target.total(), inputs));
  }

  public void run() {
    for (Runnable step : steps) {
      step.run();
    }
  }

  /** Copies an output's row to the heap. */
  public void read(int output, double[] out, int at) {
    MemorySegment.copy(rows, ValueLayout.JAVA_DOUBLE, 8L * outputAt[output], out, at, ROW);
  }
}
