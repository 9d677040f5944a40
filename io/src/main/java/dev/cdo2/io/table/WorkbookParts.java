package dev.cdo2.io.table;

import dev.cdo2.io.text.Room;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * The XML parts of an xlsx file, and what its sheets share: strings, formats and the date system.
 *
 * <p>The parts are streamed with StAX because the light xlsx libraries give neither merged cells
 * nor ISO date cells, and cannot tell a formula that gave empty text from one never calculated.
 */
final class WorkbookParts implements AutoCloseable {
  /** A sheet, and the part that holds its cells. */
  record Tab(String name, String part, boolean hidden) {}

  /** Takes the element that a reader has just started. */
  interface Visitor {
    void visit(String element, XMLStreamReader xml) throws XMLStreamException;
  }

  final List<Tab> tabs = new ArrayList<>();
  final List<String> strings = new ArrayList<>();

  /** By a cell's style. */
  final List<CellFormat> formats = new ArrayList<>();

  boolean from1904;

  private final ZipFile zip;
  private final XMLInputFactory factory = XMLInputFactory.newDefaultFactory();

  WorkbookParts(byte[] bytes, Room room) throws IOException, XMLStreamException {
    zip = ZipFile.builder().setByteArray(bytes).get();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    String book = related("", "").getOrDefault("officeDocument", "xl/workbook.xml");
    int slash = book.lastIndexOf('/') + 1;
    Map<String, String> parts = related(book.substring(0, slash), book.substring(slash));
    walk(
        book,
        (element, xml) -> {
          if (element.equals("workbookPr")) {
            from1904 |= attribute(xml, "date1904").matches("1|true");
          } else if (element.equals("sheet")) {
            tabs.add(
                new Tab(
                    attribute(xml, "name"),
                    parts.getOrDefault(attribute(xml, "id"), ""),
                    attribute(xml, "state").matches("hidden|veryHidden")));
          }
        });
    if (parts.containsKey("sharedStrings")) {
      walk(
          parts.get("sharedStrings"),
          (element, xml) -> {
            if (element.equals("si")) {
              strings.add(richText(xml));
              room.take(1, strings.getLast().length());
            }
          });
    }
    if (parts.containsKey("styles")) {
      readFormats(parts.get("styles"));
    }
  }

  /** The parts that one refers to, each under its id and under the last word of its type. */
  private Map<String, String> related(String folder, String part)
      throws IOException, XMLStreamException {
    Map<String, String> parts = new HashMap<>();
    walk(
        folder + "_rels/" + part + ".rels",
        (element, xml) -> {
          if (element.equals("Relationship")) {
            String target = attribute(xml, "Target");
            String path = target.startsWith("/") ? target.substring(1) : folder + target;
            parts.put(attribute(xml, "Id"), path);
            parts.put(attribute(xml, "Type").replaceFirst(".*/", ""), path);
          }
        });
    return parts;
  }

  private void readFormats(String part) throws IOException, XMLStreamException {
    Map<Integer, CellFormat> byId = new HashMap<>();
    walk(
        part,
        (element, xml) -> {
          if (element.equals("numFmts")) {
            inside(
                xml,
                (_, format) ->
                    byId.put(formatId(format), new CellFormat(attribute(format, "formatCode"))));
          } else if (element.equals("cellXfs")) {
            inside(
                xml,
                (child, style) -> {
                  if (child.equals("xf")) {
                    formats.add(byId.computeIfAbsent(formatId(style), CellFormat::builtIn));
                  }
                });
          }
        });
  }

  private static int formatId(XMLStreamReader xml) {
    return Integer.parseInt("0" + attribute(xml, "numFmtId"));
  }

  /** Visits every element of a part. A visitor may read on to the end of its element. */
  void walk(String part, Visitor visitor) throws IOException, XMLStreamException {
    ZipArchiveEntry entry = zip.getEntry(part);
    if (entry == null) {
      throw new IOException("no part " + part);
    }
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      xml.nextTag();
      inside(xml, visitor);
    }
  }

  /** Visits the elements within the current one, and stops at its end. */
  static void inside(XMLStreamReader xml, Visitor visitor) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        depth++;
        visitor.visit(xml.getLocalName(), xml);
      }
      depth -= xml.isEndElement() ? 1 : 0;
    }
  }

  /** An attribute in any namespace; empty if it is absent. */
  static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** The runs of text within the current element, without their phonetic guides. */
  static String richText(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    inside(
        xml,
        (element, run) -> {
          if (element.equals("t")) {
            text.append(run.getElementText());
          } else if (element.equals("rPh")) {
            inside(run, (_, _) -> {});
          }
        });
    return text.toString().replace("_x000D_", "");
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
