package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.input.Warning;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Inputs;
import dev.cdo2.io.text.TextFiles;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens what is given as a table: a path or an array of objects, alone or with options. */
public final class Tables {
  private static final List<String> OPTIONS =
      List.of(
          "file", "sheet", "range", "decimal", "dateOrder", "columns", "ignore", "units", "where");

  private Tables() {}

  /** Opens a command's argument: a path, or the JSON that a deal file would have for the table. */
  public static Table open(String argument, TableKind kind) {
    if (argument.strip().startsWith("{")) {
      return open(Json.of(argument), kind);
    }
    try {
      return open(Path.of(argument), kind, Json.of("{}"));
    } catch (InvalidPathException e) {
      throw Checks.invalid("\"%s\" is not a path; give that of a CSV or xlsx file", argument);
    }
  }

  /** Opens a deal file's table, whose options may include some that the caller reads. */
  public static Table open(Json source, TableKind kind, String... callersOptions) {
    if (source.isArray()) {
      return withOptions(inline(source, kind, Json.of("{}")), Json.of("{}"));
    }
    if (!source.isObject()) {
      return open(source.asPath(), kind, Json.of("{}"));
    }
    var _ = checked(source, callersOptions);
    return source.get("file").isArray()
        ? withOptions(inline(source.get("file"), kind, source), source)
        : open(source.get("file").asPath(), kind, source);
  }

  private static Table open(Path file, TableKind kind, Json options) {
    Map<String, String> renamed = renamed(options);
    TableFinder.Block block =
        new TableFinder(kind, title -> renamed.getOrDefault(title, title))
            .find(file, sheets(file, options));
    Table raw = table(file, block, kind, options.find("decimal").map(Tables::decimal));
    raw.hiddenRows = block.sheet().hiddenRows();
    return withOptions(raw.copy(), options);
  }

  /** Whether two sources are the same cells of one file. */
  public static boolean areSame(Json one, Json other) {
    return cellsOf(one).isPresent() && cellsOf(one).equals(cellsOf(other));
  }

  private static Optional<List<String>> cellsOf(Json source) {
    Json options = optionsOf(source);
    return new Findings()
        .read(
            () ->
                Stream.concat(
                        Stream.of(
                            Inputs.key((source.isObject() ? source.get("file") : source).asPath())),
                        Stream.of("sheet", "range", "decimal")
                            .map(key -> options.find(key).map(Json::text).orElse("")))
                    .toList());
  }

  private static Json optionsOf(Json source) {
    return source.isObject() ? source : Json.of("{}");
  }

  /**
   * A file's table again, without reading it, for one of its two uses. What the other's options say
   * of its columns holds too, unless this one's say otherwise.
   */
  public static Table again(Table opened, Json source, Json other, String... callersOptions) {
    Table table =
        withOptions(
            Objects.requireNonNull(opened.raw).copy(), checked(optionsOf(source), callersOptions));
    Json lent = optionsOf(other);
    table.dateOrder = table.dateOrder.or(() -> dateOrder(lent));
    addUnits(table, lent);
    members(lent, "columns")
        .forEach(
            (role, title) -> {
              if (!table.isSettled(title.text(), role)) {
                table.rename(title.text(), role);
              }
            });
    lent.find("ignore").stream()
        .flatMap(titles -> titles.items().stream())
        .forEach(
            title ->
                IntStream.range(0, table.given.size())
                    .filter(c -> table.given.get(c).equalsIgnoreCase(title.text()))
                    .forEach(table.ignoredElsewhere::set));
    table.allowAnyQuantity();
    return table;
  }

  private static Json checked(Json options, String... callersOptions) {
    return options.only(
        Stream.concat(OPTIONS.stream(), Arrays.stream(callersOptions)).toArray(String[]::new));
  }

  private static Optional<Dates.Order> dateOrder(Json options) {
    return options.find("dateOrder").map(order -> order.choice("order", Dates.Order.values()));
  }

  private static void addUnits(Table table, Json options) {
    members(options, "units")
        .forEach(
            (title, unit) ->
                TimeSpan.of(unit.text())
                    .ifPresentOrElse(
                        span -> table.spans.putIfAbsent(title, span),
                        () -> table.units.putIfAbsent(title, Unit.read(unit))));
  }

  private static void remarkOnHiddenRows(Table table) {
    List<String> hidden =
        table.rows().stream()
            .map(Row::number)
            .filter(table.hiddenRows::contains)
            .map(String::valueOf)
            .toList();
    if (!hidden.isEmpty()) {
      table.remarks.add(
          Warning.HIDDEN_CONTENT.of(
              table.where()
                  + ": rows that a filter or the user has hidden are read like the rest: "
                  + Findings.some(hidden)
                  + "; delete them, or leave them out with \"where\""));
    }
  }

  /** From a title in the file to the one that the user has given it. */
  private static Map<String, String> renamed(Json options) {
    Map<String, String> renamed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    members(options, "columns")
        .forEach(
            (role, title) -> {
              if (renamed.put(title.text(), role) != null) {
                throw title.error("column \"" + title.text() + "\" is given two roles; keep one");
              }
            });
    return renamed;
  }

  private static Map<String, Json> members(Json options, String key) {
    return options.find(key).map(Json::members).orElse(Map.of());
  }

  private static Table withOptions(Table table, Json options) {
    table.dateOrder = dateOrder(options);
    addUnits(table, options);
    members(options, "where")
        .forEach(
            (title, wanted) ->
                Selection.apply(
                    table,
                    title,
                    (wanted.isArray() ? wanted.items() : List.of(wanted))
                        .stream().map(Tables::cell).toList()));
    options
        .find("ignore")
        .ifPresent(titles -> titles.items().forEach(title -> table.ignore(title.text())));
    var _ = renamed(options);
    members(options, "columns").forEach((role, title) -> table.rename(title.text(), role));
    remarkOnHiddenRows(table);
    return table;
  }

