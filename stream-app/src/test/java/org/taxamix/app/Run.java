package org.taxamix.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.taxamix.app.cli.Main;

/** One run of the command line in this process. */
public record Run(int status, String out, String err) {
  public static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** Runs something as if at a terminal, at which this is typed. */
  public static Run typing(String input, Supplier<Run> command) {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
    System.setProperty("taxamix.terminal", "true");
    try {
      return command.get();
    } finally {
      System.setIn(before);
      System.clearProperty("taxamix.terminal");
    }
  }

  /** Runs a command that must succeed. */
  public static Run ok(Object... args) {
    Run run = of(args);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  /** One column of the printed table, without its header. */
  public List<String> column(String name) {
    List<List<String>> rows = out.lines().map(line -> List.of(line.split("\t", -1))).toList();
    return rows.stream().skip(1).map(row -> row.get(rows.get(0).indexOf(name))).toList();
  }
}
