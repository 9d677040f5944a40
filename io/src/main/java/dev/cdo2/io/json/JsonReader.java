package dev.cdo2.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.cdo2.internal.input.Checks;
import dev.cdo2.io.text.Room;
import dev.cdo2.io.text.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds a tree of {@link Json} values, with their lines, from Jackson's tokens. */
final class JsonReader {
  private static final int DEEPEST = 64;

  /** NaN is let through so that it is refused with its key. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private JsonReader() {}

  static Json parse(Path file, Reader text, long size) {
    Room room = new Room(file);
    room.take(1, size);
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        throw Checks.invalid("%s is empty; give a JSON file", file);
      }
      Json root = value(parser, file, room, "", 0);
      if (parser.nextToken() != null) {
        throw Checks.invalid(
            "%s, line %d: text follows the closing bracket; remove it",
            file, parser.currentLocation().getLineNr());
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null
              ? file.toString()
              : file + ", line " + at.getLineNr() + ", column " + at.getColumnNr();
      if (e instanceof JsonEOFException || e.getOriginalMessage().contains("end-of-input")) {
        throw Checks.invalid(
            "%s: the file ends too soon; it may be truncated, or lack a closing bracket", place);
      }
      String cause =
          e.getOriginalMessage()
              .replaceAll(
                  "(?s)(: (was expecting \\(|enable|expected a valid)| \\(for \\w+ starting|\\n).*",
                  "");
      throw Checks.invalid("%s: not valid JSON (%s); correct the text there", place, cause);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Json value(JsonParser parser, Path file, Room room, String path, int depth)
      throws IOException {
    room.take(4, path.length());
    int line = parser.currentTokenLocation().getLineNr();
    if (parser.currentToken() == null || depth > DEEPEST) {
      throw Checks.invalid(
          "%s, line %d: found no value, or brackets more than %d deep; give a deal",
          file, line, DEEPEST);
    }
    Object value =
        switch (parser.currentToken()) {
          case START_OBJECT -> {
            Map<String, Json> members = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
              String key = TextFiles.trim(parser.currentName());
              parser.nextToken();
              Json member =
                  value(parser, file, room, path.isEmpty() ? key : path + "." + key, depth + 1);
              if (members.put(key, member) != null) {
                throw member.error("the key is repeated; keep one");
              }
            }
            yield new Json.Members(members);
          }
          case START_ARRAY -> {
            List<Json> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
              items.add(value(parser, file, room, path + "[" + items.size() + "]", depth + 1));
            }
            yield new Json.Items(items);
          }
          case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
          case VALUE_STRING -> parser.getText();
          case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
          default -> null;
        };
    return new Json(file, path, line, value);
  }
}