  private static char decimal(Json mark) {
    if (!Set.of(".", ",").contains(mark.text())) {
      throw mark.error("write \".\" or \",\"");
    }
    return mark.text().charAt(0);
  }

  private static List<Sheet> sheets(Path file, Json options) {
    String range = options.find("range").map(Json::text).orElse("");
    int mark = range.lastIndexOf('!');
    Optional<String> named = options.find("sheet").map(Json::text);
    Optional<String> sheet =
        mark < 0 ? named : Optional.of(range.substring(0, mark).replaceAll("^'|'$", ""));
    if (named.isPresent() && !named.get().equalsIgnoreCase(sheet.orElseThrow())) {
      throw options.error("\"sheet\" and \"range\" name different sheets; keep one");
    }
    List<Sheet> sheets = FileFormat.sheets(file, TextFiles.bytes(file), sheet);
    return options
        .find("range")
        .map(given -> given.check(() -> Range.parse(range.substring(mark + 1))))
        .map(cells -> sheets.stream().map(each -> each.within(cells)).toList())
        .orElse(sheets);
  }

  private static Table table(
      Path file, TableFinder.Block block, TableKind kind, Optional<Character> decimal) {
    char separator = block.sheet().separator();
    NumberStyle numbers =
        decimal
            .map(NumberStyle::new)
            .orElseGet(
                () ->
                    NumberStyle.infer(block.rows(), separator == ',' ? '.' : NumberStyle.UNKNOWN));
    Table table =
        withoutMargins(file.toString(), block.header(), block.rows(), numbers, kind, false);
    block
        .next()
        .ifPresent(
            row ->
                table.remarks.add(
                    Warning.ROW_LEFT_OUT.of(
                        row.where()
                            + ": another table starts here, so only "
                            + block.place()
                            + " is read; give \"range\" to choose other cells")));
    if (separator != Sheet.NO_SEPARATOR) {
      findDamage(block.header(), table);
    }
    return table;
  }

  private static Table withoutMargins(
      String where,
      Row header,
      List<Row> all,
      NumberStyle numbers,
      TableKind kind,
      boolean inline) {
    List<Row> margins = new ArrayList<>();
    Table table =
        new Table(
            where,
            header.cells(),
            new Margins(header, numbers, kind.freeLabels()).data(all, margins),
            numbers,
            inline);
    if (!margins.isEmpty()) {
      table.remarks.add(
          Warning.ROW_LEFT_OUT.of(
              where
                  + ": left out as a total or a note: "
                  + Findings.some(
                      margins.stream()
                          .map(
                              row ->
                                  (inline ? "" : "row " + row.number() + " ")
                                      + "("
                                      + row.label().replaceFirst("(?s)(?<=^.{30}).+", "...")
                                      + ")")
                          .toList())));
    }
    return table;
  }

  private static void findDamage(Row header, Table table) {
    int length = header.cells().size();
    List<Row> tooShort =
        table.rows().stream()
            .filter(row -> row.cells().size() < length && !header.cell(length - 1).isEmpty())
            .toList();
    Function<Row, String> counts =
        row -> "it has " + row.cells().size() + " cells and the header has " + length;
    // Some programs leave off every trailing empty cell; a single short row is damage.
    if (tooShort.size() == 1) {
      table.damaged.put(
          tooShort.getFirst(),
          counts.apply(tooShort.getFirst())
              + "; the file may be truncated, or the row lack a separator");
    }
    table.rows().stream()
        .filter(row -> row.cells().stream().skip(length).anyMatch(cell -> !cell.isEmpty()))
        .forEach(
            row ->
                table.damaged.put(
                    row,
                    counts.apply(row) + "; put quotes around a cell that holds the separator"));
  }

  private static Table inline(Json array, TableKind kind, Json options) {
    Set<String> keys = new LinkedHashSet<>();
    array.items().forEach(item -> keys.addAll(item.members().keySet()));
    List<String> header = List.copyOf(keys);
    array.check(
        () -> {
          Limits.memory(
              "the table", 8.0 * header.size() * array.items().size(), "give it as a CSV file");
          return header;
        });
    List<Row> rows =
        array.items().stream()
            .map(
                item ->
                    new Row(
                        item.where(),
                        0,
                        header.stream().map(key -> cell(item.members().get(key))).toList()))
            .toList();
    NumberStyle numbers =
        options
            .find("decimal")
            .map(Tables::decimal)
            .map(NumberStyle::new)
            .orElseGet(() -> NumberStyle.infer(rows, '.'));
    return withoutMargins(
        array.where(), new Row(array.where(), 0, header), rows, numbers, kind, true);
  }

  private static String cell(@Nullable Json value) {
    return value == null || value.isNull()
        ? ""
        : text(
            value.isText()
                ? value.text()
                : value.isBool() ? (Object) value.bool() : value.number());
  }

  /** A table whose cells are in hand: text, numbers or nothing. */
  public static Table of(String where, List<String> header, List<? extends List<?>> cells) {
    List<Row> rows =
        IntStream.range(0, cells.size())
            .mapToObj(i -> new Row(where, i + 1, cells.get(i).stream().map(Tables::text).toList()))
            .toList();
    return new Table(where, header, rows, new NumberStyle('.'), false);
  }

  private static String text(@Nullable Object cell) {
    return cell instanceof Number number && Double.isFinite(number.doubleValue())
        ? NumberStyle.write(BigDecimal.valueOf(number.doubleValue()))
        : TextFiles.trim(Objects.toString(cell, ""));
  }
}
