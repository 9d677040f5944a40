package dev.cdo2.internal.lattice;

/**
 * A pool's law at one node of the factor, on {@link Cells}. A back end fills it, and it gives puts
 * with an estimate of their error.
 *
 * <p>A put's kink is not smooth, so summing it over cells falls short of the integral by a twelfth
 * of the cell at the strike (Euler and Maclaurin). That is added, and a cubic joins the cells. The
 * chance of no default at all is a true atom, and is read exactly.
 */
public final class NodeLaw {
  /** Cell 0 is at this position in {@link #cells}; those before it hold nothing. */
  public static final int ZERO = 12;

  /**
   * Turns the fourth differences of the cells around a strike into its put's error. Set on random
   * pools, against a fine lattice.
   */
  private static final double ERROR_PER_ROUGHNESS = 0.08;

  /** The share of the correction for what the cells miss that is taken as its error. */
  private static final double LEFT_BY_CORRECTION = 0.15;

  /**
   * Where the law is rough at the place that the correction reads, all of the correction may be
   * wrong. Losses that vary move on, and that error with them.
   */
  private static final double OF_ROUGH_CORRECTION = 2;

  /** Takes each node's law in turn. */
  public interface Reader {
    void read(int node, NodeLaw law);
  }

  /** Each cell's probability; after {@link #finish}, the put at it in cells, without the atom. */
  public final double[] cells = new double[ZERO + Cells.MOST + 1];

  /**
   * The law of the count of defaults in the class that is kept apart, from one count to another;
   * and the loss of each.
   */
  public final double[] counts;

  public int fewest;
  public int most;
  public double classLoss;

  /**
   * What the cells miss of the names' losses, in cells: the sums over the names of p times the
   * third and the fourth binomial coefficient that {@link Cells#missed} gives.
   */
  public double third;

  public double fourth;

  /** How far a default typically moves the loss, in money. */
  public double spacing;

  /**
   * Of the last {@link #put}, in money: the error from the law's roughness, and that left by the
   * correction for what the cells miss.
   */
  public double rough;

  public double smooth;

  private final boolean fixed;
  private double unit;
  private double atom;
  private int count;

  public NodeLaw(PoolLattice lattice) {
    counts = new double[lattice.countCapacity];
    fixed = !lattice.varies;
  }

  /** For a pool with no class kept apart. */
  public void noClass() {
    counts[0] = 1;
    fewest = 0;
    most = 0;
    classLoss = 0;
  }

  /**
   * Takes the cells as written.
   *
   * @param none the chance that no name on the cells defaults
   */
  public void finish(double unit, int count, double none) {
    this.unit = unit;
    this.count = none == 1 ? 0 : count;
    atom = none;
    double below = -none;
    double put = 0;
    for (int at = ZERO; at < ZERO + this.count; at++) {
      below += cells[at];
      cells[at] = put;
      put += below;
    }
    cells[ZERO + this.count] = put;
  }

  /** Of one of the cells, once they are finished. */
  public double probability(int cell) {
    int at = ZERO + cell;
    return (cell == 0 ? atom : 0)
        + (cell < count ? cells[at + 1] - 2 * cells[at] + cells[at - 1] : 0);
  }

  /** E[(strike - L)+], for a strike within the cells' reach. It sets the two errors. */
  public double put(double strike) {
    double perUnit = 1 / unit;
    double sum = 0;
    double roughs = 0;
    double corrections = 0;
    double room = (strike - fewest * classLoss) * perUnit;
    for (int n = fewest; n <= most && room > -2; n++, room -= classLoss * perUnit) {
      sum += room > 0 ? counts[n] * atom * room : 0;
      if (count > 0) {
        double correction = missed(room, perUnit);
        sum += counts[n] * (cubic(room) + correction);
        roughs += counts[n] * roughness((int) (room + ZERO));
        corrections += counts[n] * Math.abs(correction);
        if (fixed) {
          int read = (int) Math.max(4, ZERO + room - spacing * perUnit);
          roughs += counts[n] * OF_ROUGH_CORRECTION * Math.abs(fourth) * roughness(read);
        }
      }
    }
    rough = ERROR_PER_ROUGHNESS * unit * roughs;
    smooth = LEFT_BY_CORRECTION * unit * corrections;
    return unit * sum;
  }

  /**
   * Adds the calls E[(L - strike)+] at each cell up to a loss, with a weight. They start one cell
   * below 0, for a cubic to join them. There must be no class apart.
   */
  public void addCalls(double mean, double loss, double weight, double[] out) {
    double perUnit = 1 / unit;
    double scale = weight * unit;
    for (int k = -1, last = (int) (loss * perUnit); k <= last; k++) {
      double put = count > 0 ? corrected(ZERO + k) + missed(k, perUnit) : 0;
      out[k + 1] += scale * (put + (atom - 1) * k + mean * perUnit);
    }
  }

  /**
   * To first order, a missed term is the put's difference of that order, about one default below
   * the strike.
   */
  private double missed(double room, double perUnit) {
    double lower = ZERO + room - spacing * perUnit;
    lower = lower > 3 ? lower : 3;
    int at = (int) lower;
    double result = fourth * (fourthAt(at) + (lower - at) * (fourthAt(at + 1) - fourthAt(at)));
    lower = ZERO + room - 0.3;
    at = (int) lower;
    return result
        - third * (thirdBefore(at) + (lower - at) * (thirdBefore(at + 1) - thirdBefore(at)));
  }

  private double fourthAt(int at) {
    return cells[at - 2] + cells[at + 2] - 4 * (cells[at - 1] + cells[at + 1]) + 6 * cells[at];
  }

  /** Half a cell before one. */
  private double thirdBefore(int at) {
    return cells[at + 1] - cells[at - 2] - 3 * (cells[at] - cells[at - 1]);
  }

  private double cubic(double room) {
    int at = (int) (room + ZERO);
    return cubic(
        corrected(at - 1), corrected(at), corrected(at + 1), corrected(at + 2), room + ZERO - at);
  }

  /** The cubic through four even points, a share of the way between the middle two. */
  public static double cubic(double before, double low, double high, double after, double share) {
    double bendLow = before - 2 * low + high;
    double bendHigh = low - 2 * high + after;
    return low
        + share
            * (high
                - low
                - (1 - share) * ((2 - share) * bendLow + (1 + share) * bendHigh) * (1.0 / 6));
  }

  private double corrected(int at) {
    return (cells[at - 1] + 10 * cells[at] + cells[at + 1]) * (1.0 / 12);
  }

  /** The probabilities' fourth differences are the puts' sixth. */
  private double roughness(int around) {
    double sum = 0;
    for (int at = around - 1; at <= around + 2; at++) {
      sum +=
          Math.abs(
              cells[at - 3]
                  + cells[at + 3]
                  - 6 * (cells[at - 2] + cells[at + 2])
                  + 15 * (cells[at - 1] + cells[at + 1])
                  - 20 * cells[at]);
    }
    return sum;
  }

  /** What {@link #put} gives, in cells, for a loss that lies so many cells below the strike. */
  public static double hinge(double room) {
    double distance = Math.abs(room);
    double t = distance < 1 ? distance : distance - 1;
    double outer = -t * (1 - t) * (2 - t) / 6;
    double extra =
        distance >= 2 ? 0 : distance >= 1 ? outer / 12 : outer + (1 + t) * (1 - t) * (2 - t) / 24;
    return Math.max(0, room) + extra;
  }
}
