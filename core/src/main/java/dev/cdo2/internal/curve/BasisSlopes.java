package dev.cdo2.internal.curve;

import dev.cdo2.internal.math.Broyden;
import java.util.Arrays;

/**
 * The adjoint of an {@link IndexBasis}, for a sum of money that is linear in its names' scaled
 * cumulative hazards. A tick leaves each level's swap off its price, and the factors answer that.
 * One multiplier for each level says what their answer is worth, so a name's slope needs no other
 * name. It allocates nothing.
 */
public final class BasisSlopes {
  private static final double FACTOR_STEP = 1e-6;
  private static final double LEVEL_STEP_BP = 1e-2;

  private final IndexBasis basis;
  private final double[] times;
  private final double[] byHazard;
  private final int[] offsets;

  /** Its point is, by level, the money for a unit by which the protection leg passes its price. */
  private final Broyden multipliers;

  private final Shock none = new Shock();
  private final double[] factors;
  private final double[] cumulative;
  private final double[] paid;
  private final double[] premium;

  /**
   * It keeps the arrays.
   *
   * @param byHazard the sum's slopes in the hazards at the times
   * @param offsets by the basis's name: where its slopes start; negative if it has none
   */
  public BasisSlopes(IndexBasis basis, double[] times, double[] byHazard, int[] offsets) {
    this.basis = basis;
    this.times = times;
    this.byHazard = byHazard;
    this.offsets = offsets;
    factors = basis.factors();
    multipliers = new Broyden(factors.length);
    cumulative = new double[times.length];
    paid = factors.clone();
    premium = factors.clone();
  }

  /**
   * Finds the multipliers, once the slopes are written and the basis is solved. The equations are
   * linear, so that is one step.
   */
  public void passBack() {
    System.arraycopy(basis.factors, 0, factors, 0, factors.length);
    multipliers.start();
    for (int f = 0; f < factors.length; f++) {
      factors[f] += FACTOR_STEP;
      Arrays.fill(paid, 0);
      Arrays.fill(premium, 0);
      multipliers.point[f] = 0;
      multipliers.residual[f] = 0;
      for (int name = 0; name < offsets.length; name++) {
        multipliers.residual[f] += basis.names[name].own.isDefaulted() ? 0 : tryMove(name, none);
      }
      for (int j = 0; j < factors.length; j++) {
        multipliers.setSlope(f, j, excess(j));
      }
      factors[f] = basis.factors[f];
    }
    multipliers.step();
  }

  /** Returns the change in the sum with the factors held, and adds that in the legs. */
  private double tryMove(int name, Shock shock) {
    basis.names[name].tryMove(
        shock, factors, basis.scalesHazards(), times, cumulative, paid, premium);
    double sum = 0;
    for (int d = 0; d < times.length && offsets[name] >= 0; d++) {
      sum += byHazard[offsets[name] + d] * cumulative[d];
    }
    return sum;
  }

  private double excess(int j) {
    return paid[j] - basis.levels.coupon[j] * premium[j];
  }

  /** The change in the sum for a small shock to the own curve of one of the basis's names. */
  public double forName(int name, Shock shock) {
    Arrays.fill(paid, 0);
    Arrays.fill(premium, 0);
    double sum = tryMove(name, shock);
    for (int j = 0; j < factors.length; j++) {
      sum += multipliers.point[j] * excess(j);
    }
    return sum;
  }

  /** Its slope for 1 bp in a level, by that one's position as given. */
  public double forLevel(int quote) {
    int j = basis.levels.level(quote);
    double rise = price(j, LEVEL_STEP_BP) - price(j, 0);
    return -multipliers.point[j] * rise / LEVEL_STEP_BP;
  }

  private double price(int j, double higherBp) {
    basis.levels.convert(j, higherBp);
    return basis.premium(j, basis.annuity);
  }
}
