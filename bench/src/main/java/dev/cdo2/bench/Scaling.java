package dev.cdo2.bench;

import dev.cdo2.io.Deal;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

@Command(
    name = "scaling",
    description =
        "Print, as CSV, NAP's time and off-heap memory against names, children and dates.")
final class Scaling implements Runnable {
  @Override
  public void run() {
    System.out.println("axis,size,micros,megabytes");
    IntStream.of(140, 440, 1400, 4400, 14_000)
        .forEach(names -> measure("names", names, Deals.sized(names, 10, 20)));
    IntStream.of(5, 10, 20, 50, 100, 200)
        .forEach(children -> measure("children", children, Deals.sized(4400, children, 20)));
    IntStream.of(5, 20, 60, 260, 1200)
        .forEach(dates -> measure("dates", dates, Deals.sized(1400, 10, dates)));
  }

  private static void measure(String axis, int size, Deal deal) {
    long before = NativeMemory.bytes();
    try (MovingPricer pricer = new MovingPricer(deal, "nap", "simd")) {
      double megabytes = (NativeMemory.bytes() - before) / 1048576.0;
      System.out.printf(
          Locale.ROOT, "%s,%d,%.0f,%.2f%n", axis, size, pricer.medianMicros(), megabytes);
    }
  }
}
