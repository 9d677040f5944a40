package dev.cdo2.internal.pool;

import dev.cdo2.internal.input.Cancellation;
import dev.cdo2.internal.input.Limits;
import dev.cdo2.internal.model.FactorModel;
import dev.cdo2.internal.model.Gradient;
import dev.cdo2.internal.spi.NormalRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The tables of {@link NameCumulants} of a pool's small names, one for each sector, which every
 * flow of a pool of loans shares. They are kept in blocks of names, so a tick takes one block's
 * work and gives the bits of a fresh price. It allocates only when the factor needs more pieces.
 */
final class SmallSums {

  /**
   * A name is large if its squared loss is this share of the sum of those of the names that are
   * not.
   */
  private static final double LARGE = 0.01;

  /**
   * But not while its loss is below this share of what the factor moves the pool's by at the lowest
   * strike.
   */
  private static final double SMOOTHED = 0.5;

  static final int MOST_LARGE = 100;
  private static final int BLOCKS = 24;
  private static final int FEWEST_IN_BLOCK = 256;

  /** The names given their sector's variable, or else the factor. */
  final FactorModel model;

  final FactorPieces pieces;
  final int sectors;

  /** Whether the pieces cover the factor. If not, each table is for one panel. */
  boolean whole;

  final int[] large = new int[MOST_LARGE];
  int largeCount;

  /** Today and after each date: what the live small names' schedules have repaid. */
  final double[] scheduled;

  /** By sector. */
  final double[][] tables;

  private final NameCumulants own;
  private final List<Block> blocks = new ArrayList<>();
  private final boolean[] isSmall;
  private final boolean runsOff;

  /** The lowest strike above 0; infinite if no name is to be large. */
  private final double strike;

  private final double[] scales = new double[4];

  /** By span of dates: the count of changes that its sums have. */
  private final long[] summedAt;

  private long version = -1;

  /** Rises whenever a table is out of date. */
  long changes;

  private final class Block {
    final int sector;
    final int[] names;
    final double[] repaid = new double[model.dates + 1];
    final long[] builtAt = new long[summedAt.length];
    double[] table = {};
    long changedAt;

    Block(int sector, int[] names) {
      this.sector = sector;
      this.names = names;
    }
  }

  SmallSums(FactorModel model, int[][] members, double strike) {
    this.model = model;
    this.strike = strike;
    sectors = members.length;
    pieces = new FactorPieces(model);
    own = new NameCumulants(model, pieces);
    runsOff = !model.loss.isTheSameOnEveryDate();
    summedAt = new long[runsOff ? 1 : model.dates];
    scheduled = new double[model.dates + 1];
    tables = new double[sectors][0];
    isSmall = new boolean[model.names];
    int size = Math.max(FEWEST_IN_BLOCK, Math.ceilDiv(model.names, BLOCKS));
    for (int sector = 0; sector < sectors; sector++) {
      for (int from = 0; from < members[sector].length; from += size) {
        blocks.add(
            new Block(
                sector,
                Arrays.copyOfRange(
                    members[sector], from, Math.min(from + size, members[sector].length))));
      }
    }
  }

