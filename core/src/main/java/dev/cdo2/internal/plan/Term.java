package dev.cdo2.internal.plan;

import dev.cdo2.internal.engine.Losses;
import dev.cdo2.internal.engine.Problem;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * One payoff under one model, and where its expected losses go in the trade's table.
 *
 * @param side the first of the table's sides that it adds to
 * @param stream which random numbers a sampler of it draws
 * @param weight what all its links are multiplied by; a mixture's moves with the market
 */
public record Term(Problem problem, int side, List<Link> links, int stream, DoubleSupplier weight) {
  /** The stream of terms that are differences of one another, and so must share their paths. */
  public static final int COMMON_NUMBERS = -1;

  /** One of the term's own tranches counts, with a weight, in one of the trade's. */
  public record Link(int from, int to, double weight) {}

  /** Of a link, as the market stands. */
  public double weight(Link link) {
    return weight.getAsDouble() * link.weight;
  }

  /** Adds one date of this term's losses, and of their errors, to the trade's. */
  void addDate(int date, Losses part, Losses sum) {
    int own = problem.payoff().tranches;
    int tranches = sum.standardErrorBp.length;
    int dates = problem.times().length;
    for (int row = date; row * own < part.expected.length; row += dates) {
      for (int l = 0; l < links.size(); l++) {
        Link link = links.get(l);
        int at = (side * dates + row) * tranches + link.to;
        sum.expected[at] += weight(link) * part.expected[row * own + link.from];
        sum.error[at] += Math.abs(weight(link)) * part.error[row * own + link.from];
      }
    }
  }

  /** The weighted sum: adds a table of this term's to a table of a trade with so many tranches. */
  void addTo(double[] part, double[] sum, int tranches) {
    int own = problem.payoff().tranches;
    for (int l = 0; l < links.size(); l++) {
      Link link = links.get(l);
      int at = side * problem.times().length * tranches + link.to;
      for (int from = link.from; from < part.length; from += own, at += tranches) {
        sum[at] += weight(link) * part[from];
      }
    }
  }
}
