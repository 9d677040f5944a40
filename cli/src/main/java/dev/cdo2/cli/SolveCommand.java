package dev.cdo2.cli;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.internal.payoff.Trades;
import dev.cdo2.io.Deal;
import dev.cdo2.io.json.JsonText;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.text.Place;
import dev.cdo2.io.text.TextTable;
import dev.cdo2.pricing.Pricer;
import dev.cdo2.pricing.Result;
import dev.cdo2.pricing.Solution;
import dev.cdo2.trade.Strike;
import dev.cdo2.trade.Trade;
import dev.cdo2.trade.Tranche;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description =
        "Find the attachment that gives a tranche, at a fixed width, a target spread, expected loss or probability of loss.")
final class SolveCommand implements Runnable {
  @Mixin DealOptions options;
  @Mixin EngineOption engine;

  @Option(
      names = "--spread",
      paramLabel = "BP",
      description = "The target: a par spread, in basis points.")
  @Nullable Double spread;

  @Option(
      names = "--expected-loss",
      paramLabel = "X",
      converter = DealOptions.Share.class,
      description = "Or the expected loss as a share of the width, as 0.5%% or 0.005.")
  @Nullable Double expectedLoss;

  @Option(
      names = "--probability-of-loss",
      paramLabel = "P",
      converter = DealOptions.Share.class,
      description = "Or the probability of any loss.")
  @Nullable Double probability;

  @Option(
      names = "--tranche",
      paramLabel = "T",
      description =
          "The tranche to move, by its name or its position from 1 (default: each in turn).")
  @Nullable String tranche;

  @Option(
      names = "--width",
      paramLabel = "X",
      converter = DealOptions.Share.class,
      description = "The width, as 3%% or 0.03, in place of the tranche's own.")
  @Nullable Double width;

  @Mixin Output output;

  @Override
  public void run() {
    Map.Entry<Solution.Target, Double> target = target();
    Deal deal = Deal.read(options.file);
    Trade trade = width == null ? deal.trade() : widened(deal.trade(), width);

    Pricer.Builder builder = options.set(Pricer.builder(trade, deal.market()), engine.value);
    List<Map.Entry<String, Solution>> solutions = new ArrayList<>();
    List<String> warnings = new ArrayList<>(deal.warnings());
    Findings unreached = new Findings();
    for (int t : chosen(deal.trade())) {
      String label = PriceOutput.label(deal.trade().tranches().get(t));
      Place named = () -> options.file + ", tranche " + label;
      unreached.attempt(
          () ->
              solutions.add(
                  Map.entry(
                      label,
                      named.check(
                          () -> Solution.of(builder, t, target.getKey(), target.getValue())))));
    }
    if (solutions.isEmpty()) {
      unreached.refuseIfAny();
    }
    unreached.problems.stream().map(Warning.TARGET_MISSED::of).forEach(warnings::add);
    solutions.forEach(each -> warnings.addAll(each.getValue().result().warnings()));
    Supplier<List<JsonText>> rows =
        () -> solutions.stream().map(each -> json(each.getKey(), each.getValue())).toList();
    output.print(
        () -> new JsonText().put("tranches", rows.get()),
        rows,
        () -> table(solutions),
        warnings.stream().distinct().toList());
  }

  private Map.Entry<Solution.Target, Double> target() {
    Map<Solution.Target, Double> given = new EnumMap<>(Solution.Target.class);
    Optional.ofNullable(spread).ifPresent(value -> given.put(Solution.Target.SPREAD_BP, value));
    Optional.ofNullable(expectedLoss)
        .ifPresent(value -> given.put(Solution.Target.EXPECTED_LOSS_SHARE, value));
    Optional.ofNullable(probability)
        .ifPresent(value -> given.put(Solution.Target.PROBABILITY_OF_LOSS, value));
    if (given.size() != 1) {
      throw Checks.invalid(
          "there are %d targets; give one of --spread, --expected-loss and --probability-of-loss",
          given.size());
    }
    return given.entrySet().iterator().next();
  }

  private static Trade widened(Trade trade, double width) {
    Checks.between("--width", width, 1e-6, 1, "write 3% as 3% or 0.03");
    if (trade.isCds() || trade.tranches().getFirst().nth().isPresent()) {
      return trade;
    }
    Trade.Builder wider = Trades.withoutTranches(trade, trade.schedule());
    trade
        .tranches()
        .forEach(
            each ->
                wider.tranche(each.withStrikes(Strike.percent(0), Strike.percent(100 * width))));
    return wider.build();
  }

  /** At one width the tranches are all alike, so the first stands for them. */
  private List<Integer> chosen(Trade trade) {
    List<String> labels = trade.tranches().stream().map(PriceOutput::label).toList();
    if (tranche == null) {
      return IntStream.range(0, width == null ? labels.size() : 1).boxed().toList();
    }
    String wanted = tranche.replace(" ", "");
    return IntStream.concat(
            IntStream.range(0, labels.size())
                .filter(t -> labels.get(t).replace(" ", "").equalsIgnoreCase(wanted)),
            IntStream.range(0, labels.size()).filter(t -> wanted.equals(String.valueOf(t + 1))))
        .boxed()
        .findFirst()
        .map(List::of)
        .orElseThrow(
            () ->
                Checks.invalid(
                    "there is no tranche \"%s\"; give a position from 1 to %d, or one of %s",
                    wanted, labels.size(), Findings.some(labels)));
  }

  private static Tranche moved(Solution solution) {
    return solution.trade().tranches().getFirst();
  }

  private static JsonText json(String label, Solution solution) {
    Result result = solution.result();
    return new JsonText()
        .put("name", label)
        .put("attachPercent", moved(solution).attach().amount(100))
        .put("detachPercent", moved(solution).detach().amount(100))
        .put("attach", result.attach(0))
        .put("detach", result.detach(0))
        .put("parSpreadBp", result.parSpreadBp(0))
        .put("probabilityOfLoss", solution.probabilityOfLoss())
        .put("expectedLossShare", result.expectedLossShare(0))
        .put("weightedAverageLife", result.weightedAverageLife(0))
        .put("engine", result.engine());
  }

  private static String table(List<Map.Entry<String, Solution>> solutions) {
    TextTable table =
        new TextTable()
            .row(
                "Moved tranche",
                "Attach %",
                "Detach %",
                "Spread bp",
                "Any loss %",
                "Loss %",
                "Life",
                "Engine");
    for (Map.Entry<String, Solution> each : solutions) {
      Solution solution = each.getValue();
      Result result = solution.result();
      table.row(
          each.getKey(),
          TextTable.fixed(moved(solution).attach().amount(100), 4),
          TextTable.fixed(moved(solution).detach().amount(100), 4),
          TextTable.fixed(result.parSpreadBp(0), 2),
          TextTable.fixed(100 * solution.probabilityOfLoss(), 2),
          TextTable.fixed(100 * result.expectedLossShare(0), 3),
          TextTable.fixed(result.weightedAverageLife(0), 2),
          result.engine().toString());
    }
    return table.toString();
  }
}
