package org.taxamix.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.core.data.InputException;
import picocli.CommandLine.Option;

/** The options of a purge, and the wait for it. */
final class PurgeOptions {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  @Option(
      names = "--without-group",
      paramLabel = "GROUP",
      description = "A consumer group that the purge need not wait for. It may then miss records.")
  List<String> withoutGroups = List.of();

  /** To follow another parameter. */
  String query() {
    return withoutGroups.stream()
        .map(group -> "&withoutGroup=" + ServiceClient.segment(group))
        .collect(Collectors.joining());
  }

  /** Waits until the history has an entry, and its purge, if it has one, is complete. */
  static Fields await(ServiceClient client, String id, boolean purge, PrintWriter err)
      throws IOException, InterruptedException {
    String told = "";
    for (Instant deadline = Instant.now().plus(PATIENCE);
        Instant.now().isBefore(deadline);
        Thread.sleep(500)) {
      Fields entry = entry(client, id).orElse(null);
      if (entry == null) {
        continue;
      }
      if (!purge || entry.text("purge").equals("complete")) {
        return entry;
      }
      String note = entry.text("purgeNote");
      if (entry.flag("purgeRefused")) {
        throw new IOException("The purge has stopped. " + note);
      }
      if (!note.isEmpty() && !note.equals(told)) {
        err.println(note);
      }
      told = note;
    }
    throw new IOException(
        "It is not complete yet, and goes on. 'taxamix history' shows its end. " + told);
  }

  static void awaitPurge(ServiceClient client, String id, PrintWriter out, PrintWriter err)
      throws IOException, InterruptedException {
    err.println(
        "Waiting for the purge. It goes on if you stop this, and 'taxamix history' shows its end.");
    await(client, id, true, err);
    out.println("The purge is complete.");
  }

  private static Optional<Fields> entry(ServiceClient client, String id) throws IOException {
    try {
      return client.get("/history?limit=5000").list("history").stream()
          .filter(entry -> entry.text("id").equals(id))
          .findFirst();
    } catch (InputException | ServiceClient.Busy notYet) {
      return Optional.empty();
    }
  }
}
