package dev.cdo2.simd.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;

class ColumnsTest {
  @Test
  void droppedColumnsAreFreed() throws InterruptedException {
    MemorySegment column = new Columns().rows(4);
    for (int round = 0; round < 500 && column.scope().isAlive(); round++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(column.scope().isAlive()).isFalse();
  }

  @Test
  void closedColumnsRefuseAccess() throws InterruptedException {
    Columns columns = new Columns();
    MemorySegment column = columns.rows(4);
    Thread.ofVirtual().start(columns::close).join();
    columns.close();
    assertThatThrownBy(() -> Lanes.load(column, 0)).isInstanceOf(IllegalStateException.class);
  }
}
