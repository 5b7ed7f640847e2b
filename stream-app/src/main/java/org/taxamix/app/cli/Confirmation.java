package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import org.taxamix.core.data.InputException;
import picocli.CommandLine.Option;

/** Asks before something that cannot be undone. */
final class Confirmation {
  @Option(names = "--yes", description = "Do not ask.")
  boolean yes;

  /**
   * Whether someone can be asked. Java sees no terminal once the output goes to a file; the
   * launcher does.
   */
  static boolean isAtTerminal() {
    return Boolean.getBoolean("taxamix.terminal");
  }

  /**
   * Returns only on a yes.
   *
   * @throws InputException on any other answer, or none
   */
  void require(String question, PrintWriter err) throws IOException {
    if (yes) {
      return;
    }
    err.print(question + " [y/N] ");
    err.flush();
    String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    if (answer == null) {
      err.println();
    }
    if (answer == null || !answer.strip().matches("(?i)y|yes")) {
      throw new InputException("Nothing was changed. Answer yes, or give --yes.");
    }
  }
}
