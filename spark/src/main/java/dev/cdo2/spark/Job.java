package dev.cdo2.spark;

import dev.cdo2.InvalidInputException;
import dev.cdo2.book.HeldRisk;
import dev.cdo2.book.Outcome;
import dev.cdo2.book.Pricing;
import dev.cdo2.book.Revaluer;
import dev.cdo2.book.Scenario;
import dev.cdo2.book.ScenarioReader;
import dev.cdo2.io.read.BookFile;
import dev.cdo2.io.table.Findings;
import dev.cdo2.io.table.Table;
import dev.cdo2.io.text.Inputs;
import dev.cdo2.pricing.RiskReport;
import dev.cdo2.trade.Trade;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * All that an executor needs. The book's files travel as bytes, so executors need not see the
 * driver's disk.
 */
final class Job implements Serializable {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("ArrayAsKeyOfSetOrMap") // It is the very array that is looked for.
  private static final Map<byte[], Job> UNPACKED = new WeakHashMap<>();

  final int trades;
  private final String book;
  private final HashMap<String, byte[]> files = new HashMap<>();
  private final ArrayList<Scenario> scenarios;
  private final Pricing pricing;
  private transient @Nullable BookFile opened;

  /**
   * The table's warnings, and the market's, are added to the findings. A job for risk has no table.
   */
  Job(Path bookFile, Optional<Table> table, Pricing pricing, Findings findings) {
    book = Inputs.key(bookFile);
    this.pricing = pricing;
    BookFile read =
        Inputs.watching(
            (file, bytes) -> files.put(Inputs.key(file), bytes),
            () -> {
              BookFile whole = new BookFile(Path.of(book));
              whole.openTradeFiles();
              return whole;
            });
    findings.warnings.addAll(read.warnings);
    trades = read.ids.size();
    scenarios =
        new ArrayList<>(
            table.map(given -> ScenarioReader.read(read, given, findings)).orElse(List.of()));
  }

  /** This job as bytes, which every Spark serializer can send. Kryo cannot write a record. */
  byte[] pack() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The job in a broadcast array, which an executor unpacks once for all its tasks. */
  static synchronized Job unpack(byte[] packed) {
    return UNPACKED.computeIfAbsent(
        packed,
        _ -> {
          try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(packed))) {
            return (Job) in.readObject();
          } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(
                "the job cannot be read; give the driver and the executors one cdo2 jar", e);
          }
        });
  }

  private synchronized BookFile book() {
    if (opened == null) {
      opened = new BookFile(Path.of(book));
    }
    return opened;
  }

  /** One trade's rows, as {@link SparkRevaluation#revalue} describes them. */
  Iterator<Row> rows(int trade) {
    Outcome outcome =
        Inputs.from(files, () -> Revaluer.run(book(), trade, scenarios, pricing, () -> {}));
    String warnings = joined(outcome.warnings());
    return (outcome.failed()
            ? Stream.of(RowFactory.create(outcome.trade(), null, null, outcome.error(), warnings))
            : IntStream.range(0, scenarios.size())
                .mapToObj(
                    s ->
                        RowFactory.create(
                            outcome.trade(),
                            scenarios.get(s).id,
                            outcome.pnl()[s],
                            null,
                            s == 0 ? warnings : null)))
        .iterator();
  }

  /** One trade's rows, as {@link SparkRevaluation#risk} describes them. */
  Iterator<Row> riskRows(int position) {
    return Inputs.from(
        files,
        () -> {
          String id = book().ids.get(position);
          List<String> warnings = new ArrayList<>();
          try {
            Trade trade = book().trade(position, warnings);
            List<RiskReport.Figure> figures =
                HeldRisk.of(trade, pricing.builder(trade, book().market), warnings)
                    .report()
                    .figures();
            return IntStream.range(0, figures.size())
                .mapToObj(
                    i -> {
                      RiskReport.Figure figure = figures.get(i);
                      return RowFactory.create(
                          id,
                          figure.measure().name(),
                          figure.subject(),
                          figure.point(),
                          figure.years(),
                          figure.value(),
                          figure.standardError(),
                          null,
                          i == 0 ? joined(warnings) : null);
                    })
                .iterator();
          } catch (InvalidInputException e) {
            return List.of(
                    RowFactory.create(
                        id, null, null, null, null, null, null, e.getMessage(), joined(warnings)))
                .iterator();
          }
        });
  }

  private static @Nullable String joined(List<String> warnings) {
    return warnings.isEmpty() ? null : String.join("\n", warnings);
  }
}
