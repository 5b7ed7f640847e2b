package org.taxamix.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A Markdown page that a measurement writes. It echoes each line, as progress. */
public final class Page {
  private final StringBuilder text = new StringBuilder();

  public Page(String title, String command) throws IOException {
    paragraph("# " + title);
    paragraph("`benchmarks/run " + command + "` writes this page. Measured on " + hardware() + ".");
  }

  public static String hardware() throws IOException {
    Path facts = Path.of("/proc/cpuinfo");
    String cpu = !Files.exists(facts) ? "" : Files.readString(facts);
    String name =
        cpu.lines()
            .filter(line -> line.startsWith("model name"))
            .findFirst()
            .map(line -> line.replaceFirst(".*: ", ""))
            .orElse(System.getProperty("os.arch"));
    return Runtime.getRuntime().availableProcessors()
        + " cores of "
        + name
        + (cpu.contains("avx512f") ? " with AVX-512" : "")
        + ", Java "
        + System.getProperty("java.version");
  }

  public void paragraph(String paragraph) {
    line((text.length() == 0 ? "" : "\n") + paragraph.strip());
  }

  public void table(String... headings) {
    line("");
    row((Object[]) headings);
    line("|---".repeat(headings.length) + "|");
  }

  public void row(Object... cells) {
    line(Arrays.stream(cells).map(Object::toString).collect(Collectors.joining(" | ", "| ", " |")));
  }

  private void line(String line) {
    System.err.println(line);
    text.append(line).append('\n');
  }

  public void save(String name) throws IOException {
    Files.writeString(Places.ROOT.resolve("docs").resolve(name), text);
  }

  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  public static String percent(double share) {
    return fixed(100 * share, 1) + "%";
  }

  public static String verdict(boolean met) {
    return met ? "met" : "**missed**";
  }
}
