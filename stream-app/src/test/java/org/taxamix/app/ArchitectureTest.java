package org.taxamix.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.taxamix.app");

  @Test
  void packagesDependOneWay() {
    slices().matching("org.taxamix.app.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theLibrariesAreUsedThroughTheirPublicPackagesAlone() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.taxamix..internal..")
        .check(CLASSES);
  }

  @Test
  void theTopLevelStaysShort() {
    assertThat(CLASSES.getPackage("org.taxamix.app").getSubpackages()).hasSizeLessThanOrEqualTo(6);
  }

  @Test
  void offlineWorkLoadsNoKafkaAvroOrHttpServer() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..app.report..", "..app.json..", "..app.settings..", "..app.cli.client..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..", "io.javalin..")
        .check(CLASSES);
  }

  @Test
  void kafkasInternalsAreUsedInOneClass() {
    noClasses()
        .that()
        .doNotHaveSimpleName("EmbeddedBroker")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "kafka..",
            "scala..",
            "org.apache.kafka.controller..",
            "org.apache.kafka.metadata..",
            "org.apache.kafka.raft..",
            "org.apache.kafka.server..")
        .check(CLASSES);
  }
}
