package dev.cdo2.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The directions of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.cdo2");

  /** From the bottom up. A package may use only those on earlier lines. */
  private static final List<List<String>> LEVELS =
      Stream.of(
              "internal.input internal.math",
              "trade",
              "market",
              "internal.curve",
              "internal.payoff",
              "internal.model",
              "internal.lattice internal.quotes",
              "internal.spi",
              "internal.reference internal.integral simd",
              "internal.pool",
              "internal.engine",
              "internal.plan",
              "internal.paths",
              "internal.skew",
              "internal.valuation",
              "internal.risk",
              "pricing",
              "calibration io stream",
              "book golden",
              "cli")
          .map(line -> List.of(line.split(" ")))
          .toList();

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "dev.cdo2." + name + "..").toArray(String[]::new);
  }

  @Test
  void packagesUseOnlyThoseBeneathThem() {
    List<String> all = LEVELS.stream().flatMap(List::stream).toList();
    assertThat(
            Stream.of("dev.cdo2", "dev.cdo2.internal")
                .flatMap(name -> CLASSES.getPackage(name).getSubpackages().stream()))
        .extracting(each -> each.getName().replace("dev.cdo2.", ""))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(all.stream(), Stream.of("internal")).toList());
    for (int level = 0; level < LEVELS.size() - 1; level++) {
      for (String name : LEVELS.get(level)) {
        noClasses()
            .that()
            .resideInAnyPackage(packages(Stream.of(name)))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(
                packages(
                    LEVELS.stream()
                        .skip(level)
                        .flatMap(List::stream)
                        .filter(other -> !other.equals(name))))
            .check(CLASSES);
      }
    }
  }

  @Test
  void thereAreNoCycles() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheVectorBackEndSeesVectorsAndItSharesNoKernelWithTheReference() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.cdo2.simd..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jdk.incubator..", "java.lang.foreign..", "dev.cdo2.simd..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.cdo2.internal.reference", "dev.cdo2.internal.valuation")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.cdo2.internal.reference")
        .check(CLASSES);
  }

  @Test
  void thePricerDoesNoInputOrOutputAndNeedsNoHeavyLibrary() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of("io", "book", "golden", "cli")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.cdo2.stream")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.agrona..", "org.apache.spark..")
        .check(CLASSES);
  }
}
