package org.taxamix.app.cli.watch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.taxamix.core.data.InputException;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;

/**
 * Submits each finished file of a folder. It polls, because the network file systems that pipelines
 * write to send no change events.
 *
 * <p>A file is recorded only after it has been submitted, so a crash between the two repeats it,
 * which the service takes as a retry. Not thread-safe.
 */
public final class FolderWatcher {
  private static final Duration PAUSE = Duration.ofMillis(500);

  /** A text that stops inside a line probably has a stalled writer, and waits this much longer. */
  private static final int PATIENCE = 10;

  private static final Pattern UNFINISHED =
      Pattern.compile(
          "(?is)(?:\\.|~\\$).*|.*(?:\\.(?:tmp|temp|part|partial|filepart|crdownload|swp|lock)|~)");

  private record Sighting(FileStamp stamp, Instant since) {}

  private final Path folder;
  private final ReadOptions options;
  private final Path stateFile;
  private final Duration settle;
  private final Submitter submitter;
  private final Consumer<String> messages;
  private final InstantSource clock;
  private final SubmittedFiles ledger;
  private final List<Path> companions;
  private final Map<Path, Sighting> sightings = new HashMap<>();

  /** Each refused file's stamp and those of the companions, since the fault may be in either. */
  private final Map<Path, List<FileStamp>> refused = new HashMap<>();

  private String trouble = "";

  /**
   * Loads the state file, if there is one.
   *
   * @param settle how long a file must stay unchanged to count as finished
   * @throws InputException if the folder does not exist or the state file cannot be used
   */
  public FolderWatcher(
      Path folder,
      ReadOptions options,
      Path stateFile,
      Duration settle,
      Submitter submitter,
      Consumer<String> messages) {
    this(folder, options, stateFile, settle, submitter, messages, InstantSource.system());
  }

  FolderWatcher(
      Path folder,
      ReadOptions options,
      Path stateFile,
      Duration settle,
      Submitter submitter,
      Consumer<String> messages,
      InstantSource clock) {
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder + ": There is no such folder. Check the path, or create it.");
    }
    this.folder = folder;
    this.options = options;
    this.stateFile = absolute(stateFile);
    this.settle = settle;
    this.submitter = submitter;
    this.messages = messages;
    this.clock = clock;
    ledger = new SubmittedFiles(stateFile);
    companions = options.companionFiles().stream().map(FolderWatcher::absolute).toList();
  }

  /** Polls until the thread is interrupted, and leaves its interrupt flag set. */
  public void run() {
    try {
      while (true) {
        poll();
        Thread.sleep(PAUSE.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (UncheckedIOException e) {
      // An interrupt closes the state file's channel; the next start repeats that one file.
      if (!Thread.currentThread().isInterrupted()) {
        throw e;
      }
    }
  }

  /**
   * Submits the files that have settled, oldest first so that a correction follows its original.
   *
   * @throws UncheckedIOException if the state file cannot be written
   */
  public void poll() {
    try {
      for (Map.Entry<Path, Sighting> file : look()) {
        if (!Thread.currentThread().isInterrupted()) {
          offer(file.getKey(), file.getValue());
        }
      }
      trouble = "";
    } catch (IOException e) {
      String message = Objects.requireNonNullElse(e.getMessage(), e.toString());
      if (!message.equals(trouble)) {
        messages.accept("Waiting to try again: " + message);
      }
      trouble = message;
    }
  }

  private List<Map.Entry<Path, Sighting>> look() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(this::mayBeTable).toList();
    } catch (IOException | UncheckedIOException e) {
      throw new IOException(folder + " cannot be listed.", e);
    }
    sightings.keySet().retainAll(new HashSet<>(files));
    refused.keySet().retainAll(sightings.keySet());
    for (Path file : files) {
      Sighting now = new Sighting(FileStamp.of(file), clock.instant());
      sightings.merge(
          file, now, (before, unused) -> before.stamp().equals(now.stamp()) ? before : now);
    }
    return sightings.entrySet().stream()
        .filter(file -> file.getValue().stamp().size() > 0)
        .filter(file -> !ledger.hasStamp(name(file.getKey()), file.getValue().stamp()))
        .sorted(
            Comparator.comparing(
                    (Map.Entry<Path, Sighting> file) ->
                        Instant.parse(file.getValue().stamp().modified()))
                .thenComparing(Map.Entry::getKey))
        .toList();
  }

  private boolean mayBeTable(Path file) {
    return !UNFINISHED.matcher(name(file)).matches()
        && !absolute(file).equals(stateFile)
        && !companions.contains(absolute(file))
        && Files.isRegularFile(file);
  }

  private void offer(Path file, Sighting sighting) throws IOException {
    Duration quiet = Duration.between(sighting.since(), clock.instant());
    List<FileStamp> stamps =
        Stream.concat(Stream.of(sighting.stamp()), companions.stream().map(FileStamp::of)).toList();
    if (quiet.compareTo(settle) < 0 || stamps.equals(refused.get(file))) {
      return;
    }
    try {
      if (quiet.compareTo(settle.multipliedBy(PATIENCE)) >= 0 || !stopsInsideLine(file)) {
        submit(file, sighting.stamp());
      }
    } catch (InputException e) {
      if (FileStamp.of(file).equals(sighting.stamp()) && !Thread.currentThread().isInterrupted()) {
        refused.put(file, stamps);
        messages.accept("Skipped " + name(file) + " until it changes. " + e.getMessage());
      }
    }
  }

  private void submit(Path file, FileStamp stamp) throws IOException {
    String content = sha256(file);
    if (!ledger.hasContent(name(file), content)) {
      Reading reading = Tables.read(List.of(file), options);
      if (!FileStamp.of(file).equals(stamp)) {
        return;
      }
      submitter.submit(file, reading);
      reading.notes().forEach(messages);
    }
    ledger.record(name(file), stamp, content);
  }

  /** Compressed, binary and JSON files show by themselves whether they are complete. */
  private static boolean stopsInsideLine(Path file) {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      int first = in.read();
      int second = in.read();
      if (first == 0x1f
          || first == 0x89
          || first == '{'
          || first == '['
          || (first == 'P' && second == 'K')) {
        return false;
      }
      // In little-endian UTF-16 a zero byte follows the line end.
      in.seek(Math.max(0, in.length() - (first == 0xff ? 2 : 1)));
      int last = in.read();
      return last != '\n' && last != '\r';
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static String sha256(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw unreadable(file, e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private static InputException unreadable(Path file, IOException cause) {
    return new InputException(
        file + ": The file cannot be read. Check its permissions, then touch it.", cause);
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
