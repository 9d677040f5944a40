package dev.cdo2.internal.lattice;

import dev.cdo2.internal.math.Panel;

/**
 * How far a pool's law gathers in clusters, one for each count of defaults, at each node of a row.
 * Clusters put a ripple on a put as a function of its strike. {@link Cells} that are too coarse
 * smooth the ripple away, and the law on them then shows no sign of it, so its size is found from
 * the names.
 *
 * <p>With w the spacing, the ripple's amplitude is 2 f (w / 2 pi)^2 exp(-blur) where the law has
 * the density f. The blur is the sum of p (1 - p) (1 - cos(2 pi loss / w)), which is about minus
 * the log of the law's Fourier transform at that spacing.
 */
public final class Clusters {
  /** Past so many names with several outcomes each, clusters are too blurred to matter. */
  public static final int MOST_NAMES = 500;

  /** Starts the sums, so that they can be divided. */
  public static final double TINY = 1e-100;

  /** 1 - cos(2 pi t) is close to t^2 (QUADRATIC + QUARTIC t^2), for t up to a half. */
  public static final double QUADRATIC = 19;

  public static final double QUARTIC = -44;

  /** For each default, cells of size u damp a ripple by about this times (u / w)^4. */
  private static final double DAMPING = 30;

  /** The range of the nodes that are wanted. */
  public int from;

  public int to = Panel.NODES;

  /** By node: the mean loss under the weights p (1 - p), and the blur. */
  public final double[] spacing = new double[Panel.NODES];

  public final double[] blur = new double[Panel.NODES];

  /** What one name adds to the blur, given its loss over the spacing. */
  public static double blurOf(double chance, double turns) {
    double off = turns - Math.rint(turns);
    return chance * (1 - chance) * off * off * (QUADRATIC + QUARTIC * off * off);
  }

  /** The ripple's amplitude at a node, for a strike at some distance from the mean. */
  public double ripple(int node, double distance, double variance) {
    double exponent = blur[node] + distance * distance / (2 * variance + TINY);
    return exponent > 25
        ? 0
        : spacing[node]
            * spacing[node]
            * Math.exp(-exponent)
            / (50 * Math.sqrt(variance + spacing[node] * spacing[node]));
  }

  /** The share of the ripple that cells of a size lose, where the loss is about so much. */
  public double lost(int node, double unit, double loss) {
    double ratio = unit / spacing[node];
    return Math.min(1, DAMPING * (1 + loss / spacing[node]) * ratio * ratio * ratio * ratio);
  }
}
