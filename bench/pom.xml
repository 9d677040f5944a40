<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.cdo2</groupId>
    <artifactId>cdo2-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cdo2-bench</artifactId>
  <description>JMH benchmarks, and their comparison with a stored baseline.</description>

  <dependencies>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-simd</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-stream</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-sweep</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-calibration</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cdo2</groupId>
      <artifactId>cdo2-book</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/bench.jar</outputFile>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>dev.cdo2.bench.Bench</mainClass>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
