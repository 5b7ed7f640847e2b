package org.taxamix.io;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.taxamix.io");

  @Test
  void packagesDependOneWay() {
    slices().matching("org.taxamix.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theModelIsUsedThroughItsPublicPackagesAlone() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.taxamix.core.internal..")
        .check(CLASSES);
  }
}
