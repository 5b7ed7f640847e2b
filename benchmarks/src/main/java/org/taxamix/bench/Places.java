package org.taxamix.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Where the measurements read and write. */
public final class Places {
  public static final Path ROOT = Path.of(System.getProperty("taxamix.root", "."));
  public static final Path DATA = Path.of(System.getProperty("taxamix.testdata", "../shared/data"));

  public static final String FIRST_RELEASE = "4bccfb1";
  public static final String LAST_RELEASE = "2c8793f";
  public static final String LAST_VERSION = "0.2.0";

  private Places() {}

  /** An empty folder under the build directory. */
  public static Path scratch(String name) throws IOException {
    Path folder = ROOT.resolve("benchmarks/target").resolve(name);
    delete(folder);
    return Files.createDirectories(folder);
  }

  public static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  /**
   * The size of the files under a folder whose paths pass a test. Files may come and go meanwhile.
   */
  public static double bytes(Path folder, Predicate<String> counted) {
    File[] children = folder.toFile().listFiles();
    if (children == null) {
      return counted.test(folder.toString()) ? (double) folder.toFile().length() : 0;
    }
    return Arrays.stream(children).mapToDouble(child -> bytes(child.toPath(), counted)).sum();
  }

  public static String launcher() {
    return ROOT.resolve("taxamix").toString();
  }

  /** The command that runs another main class as this one was run. */
  public static List<String> java(String heap, Class<?> main, Object... args) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-Xmx" + heap, "-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    return command;
  }

  /** Builds a release from git, once, and returns its launcher. */
  public static String releasedLauncher(String commit) throws IOException, InterruptedException {
    Path folder =
        Files.createDirectories(ROOT.resolve("benchmarks/target/release-" + commit))
            .toAbsolutePath();
    String launcher = folder.resolve("taxamix").toString();
    if (!Files.exists(Path.of(launcher))) {
      Path archive = folder.resolve("source.tar");
      Timed.run(List.of("git", "-C", ROOT.toString(), "archive", "-o", archive.toString(), commit));
      Timed.run(List.of("tar", "xf", archive.toString(), "-C", folder.toString()));
    }
    Timed.run(List.of(launcher, "--version"));
    return launcher;
  }
}
