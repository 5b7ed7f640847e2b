package org.taxamix.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A finished process: how long it took, its peak resident memory on Linux, and what it printed. */
public record Timed(double seconds, double peakMegabytes, List<String> lines) {
  private static final long LONGEST_MINUTES = 60;

  public static Timed run(List<String> command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("taxamix-bench", ".out");
    Path err = Files.createTempFile("taxamix-bench", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().putAll(Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
    // Let OpenBLAS pick its best kernel, whatever the machine pins.
    builder.environment().keySet().removeAll(Set.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
    long start = System.nanoTime();
    Process process = builder.start();
    try {
      double peak = 0;
      while (!process.waitFor(50, TimeUnit.MILLISECONDS)
          && System.nanoTime() - start < TimeUnit.MINUTES.toNanos(LONGEST_MINUTES)) {
        peak = Math.max(peak, megabytes(process.pid(), "VmHWM"));
      }
      if (process.isAlive() || process.exitValue() != 0) {
        throw new IOException(command + " failed:\n" + Files.readString(err));
      }
      return new Timed((double) (System.nanoTime() - start) / 1e9, peak, Files.readAllLines(out));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** A memory figure from Linux's status of a process; zero once it has ended. */
  public static double megabytes(long pid, String field) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
          .filter(line -> line.startsWith(field))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }

  /**
   * Runs a script of benchmarks/peers. Its first line is the seconds of the fit alone; the rest are
   * labels.
   */
  public static Timed peer(String script, Object... args) throws IOException, InterruptedException {
    // Debian's Python is the one that has Debian's scikit-learn.
    List<String> command =
        new ArrayList<>(
            List.of(
                script.endsWith(".R")
                    ? "Rscript"
                    : System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"),
                Places.ROOT.resolve("benchmarks/peers").resolve(script).toString()));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    return run(command);
  }

  public double fitSeconds() {
    return Double.parseDouble(lines.get(0));
  }

  public List<String> labels(int line) {
    return List.of(lines.get(line).strip().split(" ", -1));
  }
}
