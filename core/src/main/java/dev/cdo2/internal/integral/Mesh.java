package dev.cdo2.internal.integral;

import dev.cdo2.internal.math.Panel;
import java.util.Arrays;

/** One date's panels, in order along the factor, with what each gave for each output. */
final class Mesh {
  /** For each output: the integral, its error, and the values at the two ends. */
  private static final int FIELDS = 4;

  private final int outputs;
  private final PanelRule rule = new PanelRule();

  /** Edges in order; panel p lies between edges p and p + 1. */
  private double[] edges = new double[65];

  /** For each panel, where its fields start. Splitting a panel moves these and not the fields. */
  private int[] fieldsAt = new int[64];

  private double[] fields;
  private int panels;

  Mesh(int outputs) {
    this.outputs = outputs;
    fields = new double[fieldsAt.length * outputs * FIELDS];
  }

  /** Empties the mesh, leaving one edge. */
  void clear(double edge) {
    panels = 0;
    edges[0] = edge;
  }

  /** Adds an edge at a position, and a panel at another. Those on both sides of it need filling. */
  void insert(int edgeIndex, double edge, int panelIndex) {
    if (panels == fieldsAt.length) {
      edges = Arrays.copyOf(edges, 2 * panels + 1);
      fieldsAt = Arrays.copyOf(fieldsAt, 2 * panels);
      fields = Arrays.copyOf(fields, 2 * fields.length);
    }
    System.arraycopy(edges, edgeIndex, edges, edgeIndex + 1, panels + 1 - edgeIndex);
    System.arraycopy(fieldsAt, panelIndex, fieldsAt, panelIndex + 1, panels - panelIndex);
    edges[edgeIndex] = edge;
    fieldsAt[panelIndex] = panels++ * outputs * FIELDS;
  }

  /** Integrates a panel's conditional values. */
  void fill(int panel, double[] values) {
    rule.place(edges[panel], edges[panel + 1]);
    for (int o = 0; o < outputs; o++) {
      int at = fieldsAt[panel] + o * FIELDS;
      rule.apply(values, o * Panel.NODES);
      fields[at] = rule.integral();
      fields[at + 1] = rule.error();
      fields[at + 2] = values[o * Panel.NODES];
      fields[at + 3] = values[(o + 1) * Panel.NODES - 1];
    }
  }

  int panels() {
    return panels;
  }

  double edge(int index) {
    return edges[index];
  }

  double integral(int panel, int output) {
    return fields[fieldsAt[panel] + output * FIELDS];
  }

  double error(int panel, int output) {
    return fields[fieldsAt[panel] + output * FIELDS + 1];
  }

  double valueAtEdge(int index, int output) {
    return index < panels
        ? fields[fieldsAt[index] + output * FIELDS + 2]
        : fields[fieldsAt[index - 1] + output * FIELDS + 3];
  }
}
