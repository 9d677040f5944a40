package dev.cdo2.io.json;

import dev.cdo2.InvalidInputException;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.internal.input.Spelling;
import dev.cdo2.io.text.Dates;
import dev.cdo2.io.text.Place;
import dev.cdo2.io.text.TextFiles;
import java.io.StringReader;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A value in a JSON file that knows its place. Keys are matched in any letter case. */
public final class Json implements Place {
  private final Path file;
  private final String path;
  private final int line;

  /** A Double, String, Boolean, list or map; null stands for JSON's null. */
  private final @Nullable Object value;

  record Items(List<Json> items) {}

  record Members(Map<String, Json> members) {}

  Json(Path file, String path, int line, @Nullable Object value) {
    this.file = file;
    this.path = path;
    this.line = line;
    this.value = value;
  }

  public static Json read(Path file) {
    byte[] bytes = TextFiles.bytes(file);
    return JsonReader.parse(file, TextFiles.decode(file, bytes), bytes.length);
  }

  /** JSON that was given in place of a file. Its paths are relative to the working folder. */
  public static Json of(String text) {
    return JsonReader.parse(Path.of("the argument"), new StringReader(text), text.length());
  }

  @Override
  public String where() {
    return file + ", line " + line + (path.isEmpty() ? "" : ", " + path);
  }

  public boolean isText() {
    return value instanceof String;
  }

  public boolean isNumber() {
    return value instanceof Double;
  }

  public boolean isArray() {
    return value instanceof Items;
  }

  public boolean isObject() {
    return value instanceof Members;
  }

  public boolean isNull() {
    return value == null;
  }

  public String text() {
    if (value instanceof String text) {
      return TextFiles.trim(text);
    }
    throw expected("text in double quotes");
  }

  public double number() {
    if (value instanceof Double number && Double.isFinite(number)) {
      return number;
    }
    throw expected("a finite number, without quotes");
  }

  public int integer() {
    double number = number();
    if (number != (int) number) {
      throw expected("a whole number");
    }
    return (int) number;
  }

  public boolean bool() {
    if (value instanceof Boolean bool) {
      return bool;
    }
    throw expected("true or false");
  }

  public boolean isBool() {
    return value instanceof Boolean;
  }

  public LocalDate date() {
    String text = dateText();
    return check(() -> Dates.parse(text));
  }

  /** A list of dates, whose order of day and month any of them may settle. */
  public List<LocalDate> dates() {
    return dates(items());
  }

  public static List<LocalDate> dates(List<Json> items) {
    Set<Dates.Order> orders = Dates.orders(items.stream().map(Json::dateText));
    return items.stream()
        .map(
            item ->
                item.check(
                    () -> Dates.parse(item.dateText(), orders, "write it as year-month-day")))
        .toList();
  }

  private String dateText() {
    if (!isText()) {
      throw expected("a date as year-month-day, such as \"2031-12-20\"");
    }
    return text();
  }

  /** Refuses an object that has more than one of some keys, which say the same thing. */
  public Json atMostOneOf(String... keys) {
    List<String> given = Arrays.stream(keys).filter(key -> find(key).isPresent()).toList();
    if (given.size() > 1) {
      throw error("\"" + String.join("\" and \"", given) + "\" contradict each other; keep one");
    }
    return this;
  }

  public double[] numbers() {
    return items().stream().mapToDouble(Json::number).toArray();
  }

  public <T> T choice(String what, T[] choices) {
    String word = text();
    return check(() -> Spelling.choose(what, word, List.of(choices)));
  }

  /** This text as a path, relative to the file that holds it. */
  public Path asPath() {
    try {
      return file.resolveSibling(text().replace('\\', '/')).normalize();
    } catch (InvalidPathException e) {
      throw expected("the path of a file");
    }
  }

  public List<Json> items() {
    if (value instanceof Items array) {
      return array.items;
    }
    throw expected("a list in [ ]");
  }

  public Map<String, Json> members() {
    if (value instanceof Members object) {
      return object.members;
    }
    throw expected("an object in { }");
  }

  /** Refuses any key but these, and returns this object. */
  public Json only(String... known) {
    Set<String> seen = new HashSet<>();
    members()
        .forEach(
            (key, member) -> {
              if (Arrays.stream(known).noneMatch(key::equalsIgnoreCase)) {
                throw member.error(
                    "unknown key \"" + key + "\"; " + Spelling.suggest(key, List.of(known)));
              }
              if (!seen.add(key.toLowerCase(Locale.ROOT))) {
                throw member.error("the key is repeated; keep one");
              }
            });
    return this;
  }

  /** A member, unless it is absent or null. */
  public Optional<Json> find(String key) {
    return members().entrySet().stream()
        .filter(member -> member.getKey().equalsIgnoreCase(key) && !member.getValue().isNull())
        .map(Map.Entry::getValue)
        .findFirst();
  }

  public Json get(String key) {
    return find(key).orElseThrow(() -> error("\"" + key + "\" is missing; add it"));
  }

  private InvalidInputException expected(String wanted) {
    String found =
        switch (value) {
          case null -> "null";
          case String text -> "\"" + text + "\"";
          case Double number -> Checks.show(number);
          case Boolean bool -> bool.toString();
          case Items _ -> "a list";
          default -> "an object";
        };
    return error("found " + found + "; write " + wanted);
  }
}
