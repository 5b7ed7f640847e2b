package org.taxamix.app.cli.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.data.InputException;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;

class FolderWatcherTest {
  private static final Duration SETTLE = Duration.ofSeconds(2);

  @TempDir Path folder;
  private final List<String> submitted = new ArrayList<>();
  private final List<String> messages = new ArrayList<>();
  private Instant now = Instant.EPOCH;
  private boolean reachable = true;

  private FolderWatcher start() {
    return new FolderWatcher(
        folder,
        ReadOptions.DEFAULTS,
        folder.resolve("state.json"),
        SETTLE,
        this::submit,
        messages::add,
        () -> now);
  }

  private void submit(Path file, Reading reading) throws IOException {
    if (!reachable) {
      throw new IOException("no service");
    }
    submitted.add(file.getFileName() + ":" + reading.table().reads(0));
  }

  private Path write(String name, String row) throws IOException {
    return Files.writeString(folder.resolve(name), "sample_id,Dorea\n" + row);
  }

  private void settle(FolderWatcher watcher) {
    watcher.poll();
    now = now.plus(SETTLE);
    watcher.poll();
  }

  @Test
  void waitsUntilAFileStopsChanging() throws IOException {
    FolderWatcher watcher = start();
    write("a.csv", "A,1\n");
    watcher.poll();
    now = now.plus(SETTLE);
    write("a.csv", "A,12\n");
    watcher.poll();
    assertThat(submitted).isEmpty();
    settle(watcher);
    settle(watcher);
    assertThat(submitted).containsExactly("a.csv:12");
  }

  @Test
  void waitsLongerForAFileThatStopsInsideALine() throws IOException {
    FolderWatcher watcher = start();
    write("a.csv", "A,1");
    settle(watcher);
    assertThat(submitted).isEmpty();
    now = now.plus(SETTLE.multipliedBy(9));
    watcher.poll();
    assertThat(submitted).containsExactly("a.csv:1");
  }

  @Test
  void ignoresTemporaryAndEmptyFiles() throws IOException {
    write("a.csv.part", "A,1\n");
    write(".a.csv", "A,1\n");
    Files.createFile(folder.resolve("b.csv"));
    settle(start());
    assertThat(submitted).isEmpty();
    assertThat(messages).isEmpty();
  }

  @Test
  void reportsABadFileOnceAndTriesItAgainWhenItChanges() throws IOException {
    FolderWatcher watcher = start();
    write("a.csv", "A,-1\n");
    write("b.csv", "B,2\n");
    settle(watcher);
    settle(watcher);
    write("a.csv", "A,1\n");
    settle(watcher);
    assertThat(messages).filteredOn(message -> message.contains("negative")).hasSize(1);
    assertThat(submitted).containsExactly("b.csv:2", "a.csv:1");
  }

  @Test
  void keepsFilesInOrderWhileTheServiceIsAway() throws IOException {
    FolderWatcher watcher = start();
    write("a.csv", "A,2\n");
    Files.setLastModifiedTime(write("b.csv", "A,1\n"), FileTime.fromMillis(0));
    reachable = false;
    settle(watcher);
    settle(watcher);
    assertThat(messages).containsExactly("Waiting to try again: no service");
    reachable = true;
    settle(start());
    assertThat(submitted).containsExactly("b.csv:1", "a.csv:2");
  }

  @Test
  void afterARestartSubmitsOnlyWhatIsNewOrChanged() throws IOException {
    Path touched = write("a.csv", "A,1\n");
    write("b.csv", "B,2\n");
    settle(start());
    submitted.clear();
    Files.setLastModifiedTime(touched, FileTime.fromMillis(0));
    write("b.csv", "B,20\n");
    write("c.csv", "C,3\n");
    settle(start());
    assertThat(submitted).containsExactlyInAnyOrder("b.csv:20", "c.csv:3");
  }

  @Test
  void readsTheFirstVersionOfTheStateFile() throws IOException {
    try (InputStream state = getClass().getResourceAsStream("/watch/state-v1.json")) {
      Files.copy(state, folder.resolve("state.json"));
    }
    write("a.csv", "A,1\n");
    write("b.csv", "B,2\n");
    settle(start());
    assertThat(submitted).containsExactly("b.csv:2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"formatVersion\": 2, \"submitted\": {}}", "{\"formatV", ""})
  void refusesAStateFileThatItDoesNotUnderstand(String state) throws IOException {
    Files.writeString(folder.resolve("state.json"), state);
    assertThatThrownBy(this::start)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("state.json");
  }

  @Test
  void runsUntilInterrupted() throws IOException {
    write("a.csv", "A,1\n");
    Submitter interrupting =
        (file, reading) -> {
          submit(file, reading);
          Thread.currentThread().interrupt();
        };
    new FolderWatcher(
            folder,
            ReadOptions.DEFAULTS,
            folder.resolve(".state"),
            Duration.ZERO,
            interrupting,
            messages::add)
        .run();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(submitted).containsExactly("a.csv:1");
  }
}
