package org.taxamix.app.cli.watch;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.taxamix.core.data.InputException;

/** The state file: which files have been submitted, and with what content. */
final class SubmittedFiles {
  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path file;
  private final ObjectNode submitted;

  SubmittedFiles(Path file) {
    this.file = file.toAbsolutePath();
    submitted = Files.exists(file) ? load(file) : JSON.createObjectNode();
  }

  private static ObjectNode load(Path file) {
    String remedy =
        "Delete it to submit every file again; unchanged samples are not counted twice.";
    JsonNode state;
    try {
      state = JSON.readTree(file.toFile());
    } catch (IOException e) {
      throw new InputException("%s: The state file cannot be read. %s".formatted(file, remedy), e);
    }
    if (state.path("formatVersion").asInt() == FORMAT_VERSION
        && state.path("submitted") instanceof ObjectNode submitted) {
      return submitted;
    }
    throw new InputException(
        "%s: This is not a state file of format version %d; a newer taxamix may have written it. %s"
            .formatted(file, FORMAT_VERSION, remedy));
  }

  boolean hasStamp(String name, FileStamp stamp) {
    JsonNode entry = submitted.path(name);
    return stamp.equals(
        new FileStamp(entry.path("size").asLong(), entry.path("modified").asText()));
  }

  boolean hasContent(String name, String sha256) {
    return submitted.path(name).path("sha256").asText().equals(sha256);
  }

  /** Replaces the state file in one step, so that a crash leaves the old one or the new. */
  void record(String name, FileStamp stamp, String sha256) {
    submitted
        .putObject(name)
        .put("size", stamp.size())
        .put("modified", stamp.modified())
        .put("sha256", sha256);
    ObjectNode state = JSON.createObjectNode().put("formatVersion", FORMAT_VERSION);
    state.set("submitted", submitted);
    Path draft = file.resolveSibling(file.getFileName() + ".tmp");
    try {
      Path folder = file.resolveSibling("");
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try (FileChannel out = FileChannel.open(draft, CREATE, WRITE, TRUNCATE_EXISTING)) {
        Channels.newOutputStream(out)
            .write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(state));
        out.force(true);
      }
      Files.move(draft, file, ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "%s: The state file cannot be written. Choose a place that is writable.".formatted(file),
          e);
    }
  }
}
