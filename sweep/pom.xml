<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.cdo2</groupId>
    <artifactId>cdo2-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cdo2-sweep</artifactId>
  <description>Random deals that mix every feature, and a ledger of their cash flows. It serves the tests and the benchmarks.</description>

  <dependencies>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-simd</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
      <version>1.1</version>
    </dependency>
  </dependencies>
</project>
