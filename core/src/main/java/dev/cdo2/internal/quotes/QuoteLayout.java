package dev.cdo2.internal.quotes;

import dev.cdo2.internal.curve.NameCurve;
import dev.cdo2.market.BaseCorrelation;
import dev.cdo2.market.Market;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A market's quotes as one array, in groups that one tick replaces. What has no slope, such as a
 * name's recovery or a mixture, is a group of one number that changes whenever it does.
 */
public final class QuoteLayout {
  public final int groups;

  /** By group, and one more: where it starts. */
  public final int[] start;

  private final int names;
  private final int indices;

  public QuoteLayout(Market market) {
    names = market.credits().size();
    indices = market.indices().size();
    IntStream.Builder sizes = IntStream.builder().add(0);
    market.credits().forEach(credit -> sizes.add(credit.curve().quotes().length));
    market.credits().forEach(_ -> sizes.add(1));
    market.indices().forEach(index -> sizes.add(index.levels().size()));
    Stream.concat(
            Stream.of(market.correlation()),
            market.indices().stream()
                .map(index -> index.correlation().orElse(market.correlation())))
        .forEach(
            model ->
                sizes.add(model instanceof BaseCorrelation skew ? skew.points().size() : 0).add(1));
    start = sizes.add(market.discount().zeroRates().length).build().toArray();
    Arrays.parallelPrefix(start, Integer::sum);
    groups = start.length - 1;
  }

  public int size(int group) {
    return start[group + 1] - start[group];
  }

  /**
   * The group of a name's quotes is its position. This is that of its recovery, default and beta.
   */
  public int terms(int name) {
    return names + name;
  }

  public int levels(LiveQuotes quotes, LiveIndex index) {
    return 2 * names + quotes.indices.indexOf(index);
  }

  /** Of a skew's points. The next group is of the model's other values. */
  public int points(LiveQuotes quotes, LiveCorrelation model) {
    int at = 0;
    while (!model(quotes, at).equals(model)) {
      at++;
    }
    return 2 * names + indices + 2 * at;
  }

  private static LiveCorrelation model(LiveQuotes quotes, int at) {
    return at == 0 ? quotes.correlation : quotes.indices.get(at - 1).correlation;
  }

  public int rates() {
    return groups - 1;
  }

  /** Writes a market as it stands, without allocating. It leaves the levels that no trade reads. */
  public void read(LiveQuotes quotes, double[] out) {
    for (int name = 0; name < names; name++) {
      NameCurve curve = quotes.names[name];
      for (int k = 0; k < curve.quoteCount(); k++) {
        out[start[name] + k] = curve.quote(k);
      }
      double beta = quotes.betas[name];
      out[start[terms(name)]] =
          (curve.isDefaulted() ? 16 : 0)
              + curve.recovery()
              + Math.PI * (Double.isNaN(beta) ? 2 : beta);
    }
    for (int i = 0; i < indices; i++) {
      LiveIndex index = quotes.indices.get(i);
      for (int k = 0; k < size(2 * names + i) && index.isWanted(); k++) {
        out[start[2 * names + i] + k] = index.levels().quote(k);
      }
    }
    for (int at = 0; at <= indices; at++) {
      int group = 2 * names + indices + 2 * at;
      LiveCorrelation model = model(quotes, at);
      out[start[group + 1]] = 0;
      for (int k = 0; k < model.count(); k++) {
        if (k < size(group)) {
          out[start[group] + k] = model.value(k);
        } else {
          out[start[group + 1]] += Math.sqrt(2 + k) * model.value(k);
        }
      }
    }
    System.arraycopy(quotes.zeroRates, 0, out, start[rates()], size(rates()));
  }
}
