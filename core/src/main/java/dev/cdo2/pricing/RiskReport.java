package dev.cdo2.pricing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Risk as a list of figures, which adds across tranches and trades. A figure is a change in the
 * holder's present value, in money, as {@link Risk} defines it. Immutable.
 */
public final class RiskReport {
  /** What a figure measures. More may be added. */
  public enum Measure {
    /** The value itself, of the tranches that have a coupon. */
    PRESENT_VALUE,
    /** {@link Risk#spreadDv01}. */
    SPREAD_DV01,
    /** {@link Risk#spreadGamma}. */
    SPREAD_GAMMA,
    /** {@link Risk#correlation01}. */
    CORRELATION01,
    /** {@link Risk#rate01}. */
    RATE01,
    /** {@link Risk#theta}. */
    THETA,
    /** {@link Risk#cs01}, whose subject is a name, as for the six that follow. */
    CS01,
    /** {@link Risk#cs01AtQuote}, at the quote's years. */
    CS01_BY_TENOR,
    /** {@link Risk#remappedCs01}. */
    REMAPPED_CS01,
    /** {@link Risk#jumpToDefault}. */
    JUMP_TO_DEFAULT,
    /** {@link Risk#jumpToZeroRecovery}. */
    JUMP_TO_ZERO_RECOVERY,
    /** {@link Risk#recovery01}. */
    RECOVERY01,
    /** {@link Risk#beta01}. */
    BETA01,
    /**
     * The slope per +1 bp in one level of an index, which is the subject. The point is its
     * maturity. The names' own quotes are held.
     */
    INDEX_DV01,
    /**
     * {@link Risk#baseCorrelation01}. The subject is the index, or empty for the market's own skew,
     * and the point is the detachment.
     */
    BASE_CORRELATION01,
    /** The slope per +1 bp in the zero rate at some years, with every quote and level held. */
    RATE01_BY_PILLAR
  }

  /**
   * One figure.
   *
   * @param subject a name or an index; otherwise empty
   * @param point where on the subject it lies, if that has a label; otherwise empty
   * @param years where on a curve it lies; otherwise 0
   * @param standardError 0 unless it was sampled; for a sum, the sum of the parts', which bounds it
   */
  public record Figure(
      Measure measure,
      String subject,
      String point,
      double years,
      double value,
      double standardError) {
    private List<?> key() {
      return List.of(measure, subject, point, years);
    }

    private Figure plus(Figure other) {
      return new Figure(
          measure, subject, point, years, value + other.value, standardError + other.standardError);
    }
  }

  private final List<Figure> figures;
  private final Map<Measure, Map<String, List<Figure>>> bySubject = new EnumMap<>(Measure.class);

  RiskReport(List<Figure> figures) {
    this.figures = List.copyOf(figures);
    for (Figure figure : figures) {
      bySubject
          .computeIfAbsent(figure.measure, _ -> new LinkedHashMap<>())
          .computeIfAbsent(figure.subject, _ -> new ArrayList<>(1))
          .add(figure);
    }
  }

  /** The netted risk of some reports, which may be none. */
  public static RiskReport sum(Collection<RiskReport> reports) {
    Map<List<?>, Figure> netted = new LinkedHashMap<>();
    reports.forEach(
        report ->
            report.figures.forEach(figure -> netted.merge(figure.key(), figure, Figure::plus)));
    return new RiskReport(new ArrayList<>(netted.values()));
  }

  /** The netted risk of this and another. */
  public RiskReport plus(RiskReport other) {
    return sum(List.of(this, other));
  }

  /** Every figure, each once. */
  public List<Figure> figures() {
    return figures;
  }

  /** The figures of one measure, subject by subject. */
  public List<Figure> figures(Measure measure) {
    return bySubject.getOrDefault(measure, Map.of()).values().stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Those of one name or index. */
  public List<Figure> figures(Measure measure, String subject) {
    return Collections.unmodifiableList(
        bySubject.getOrDefault(measure, Map.of()).getOrDefault(subject, List.of()));
  }

  /** The sum of a measure's figures; 0 if it has none. */
  public double value(Measure measure) {
    return figures(measure).stream().mapToDouble(Figure::value).sum();
  }

  /** The same for one name or index. */
  public double value(Measure measure, String subject) {
    return figures(measure, subject).stream().mapToDouble(Figure::value).sum();
  }
}