  /** Takes in the market as it stands. */
  void refresh() {
    if (version == model.state.version()) {
      return;
    }
    int before = pieces.count;
    boolean wasWhole = whole;
    whole = pieces.fit();
    boolean all = pieces.count != before || !whole || !wasWhole;
    double limit =
        Double.isInfinite(strike)
            ? strike
            : Math.max(largeFrom(), SMOOTHED * strike * Math.min(1, Math.abs(model.meanBeta())));
    largeCount = 0;
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      boolean moved = all;
      for (int name : block.names) {
        boolean alive = !model.state.defaulted.get(name);
        boolean small = alive && most(name) <= limit;
        moved |= small != isSmall[name] || (small && model.state.movedAt[name] > version);
        isSmall[name] = small;
        if (alive && !small) {
          large[largeCount++] = name;
        }
      }
      block.changedAt = moved ? ++changes : block.changedAt;
    }
    version = model.state.version();
  }

  private double most(int name) {
    return model.state.defaulted.get(name) ? 0 : model.greatestSeverity[name];
  }

  /** The loss above which a name is large. Taking some out can make others so. */
  private double largeFrom() {
    double limit = Double.MAX_VALUE;
    double before = limit;
    for (int round = 0; round < 4; round++) {
      double squares = 0;
      int count = 0;
      for (int name = 0; name < model.names; name++) {
        squares += most(name) > limit ? 0 : most(name) * most(name);
        count += most(name) > limit ? 1 : 0;
      }
      if (count > MOST_LARGE) {
        break;
      }
      before = limit;
      limit = Math.sqrt(LARGE * squares);
    }
    return before;
  }

  /**
   * Has the {@link #tables} hold a date. Unless they are {@link #whole}, they do so on one panel
   * alone.
   */
  void prepare(NormalRows normal, int date, double low, double high) {
    if (!whole) {
      pieces.lay(low, high, 1);
      for (int b = 0; b < blocks.size(); b++) {
        blocks.get(b).changedAt = ++changes;
      }
    }
    int span = runsOff ? 0 : date;
    if (summedAt[span] == changes) {
      return;
    }
    summedAt[span] = changes;
    int last = runsOff && whole ? model.dates - 1 : date;
    int from = NameCumulants.at(pieces, span, 0);
    int to = NameCumulants.at(pieces, last + 1, 0);
    Arrays.fill(scheduled, 0);
    for (int sector = 0; sector < sectors; sector++) {
      tables[sector] = sized(tables[sector]);
      Arrays.fill(tables[sector], from, to, 0);
    }
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      if (block.builtAt[span] != block.changedAt) {
        block.builtAt[span] = block.changedAt;
        block.table = sized(block.table);
        Arrays.fill(block.table, from, to, 0);
        build(normal, block, span, last);
      }
      double[] sum = tables[block.sector];
      for (int at = from; at < to; at++) {
        sum[at] += block.table[at];
      }
      for (int d = 0; d < scheduled.length; d++) {
        scheduled[d] += block.repaid[d];
      }
    }
  }

  /** A table with room for the pieces as they stand: the one given, if it has that. */
  double[] sized(double[] table) {
    int length = NameCumulants.at(pieces, model.dates, 0);
    if (table.length >= length) {
      return table;
    }
    Limits.memory(
        "the table of cumulants",
        8.0 * length * blocks.size(),
        "use fewer sectors or payment dates");
    return new double[length];
  }

  /**
   * A run of names that differ only in size is worked out once, with the sums of the first four
   * powers of their sizes.
   */
  private void build(NormalRows normal, Block block, int first, int last) {
    Cancellation.check();
    Arrays.fill(block.repaid, 0);
    for (int i = 0; i < block.names.length; ) {
      int name = block.names[i++];
      if (!isSmall[name]) {
        continue;
      }
      Arrays.fill(scales, 1);
      for (;
          i < block.names.length
              && !runsOff
              && most(name) > 0
              && isSmall[block.names[i]]
              && model.loss.areAlike(name, block.names[i]);
          i++) {
        double ratio = most(block.names[i]) / most(name);
        double power = ratio;
        for (int k = 0; k < 4; k++, power *= ratio) {
          scales[k] += power;
        }
      }
      own.add(normal, name, first, last, scales, block.table);
      for (int d = 0; d <= last + 1 && runsOff; d++) {
        block.repaid[d] += own.steps.unpaid[0] - own.steps.unpaid[d];
      }
    }
  }

  /**
   * By sector: derivatives that wait to be passed back, as {@link NameCumulants#passBack} takes
   * them.
   */
  private double[][] derivatives = {};

  /** The dates that have any. */
  private final BitSet waiting = new BitSet();

  /** A sector's table of derivatives, for a caller that adds to one of its dates. */
  double[] derivatives(int sector, int date) {
    derivatives = derivatives.length == 0 ? new double[sectors][0] : derivatives;
    derivatives[sector] = sized(derivatives[sector]);
    waiting.set(date);
    return derivatives[sector];
  }

  /** Empties the derivatives into the small names' slopes and jumps. */
  void passBack(NormalRows normal, Gradient out) {
    for (int last = waiting.length() - 1;
        last >= 0;
        last = runsOff ? -1 : waiting.previousSetBit(last - 1)) {
      for (int b = 0; b < blocks.size(); b++) {
        Cancellation.check();
        for (int name : blocks.get(b).names) {
          if (isSmall[name]) {
            own.passBack(
                normal, name, runsOff ? 0 : last, last, derivatives[blocks.get(b).sector], out);
          }
        }
      }
    }
    for (int sector = 0; sector < derivatives.length && !waiting.isEmpty(); sector++) {
      Arrays.fill(derivatives[sector], 0);
    }
    waiting.clear();
  }
}
