package dev.cdo2.internal.model;

import dev.cdo2.internal.curve.Discounting;
import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.internal.payoff.ResolvedTrade;
import dev.cdo2.trade.Loan;
import dev.cdo2.trade.Timeline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Loans that run off. A step ends at each fall of a name's {@link RunOff}, and a default in it
 * loses the balance of that time. A name's edges are the dates, and then its falls.
 */
public final class Balances implements LossShape {
  /** The longest time between two dates on which losses are paid as they occur. */
  private static final double LONGEST = 0.27;

  /** The most times at which curves bend that become dates. */
  private static final int MOST_BENDS = 24;

  /**
   * A balance falls in this many pieces over the root of the count of names, for a small pool feels
   * each loss's size.
   */
  private static final double PIECES = 200;

  private static final int FEWEST_PIECES = 6;
  private static final int MOST_PIECES = 32;

  private final RunOff[] names;
  private final int dates;

  /** The dates that are payment dates. It is only read. */
  final BitSet endsPeriod;

  private Balances(RunOff[] names, int dates, BitSet endsPeriod) {
    this.endsPeriod = endsPeriod;
    this.names = names;
    this.dates = dates;
  }

  /**
   * The times beside a schedule's at which loans need a date. A hazard rate is then constant
   * between two dates, and no period is so long that the timing of its losses matters.
   */
  public static double[] furtherDates(
      Timeline timeline, boolean paidAtOnce, Stream<NameCurve> curves) {
    DoubleStream.Builder times = DoubleStream.builder();
    curves
        .flatMapToDouble(curve -> Arrays.stream(curve.bends()))
        .distinct()
        .limit(MOST_BENDS)
        .forEach(times);
    double from = 0;
    for (double to : timeline.times()) {
      int parts = paidAtOnce ? (int) Math.ceil((to - from) / LONGEST) : 1;
      for (int k = 1; k < parts; k++) {
        times.add(from + (to - from) * k / parts);
      }
      from = to;
    }
    return times.build().toArray();
  }

  /** Without a contract's recovery, each loan counts by its own loss given default. */
  static LossShape of(ResolvedTrade payoff, Discounting schedule) {
    List<List<Loan>> loans = payoff.loans;
    double piece = 1 / Math.clamp(PIECES / Math.sqrt(loans.size()), FEWEST_PIECES, MOST_PIECES);
    BitSet ends = new BitSet();
    IntStream.range(0, schedule.times.length).filter(schedule::endsPeriod).forEach(ends::set);
    Map<RunOff, RunOff> distinct = new TreeMap<>(RunOff::compare);
    return new Balances(
        loans.stream()
            .map(
                each ->
                    new RunOff(
                        each, payoff.fixedRecovery.isEmpty(), payoff.poolTerms, schedule, piece))
            .map(each -> distinct.computeIfAbsent(each, _ -> each))
            .toArray(RunOff[]::new),
        schedule.times.length,
        ends);
  }

  RunOff runOff(int name) {
    return names[name];
  }

  @Override
  public int edges(int name, int dates) {
    return dates + names[name].date.length;
  }

  @Override
  public int date(int name, int edge) {
    return edge < dates ? edge : names[name].date[edge - dates];
  }

  @Override
  public double way(int name, int edge) {
    return edge < dates ? 1 : names[name].way[edge - dates];
  }

  @Override
  public double share(int edge) {
    return 1;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Equal ones are one object.
  public boolean sameEdges(int a, int b) {
    return names[a] == names[b];
  }

  @Override
  public int most() {
    return 2 + Arrays.stream(names).mapToInt(each -> each.date.length).max().orElse(0);
  }

  @Override
  public boolean runsOff() {
    return true;
  }

  @Override
  public void write(CreditState state, int name, int date, Flow flow, Outcomes out) {
    RunOff loans = names[name];
    double size = state.loss[name] + state.recovered[name];
    double unpaid = loans.unpaid[flow == Flow.PAID_DOWN ? date + 1 : date];
    for (int fall = 0; loans.owed[fall] > 0; fall++) {
      boolean last = fall == loans.date.length || loans.date[fall] > date;
      double loss = state.loss[name] * loans.atRisk[fall];
      // What was repaid since the last payment date waits for the next, and a recovery does not.
      double ended = size * (1 - Math.max(0, unpaid - loans.owed[fall]));
      out.add(
          last ? date : dates + fall,
          flow == Flow.LOST ? loss : ended - loss,
          flow == Flow.LOST ? loans.atRisk[fall] : 0 - loans.atRisk[fall]);
      if (last) {
        break;
      }
    }
    if (flow != Flow.LOST && unpaid < 1) {
      out.add(Outcomes.SURVIVES, size * (1 - unpaid), 0);
    }
  }

  @Override
  public double greatest(CreditState state, int name, boolean lost) {
    return state.loss[name] + (lost ? 0 : state.recovered[name]);
  }

  @Override
  public LossShape of(int[] some) {
    return new Balances(
        Arrays.stream(some).mapToObj(name -> names[name]).toArray(RunOff[]::new),
        dates,
        endsPeriod);
  }
}
