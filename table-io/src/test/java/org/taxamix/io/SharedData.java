package org.taxamix.io;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the real studies and pipeline outputs, which belong to others and are kept outside. */
final class SharedData {
  private SharedData() {}

  /** A file of the data folder. Without the folder the test is skipped, or under CI fails. */
  static Path file(String relative) {
    Path folder = Path.of(System.getProperty("taxamix.testdata", "../../shared/data"));
    if (!Files.isDirectory(folder)) {
      String message = "No test data in " + folder + ". Set -Dtaxamix.testdata=DIR.";
      assertFalse("true".equals(System.getenv("CI")), message);
      abort(message);
    }
    return folder.resolve(relative);
  }
}
