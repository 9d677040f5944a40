<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.cdo2</groupId>
    <artifactId>cdo2-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cdo2-golden</artifactId>
  <description>Golden files, and the tests that hold the vector engines to the reference.</description>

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
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
      <version>1.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- The tests draw the sweep's deals. As a dependency, that module's long tests would have to end before these start. -->
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../sweep/src/main/java</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- The tests tagged "width" run once on each vector shape, one of which is the machine's own. -->
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>width</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>128-bits-no-fma</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>width</groups>
              <reportNameSuffix>128-bits-no-fma</reportNameSuffix>
              <argLine>${test.jvm} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=0 -XX:-UseFMA -Dcdo2.vectorBits=128</argLine>
            </configuration>
          </execution>
          <execution>
            <id>256-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>width</groups>
              <reportNameSuffix>256-bits</reportNameSuffix>
              <argLine>${test.jvm} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -Dcdo2.vectorBits=256</argLine>
            </configuration>
          </execution>
          <execution>
            <id>512-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>width</groups>
              <reportNameSuffix>512-bits</reportNameSuffix>
              <argLine>${test.jvm} -XX:+IgnoreUnrecognizedVMOptions -Dcdo2.vectorBits=512</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
