package dev.cdo2.internal.curve;

import dev.cdo2.internal.input.CdsDates;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Curves;
import dev.cdo2.market.IndexLevel;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * An index's levels as they stand, by rising maturity, each as a coupon and an upfront. It
 * allocates nothing.
 */
public final class IndexQuotes {
  /** By level: its maturity, and the shortest tenor in years that reaches it. */
  final List<LocalDate> maturities;

  final double[] tenors;

  /**
   * By level, as last {@linkplain #convert converted}: the rate of the premium, and the upfront's
   * value today.
   */
  final double[] coupon;

  final double[] upfront;

  /** Rises with every change. */
  long version;

  private final List<IndexLevel> levels;
  private final ZeroCurve discount;
  private final double settlement;

  /** By level, its position among the quotes, which are in the order in which they were given. */
  private final int[] position;

  private final double[] quotes;
  private final QuotedSpread[] conversions;

  /** By level: a scenario multiplies its spread by the one, and adds the other. */
  private final double[] scale;

  private final double[] bp;

  IndexQuotes(HazardCurves curves, List<IndexLevel> given) {
    LocalDate today = curves.today();
    discount = curves.discount;
    settlement = CdsDates.years(today, CdsDates.plusBusinessDays(today, 3, Set.of()));
    position =
        IntStream.range(0, given.size())
            .boxed()
            .sorted(Comparator.comparing(i -> given.get(i).maturity()))
            .mapToInt(i -> i)
            .toArray();
    levels = Arrays.stream(position).mapToObj(given::get).toList();
    maturities = levels.stream().map(IndexLevel::maturity).toList();
    tenors = maturities.stream().mapToDouble(maturity -> curves.tenorReaching(maturity)).toArray();
    if (Arrays.stream(tenors).distinct().count() < tenors.length) {
      throw Checks.invalid("two index levels are for one tenor; keep one");
    }
    quotes = given.stream().mapToDouble(IndexLevel::quote).toArray();
    conversions =
        maturities.stream()
            .map(maturity -> new QuotedSpread(maturity, today, discount))
            .toArray(QuotedSpread[]::new);
    coupon = new double[quotes.length];
    upfront = new double[quotes.length];
    bp = new double[quotes.length];
    scale = new double[quotes.length];
    Arrays.fill(scale, 1);
  }

  public int count() {
    return quotes.length;
  }

  /** Copies the quotes into an array of their length, and returns that. */
  public double[] copy(double[] out) {
    System.arraycopy(quotes, 0, out, 0, quotes.length);
    return out;
  }

  /** Checks the quotes' number and ranges, then takes them. */
  public void set(double[] given) {
    Curves.sameCount("levels", given, quotes.length);
    for (int j = 0; j < quotes.length; j++) {
      var _ =
          levels.get(j).form() == IndexLevel.Form.PRICE
              ? Curves.price(given[position[j]])
              : Curves.spread(given[position[j]]);
    }
    System.arraycopy(given, 0, quotes, 0, quotes.length);
    version++;
  }

  /** In years, for a quote by its position as given. */
  public double tenor(int quote) {
    return tenors[level(quote)];
  }

  /**
   * Moves one quote's spread, in place of any earlier scenario. A price moves as its quoted spread
   * does.
   */
  public void setScenario(int quote, double times, double plusBp) {
    int j = level(quote);
    version += scale[j] == times && bp[j] == plusBp ? 0 : 1;
    scale[j] = times;
    bp[j] = plusBp;
  }

  /** A quote as a spread, by its position as given. */
  public double spreadBp(int quote) {
    IndexLevel level = levels.get(level(quote));
    return level.form() == IndexLevel.Form.PRICE
        ? conversions[level(quote)].spreadBp(
            1 - quotes[quote] / 100, level.couponBp(), recovery(level))
        : quotes[quote];
  }

  /** A quote by its position as given, and how far 1 bp of its spread moves it. */
  public double quote(int quote) {
    return quotes[quote];
  }

  public double perBp(int quote) {
    IndexLevel level = levels.get(level(quote));
    if (level.form() != IndexLevel.Form.PRICE) {
      return 1;
    }
    double upfront =
        conversions[level(quote)].upfront(
            spreadBp(quote) + 0.01, level.couponBp(), recovery(level));
    return (100 * (1 - upfront) - quotes[quote]) / 0.01;
  }

  int level(int quote) {
    int j = 0;
    while (position[j] != quote) {
      j++;
    }
    return j;
  }

  private static double recovery(IndexLevel level) {
    return level.recovery().orElse(IndexLevel.USUAL_RECOVERY);
  }

  /** Takes the quotes that some legs have. They are by level, and for a unit of notional. */
  void imply(double[] protection, double[] annuity) {
    for (int j = 0; j < quotes.length; j++) {
      IndexLevel level = levels.get(j);
      double points =
          (protection[j] - 1e-4 * level.couponBp() * annuity[j])
              / discount.discountFactor(settlement);
      quotes[position[j]] =
          switch (level.form()) {
            case PAR_SPREAD -> 1e4 * protection[j] / annuity[j];
            case QUOTED_SPREAD ->
                conversions[j].spreadBp(points, level.couponBp(), recovery(level));
            case PRICE -> 100 * (1 - points);
          };
    }
    version++;
  }

  /** On the discount curve as it stands. */
  void convert() {
    for (int j = 0; j < quotes.length; j++) {
      convert(j, 0);
    }
  }

  /** One level, as if its spread were higher by some basis points. */
  void convert(int j, double higherBp) {
    IndexLevel level = levels.get(j);
    double quote = quotes[position[j]];
    double recovery = recovery(level);
    boolean price = level.form() == IndexLevel.Form.PRICE;
    coupon[j] = 1e-4 * level.couponBp();
    upfront[j] = 1 - quote / 100;
    if (!price || scale[j] != 1 || bp[j] + higherBp != 0) {
      double spreadBp =
          price ? conversions[j].spreadBp(upfront[j], level.couponBp(), recovery) : quote;
      double moved = Math.max(0, scale[j] * spreadBp + bp[j] + higherBp);
      boolean par = level.form() == IndexLevel.Form.PAR_SPREAD;
      coupon[j] = par ? 1e-4 * moved : coupon[j];
      upfront[j] = par ? 0 : conversions[j].upfront(moved, level.couponBp(), recovery);
    }
    upfront[j] *= discount.discountFactor(settlement);
  }
}
