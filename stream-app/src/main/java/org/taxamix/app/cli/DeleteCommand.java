package org.taxamix.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Takes samples out of a cohort, or the cohort out of the service. */
@Command(
    name = "delete",
    sortOptions = false,
    description =
        "Delete a sample, a subject, a run or a whole cohort. It shows what would go, and asks.",
    footer = {"", "Example:", "  taxamix delete --cohort gut --subject P7 --purge"})
final class DeleteCommand implements Callable<Integer> {
  private static final int IDS_SHOWN = 10;

  static final class Target {
    @Option(names = "--sample", paramLabel = "ID", description = "One sample.")
    @Nullable String sample;

    @Option(names = "--subject", paramLabel = "ID", description = "Every sample of a subject.")
    @Nullable String subject;

    @Option(names = "--run", paramLabel = "ID", description = "Every sample of a run.")
    @Nullable String run;

    @Option(names = "--all", description = "The cohort, with its models and reports.")
    boolean all;

    String path() {
      if (sample != null) {
        return "/samples/" + ServiceClient.segment(Names.id("sample id", sample));
      }
      if (subject != null) {
        return "/subjects/" + ServiceClient.segment(Names.id("subject id", subject));
      }
      if (run != null) {
        return "/runs/" + ServiceClient.segment(Names.id("run id", run));
      }
      if (!all) {
        throw new InputException("Give one of --sample, --subject, --run and --all.");
      }
      return "";
    }
  }

  @Spec CommandSpec spec;

  @ArgGroup(multiplicity = "1")
  Target target;

  @Option(
      names = "--purge",
      description = "Also remove them from Kafka's topics, and wait for that.")
  boolean purge;

  @Mixin PurgeOptions purgeOptions;
  @Mixin Confirmation confirmation;
  @Mixin ClientOptions service;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (service.cohort == null) {
      throw new InputException("Name the cohort with --cohort. Nothing was deleted.");
    }
    if (!purge && !purgeOptions.withoutGroups.isEmpty()) {
      throw new InputException("--without-group is for a purge. Add --purge, or leave it out.");
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    ServiceClient client = service.client();
    String query = "?purge=" + purge + purgeOptions.query();
    Fields preview = client.delete(target.path() + "?dryRun=true");
    show(preview, client, err);
    confirmation.require("It cannot be undone. Go on?", err);
    // Whoever was asked has agreed to what was shown, and to no more.
    if (!confirmation.yes && !preview.text("expect").isEmpty()) {
      query += "&expect=" + preview.text("expect");
    }

    Fields answer = client.delete(target.path() + query);
    if (answer.flag("done")) {
      out.println("Deleted " + answer.text("what") + ".");
    } else {
      err.println("The deletion is stored, and takes a while. It goes on if you stop this.");
      out.println(PurgeOptions.await(client, answer.text("id"), false, err).text("detail"));
    }
    out.flush();
    if (!target.all) {
      err.println(
          "A refit follows if they were trained on. If drift's baseline rests on them, run 'models baseline' after it.");
    }
    if (purge) {
      PurgeOptions.awaitPurge(client, answer.text("id"), out, err);
    }
    return 0;
  }

  private void show(Fields preview, ServiceClient client, PrintWriter err) {
    err.printf(
        "From cohort %s this deletes %s.%n", Names.quote(client.cohort()), preview.text("what"));
    preview.texts("sampleIds").stream().limit(IDS_SHOWN).forEach(id -> err.println("  " + id));
    if (preview.whole("samples") > IDS_SHOWN) {
      err.printf("  and %d more%n", preview.whole("samples") - IDS_SHOWN);
    }
    Stream.of(preview.text("unreadNote"), purge ? preview.text("purgeCost") : "")
        .filter(note -> !note.isEmpty())
        .forEach(err::println);
  }
}
