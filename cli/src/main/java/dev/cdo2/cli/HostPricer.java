package dev.cdo2.cli;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.internal.payoff.Marks;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.market.Credit;
import dev.cdo2.market.CreditIndex;
import dev.cdo2.pricing.Result;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/**
 * A pricer, or a live book, behind calls that take and give only arrays and text. Only the Python
 * package uses it, and it may change with any release.
 */
public final class HostPricer {
  private static final Map<String, Figure> FIGURES =
      new TreeMap<>(
          Map.<String, Figure>ofEntries(
              Map.entry("parSpreadBp", Result::parSpreadBp),
              Map.entry("presentValue", Result::presentValue),
              Map.entry("upfrontPercent", Result::upfrontPercent),
              Map.entry("protectionLeg", Result::protectionLeg),
              Map.entry("riskyAnnuity", Result::riskyAnnuity),
              Map.entry("standardErrorBp", Result::standardErrorBp),
              Map.entry("cashAmount", Result::cashAmount),
              Map.entry("realisedLoss", Result::realisedLoss),
              Map.entry("outstanding", Result::outstanding),
              Map.entry("expectedLossShare", Result::expectedLossShare),
              Map.entry("weightedAverageLife", Result::weightedAverageLife)));

  private interface Figure {
    double of(Result result, int tranche);
  }

  private static final class Arguments {
    @Mixin DealOptions options;
    @Mixin EngineOption engine;
  }

  private final @Nullable HostBook book;
  private final HostTrades trades;
  private final HostMarket market;
  private final Set<String> told = new HashSet<>();

  /** By trade, the warnings of its last price. */
  private final Map<String, List<String>> seen = new HashMap<>();

  private List<String> repriced = List.of();
  private DoubleBuffer shared = DoubleBuffer.allocate(0);
  private final Deque<String> untold = new ArrayDeque<>();

  HostPricer(String[] arguments, boolean book) {
    Arguments given = new Arguments();
    try {
      Main.withConverters(new CommandLine(given)).parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()));
    }
    this.book = book ? new HostBook(given.options, given.engine.value) : null;
    trades =
        this.book == null
            ? HostTrades.ofDeal(given.options, given.engine.value)
            : HostTrades.ofBook(this.book);
    market = new HostMarket(trades.live(), trades.followed());
    untold.addAll(trades.warnings());

    reprice();
  }

  private void reprice() {
    repriced = trades.reprice().get();
    for (HostTrades.Held held : trades.trades()) {
      List<String> warnings = held.result().warnings();
      if (!warnings.equals(seen.put(held.id(), warnings))) {
        warnings.stream().map(held::about).filter(told::add).forEach(untold::add);
      }
    }
  }

  /** Adds the trade of a file, which may be among some that exist only for this call. */
  public HostCall startAdding(String id, String path, String[] files) {
    return HostCall.reading(
        files,
        () ->
            change(
                held -> {
                  held.add(id, Path.of(path));
                  HostTrades.Held added = held.trades.getLast();
                  added.deal().warnings().stream().map(added::about).forEach(untold::add);
                }));
  }

  public HostCall startRemoving(String id) {
    return new HostCall(
        () ->
            change(
                held -> {
                  held.remove(id);
                  seen.remove(id);
                }));
  }

  public HostCall startMovingTo(String date) {
    return new HostCall(() -> change(held -> held.moveTo(date)));
  }

  private synchronized HostPricer change(Consumer<HostBook> edit) {
    edit.accept(Objects.requireNonNull(book));
    return this;
  }

  /** The ids of a book's trades. */
  public synchronized String[] trades() {
    return trades.trades().stream().map(HostTrades.Held::id).toArray(String[]::new);
  }

  /** Those that the last price had to work on. */
  public synchronized String[] repriced() {
    return repriced.toArray(String[]::new);
  }

  /** The labels of the market's indices. */
  public String[] indices() {
    return trades.market().indices().stream().map(CreditIndex::name).toArray(String[]::new);
  }

  /** An index's position among those. */
  public int positionOfIndex(String label) {
    return Marks.position(trades.market().indices(), label);
  }

  /** The next warning that has not been given yet, if there is one. */
  public synchronized @Nullable String nextWarning() {
    return untold.poll();
  }

  /** Whether a price takes long enough to need a {@link HostCall}. */
  public synchronized boolean simulates() {
    return trades.trades().stream()
        .map(HostTrades.Held::result)
        .anyMatch(result -> result.paths() > 0 && !result.isCorrected());
  }

  public String[] names() {
    return trades.market().credits().stream().map(Credit::name).toArray(String[]::new);
  }

  public int indexOf(String name) {
    return trades.live().indexOf(name);
  }

  /**
   * For each label, its position among a name's quotes; among the zero rates if the name is
   * negative.
   */
  public int[] points(int name, String[] labels) {
    return name < 0
        ? PointLabels.ofRates(trades.market(), labels)
        : PointLabels.ofCurve(
            trades.market(),
            Checks.position("name", name, trades.market().credits().size()),
            labels);
  }

  /** Those quotes or rates as they stand. */
  public synchronized double[] standing(int name) {
    return market
        .standing(
            name < 0 ? HostMarket.Update.ZERO_RATES : HostMarket.Update.CURVE, Math.max(0, name))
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
    int count = 0;
    for (HostTrades.Held held : trades.trades()) {
      count += held.result().trancheCount();
    }
    return count;
  }

  /** One figure of each tranche, named as in the JSON of {@code price}. */
  private double[] figures(String field) {
    Figure figure = FIGURES.get(field);
    if (figure == null) {
      throw Checks.invalid(
          "there is no figure \"%s\"; %s", field, Spelling.suggest(field, FIGURES.keySet()));
    }
    reprice();
    double[] values = new double[tranches()];
    int at = 0;
    for (HostTrades.Held held : trades.trades()) {
      for (int t = 0; t < held.result().trancheCount(); t++) {
        values[at++] = figure.of(held.result(), t);
      }
    }
    return values;
  }

  /** A list of what {@code price --json} prints for each trade, less its warnings. */
  public synchronized String json() {
    reprice();
    return new JsonText()
        .put(
            "trades",
            trades.trades().stream()
                .map(
                    held ->
                        new PriceOutput(
                                held.deal().trade(), held.pricer(), held.result(), true, true)
                            .json())
                .toList())
        .toString();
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
          trades.warmUp().run();
          return this;
        });
  }

  public HostCall startMeasuringError() {
    return new HostCall(
        () ->
            trades.trades().stream()
                .mapToDouble(held -> held.pricer().measureError())
                .max()
                .orElseThrow());
  }

  /** Every name's CS01 on a tranche. */
  public HostCall startCs01(int tranche) {
    return new HostCall(
        () ->
            IntStream.range(0, trades.market().credits().size())
                .mapToDouble(name -> trades.trades().getFirst().pricer().risk().cs01(tranche, name))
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
    trades.close().run();
  }
}
