package dev.cdo2.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.cdo2.internal.input.Warning;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** An object to be written as JSON: a key to a line, and an array of numbers on one line. */
public final class JsonText {
  private final Map<String, Object> members = new LinkedHashMap<>();

  /** Adds a number, boolean, array of doubles, list or object; anything else goes as its text. */
  public JsonText put(String key, Object value) {
    members.put(key, value);
    return this;
  }

  /** Adds another object's members. */
  public JsonText putAll(JsonText other) {
    members.putAll(other.members);
    return this;
  }

  /** Objects as a header and rows, with a column for each key that holds a single value in any. */
  public static List<List<?>> rows(List<JsonText> objects) {
    List<String> keys =
        objects.stream()
            .flatMap(object -> object.members.entrySet().stream())
            .filter(
                member ->
                    !(member.getValue() instanceof double[]
                        || member.getValue() instanceof List
                        || member.getValue() instanceof JsonText))
            .map(Map.Entry::getKey)
            .distinct()
            .toList();
    List<List<?>> rows = new ArrayList<>(List.of(keys));
    objects.forEach(
        object ->
            rows.add(keys.stream().map(key -> object.members.getOrDefault(key, "")).toList()));
    return rows;
  }

  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
      Separators separators =
          Separators.createDefaultInstance()
              .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
              .withArrayEmptySeparator("");
      DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withArrayIndenter(indenter)
              .withObjectIndenter(indenter));
      write(out, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonGenerator out, Object value) throws IOException {
    switch (value) {
      case JsonText object -> {
        out.writeStartObject();
        for (Map.Entry<String, Object> member : object.members.entrySet()) {
          out.writeFieldName(member.getKey());
          write(out, member.getValue());
        }
        out.writeEndObject();
      }
      case List<?> items -> {
        out.writeStartArray();
        for (Object item : items) {
          write(out, Objects.requireNonNull(item));
        }
        out.writeEndArray();
      }
      case double[] numbers ->
          out.writeRawValue(
              Arrays.stream(numbers)
                  .mapToObj(JsonText::finite)
                  .collect(Collectors.joining(", ", "[", "]")));
      case Double number -> out.writeNumber(finite(number));
      case Number whole -> out.writeNumber(whole.longValue());
      case Boolean bool -> out.writeBoolean(bool);
      default -> out.writeString(value.toString());
    }
  }

  private static String finite(double number) {
    if (!Double.isFinite(number)) {
      throw new IllegalStateException("a result is " + number);
    }
    return Double.toString(number);
  }

  /** Some warnings, with their codes beside them. */
  public JsonText putWarnings(List<String> warnings) {
    return put("warnings", warnings).put("warningCodes", Warning.codes(warnings));
  }
}
