package dev.cdo2.io.table;

import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.io.json.Json;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Room;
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

/** Opens what is given as a table: a path, a path with options, or an array of objects. */
public final class Tables {
  private static final List<String> OPTIONS =
      List.of("file", "sheet", "range", "decimal", "dateOrder", "columns", "ignore");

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
      return inline(source);
    }
    if (!source.isObject()) {
      return open(source.asPath(), kind, Json.of("{}"));
    }
    source.only(
        Stream.concat(OPTIONS.stream(), Arrays.stream(callersOptions)).toArray(String[]::new));
    return open(source.get("file").asPath(), kind, source);
  }

  private static Table open(Path file, TableKind kind, Json options) {
    Map<String, Json> roles = options.find("columns").map(Json::members).orElse(Map.of());
    Map<String, String> renamed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    roles.forEach(
        (role, title) -> {
          if (renamed.put(title.text(), role) != null) {
            throw title.error("column \"" + title.text() + "\" is given two roles; keep one");
          }
        });
    TableFinder.Block block =
        new TableFinder(kind, title -> renamed.getOrDefault(title, title))
            .find(file, sheets(file, options));
    Table table = table(file, block, kind, options.find("decimal").map(Tables::decimal));
    table.dateOrder =
        options.find("dateOrder").map(order -> order.choice("order", Dates.Order.values()));
    options
        .find("ignore")
        .ifPresent(titles -> titles.items().forEach(title -> table.ignore(title.text())));
    roles.forEach((role, title) -> table.rename(title.text(), role));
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
    byte[] bytes = TextFiles.bytes(file);
    if (bytes.length > 1 && bytes[0] == (byte) 0xD0 && bytes[1] == (byte) 0xCF) {
      throw Checks.invalid(
          "%s is an old or encrypted Excel workbook; save it as xlsx or CSV", file);
    }
    Room room = new Room(file);
    room.take(1, bytes.length);
    List<Sheet> sheets =
        bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3
            ? WorkbookSheet.read(file, bytes, sheet, room)
            : List.of(CsvSheet.read(file, bytes, room));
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
    List<Row> margins = new ArrayList<>();
    List<Row> rows =
        new Margins(block.header(), numbers, kind.freeLabels()).data(block.rows(), margins);
    Table table = new Table(file.toString(), block.header().cells(), rows, numbers, false);
    if (!margins.isEmpty()) {
      table.remarks.add(
          file
              + ": left out as a total or a note: "
              + Findings.some(
                  margins.stream()
                      .map(
                          row ->
                              "row "
                                  + row.number()
                                  + " ("
                                  + row.label().replaceFirst("(?s)(?<=^.{30}).+", "...")
                                  + ")")
                      .toList()));
    }
    block
        .next()
        .ifPresent(
            row ->
                table.remarks.add(
                    row.where()
                        + ": another table starts here, so only "
                        + block.place()
                        + " is read; give \"range\" to choose other cells"));
    if (separator != Sheet.NO_SEPARATOR) {
      findDamage(block.header(), table);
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

  private static Table inline(Json array) {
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
    return new Table(array.where(), header, rows, new NumberStyle('.'), true);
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
