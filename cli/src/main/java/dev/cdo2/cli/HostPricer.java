package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.Deal;
import dev.cdo2.market.Credit;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/**
 * A pricer behind calls that take and give only arrays and text. Only the Python package uses it,
 * and it may change with any release.
 */
public final class HostPricer {
  private static final Map<String, Figure> FIGURES =
      new TreeMap<>(
          Map.of(
              "parSpreadBp",
              Result::parSpreadBp,
              "presentValue",
              Result::presentValue,
              "upfrontPercent",
              Result::upfrontPercent,
              "protectionLeg",
              Result::protectionLeg,
              "riskyAnnuity",
              Result::riskyAnnuity,
              "standardErrorBp",
              Result::standardErrorBp,
              "cashAmount",
              Result::cashAmount,
              "realisedLoss",
              Result::realisedLoss,
              "outstanding",
              Result::outstanding));

  private interface Figure {
    double of(Result result, int tranche);
  }

  private static final class Arguments {
    @Mixin DealOptions options;
    @Mixin EngineOption engine;
  }

  private final Deal deal;
  private final Pricer pricer;
  private final HostMarket market;
  private final Result result;
  private final Set<String> told = new HashSet<>();
  private List<String> seen = List.of();
  private DoubleBuffer shared = DoubleBuffer.allocate(0);
  private final Deque<String> untold = new ArrayDeque<>();

  HostPricer(String[] arguments) {
    Arguments given = new Arguments();
    try {
      Main.withConverters(new CommandLine(given)).parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()));
    }
    deal = Deal.read(given.options.file);
    pricer = given.options.open(given.options.builder(deal, given.engine.value));
    market = new HostMarket(pricer, deal.market());
    result = pricer.price();
    untold.addAll(deal.warnings());
    priced();
  }

  private Result priced() {
    pricer.price(result);
    if (!result.warnings().equals(seen)) {
      seen = result.warnings();
      seen.stream().filter(told::add).forEach(untold::add);
    }
    return result;
  }

  /** The next warning that has not been given yet, if there is one. */
  public synchronized @Nullable String nextWarning() {
    return untold.poll();
  }

  /** Whether a price takes long enough to need a {@link HostCall}. */
  public synchronized boolean simulates() {
    return result.paths() > 0 && !result.isCorrected();
  }

  public String[] names() {
    return deal.market().credits().stream().map(Credit::name).toArray(String[]::new);
  }

  public int indexOf(String name) {
    return pricer.indexOf(name);
  }

  /**
   * For each label, its position among a name's quotes; among the zero rates if the name is
   * negative.
   */
  public int[] points(int name, String[] labels) {
    return name < 0
        ? PointLabels.ofRates(deal.market(), labels)
        : PointLabels.ofCurve(
            deal.market(), Checks.position("name", name, deal.market().credits().size()), labels);
  }

  /** Those quotes or rates as they stand. */
  public synchronized double[] standing(int name) {
    return market
        .standing(name < 0 ? HostMarket.Update.ZERO_RATES : HostMarket.Update.CURVE)[
        Math.max(0, name)]
        .clone();
  }

  /**
   * Takes memory that the host also sees. Passing numbers through it costs far less than passing an
   * array.
   */
  public synchronized void share(ByteBuffer memory) {
    shared = memory.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  /**
   * Takes one of {@link HostMarket.Update}, by its ordinal, with so many values from the shared
   * memory.
   */
  public synchronized void update(int kind, int name, int count) {
    double[] values = new double[count];
    shared.get(0, values);
    market.update(kind, name, values);
  }

  /**
   * Writes one figure of each tranche to the shared memory, and returns whether a warning is
   * waiting.
   */
  public synchronized boolean price(String field) {
    shared.put(0, figures(field));
    return !untold.isEmpty();
  }

  public synchronized int tranches() {
    return result.trancheCount();
  }

  /** One figure of each tranche, named as in the JSON of {@code price}. */
  private double[] figures(String field) {
    Figure figure = FIGURES.get(field);
    if (figure == null) {
      throw Checks.invalid(
          "there is no figure \"%s\"; %s", field, Spelling.suggest(field, FIGURES.keySet()));
    }
    double[] values = new double[priced().trancheCount()];
    for (int t = 0; t < values.length; t++) {
      values[t] = figure.of(result, t);
    }
    return values;
  }

  /** What {@code price --json} prints, less its warnings. */
  public synchronized String json() {
    return new PriceOutput(deal, priced()).json().toString();
  }

  public HostCall startJson() {
    return new HostCall(this::json);
  }

  public HostCall startPrice(String field) {
    return new HostCall(() -> price(field));
  }

  public HostCall startWarmUp() {
    return new HostCall(
        () -> {
          pricer.warmUp();
          return this;
        });
  }

  public HostCall startMeasuringError() {
    return new HostCall(pricer::measureError);
  }

  /** Every name's CS01 on a tranche. */
  public HostCall startCs01(int tranche) {
    return new HostCall(
        () ->
            IntStream.range(0, deal.market().credits().size())
                .mapToDouble(name -> pricer.risk().cs01(tranche, name))
                .toArray());
  }

  /**
   * A figure of every tranche on each of some markets, which leaves the market as it was.
   *
   * @param updates for each update that makes a market: its kind, its name and its count of values
   * @param values those of every update, a market after a market
   */
  public HostCall startSweep(int markets, int[] updates, double[] values, String field) {
    return new HostCall(() -> sweep(markets, updates, values, field));
  }

  private synchronized double[] sweep(int markets, int[] updates, double[] values, String field) {
    int tranches = figures(field).length;
    double[] out = new double[markets * tranches];
    market.sweep(
        markets,
        updates,
        values,
        row -> System.arraycopy(figures(field), 0, out, row * tranches, tranches));
    return out;
  }

  public void close() {
    pricer.close();
  }
}
