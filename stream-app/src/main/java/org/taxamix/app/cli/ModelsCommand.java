package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.Fields;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelJson;
import org.taxamix.app.json.ModelSource;
import org.taxamix.io.TsvWriter;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A cohort's model versions. */
@Command(
    name = "models",
    description = "List, export and control a cohort's model versions.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {"", "Example:", "  taxamix models list --cohort gut"})
final class ModelsCommand {
  private static final int PAGE = 1000;
  private static final byte[] NO_BODY = new byte[0];

  @Spec CommandSpec spec;

  @Command(
      name = "list",
      description = "Print every version.",
      footer = {"", "Example:", "  taxamix models list --cohort gut"})
  void list(@Mixin ClientOptions service) throws IOException {
    ServiceClient client = service.client();
    Fields history = client.get("/models?limit=" + PAGE);
    List<Fields> models = new ArrayList<>(history.list("models"));
    for (List<Fields> page = history.list("models"); page.size() == PAGE; models.addAll(0, page)) {
      page =
          client
              .get("/models?limit=" + PAGE + "&before=" + page.get(0).whole("version"))
              .list("models");
    }
    TsvWriter table = new TsvWriter(spec.commandLine().getOut());
    List.of(
            "version",
            "state",
            "created",
            "origin",
            "clusters",
            "covariance",
            "samples",
            "agreement",
            "changes")
        .forEach(table::text);
    table.endRow();
    for (Fields model : models) {
      boolean active = model.whole("version") == history.whole("activeVersion");
      table
          .number(model.whole("version"))
          .text(!active ? "" : history.flag("pinned") ? "pinned" : "active")
          .text(model.text("createdAt"))
          .text(model.text("origin"))
          .number(model.list("clusters").size())
          .text(model.text("family"))
          .number(model.whole("samples"))
          .decimals(model.text("agreement").isEmpty() ? Double.NaN : model.number("agreement"))
          .text(
              model.list("lineage").stream()
                  .filter(event -> !event.text("kind").equals("kept"))
                  .map(event -> event.text("kind") + " " + event.text("cluster"))
                  .collect(Collectors.joining(", ")))
          .endRow();
    }
    table.flush();
    if (!history.text("refitError").isEmpty()) {
      spec.commandLine()
          .getErr()
          .println("Warning: the last refit failed: " + history.text("refitError"));
    }
  }

  @Command(
      name = "export",
      description = "Print a version as model.json.",
      footer = {"", "Example:", "  taxamix models export --cohort gut --version 3 > model.json"})
  void export(
      @Mixin ClientOptions service,
      @Option(
              names = "--version",
              paramLabel = "N",
              description = "The version (default: the active one).")
          @Nullable Integer version)
      throws IOException {
    spec.commandLine()
        .getOut()
        .print(
            Json.pretty(
                service
                    .client()
                    .get("/models/" + (version == null ? "active" : version))
                    .values()));
  }

  @Command(
      name = "import",
      description = "Publish a model as a new version, and pin it.",
      footer = {"", "Example:", "  taxamix models import results/model.json --cohort gut"})
  void importModel(
      @Parameters(paramLabel = "FILE", description = Flags.MODEL) Path file,
      @Mixin ClientOptions service)
      throws IOException {
    command(service, "/models", ModelJson.text(ModelSource.read(file)).getBytes(UTF_8));
  }

  @Command(
      name = "pin",
      description = "Score with this version until unpin. Refits go on publishing.",
      footer = {"", "Example:", "  taxamix models pin 3 --cohort gut"})
  void pin(
      @Parameters(paramLabel = "VERSION", description = "The version.") int version,
      @Mixin ClientOptions service)
      throws IOException {
    command(service, "/models/" + version + "/pin", NO_BODY);
  }

  @Command(
      name = "unpin",
      description = "Score with the latest version again.",
      footer = {"", "Example:", "  taxamix models unpin --cohort gut"})
  void unpin(@Mixin ClientOptions service) throws IOException {
    command(service, "/unpin", NO_BODY);
  }

  @Command(
      name = "refit",
      description = "Start a refit now.",
      footer = {"", "Example:", "  taxamix models refit --cohort gut"})
  void refit(@Mixin ClientOptions service) throws IOException {
    command(service, "/refit", NO_BODY);
    spec.commandLine()
        .getOut()
        .println("The refit is queued; 'taxamix models list' shows its version when it ends.");
  }

  @Command(
      name = "baseline",
      description = "Accept the present as the new normal for drift.",
      footer = {"", "Example:", "  taxamix models baseline --cohort gut"})
  void baseline(@Mixin ClientOptions service) throws IOException {
    command(service, "/baseline", NO_BODY);
    spec.commandLine().getOut().println("Drift is now measured against the recent samples.");
  }

  @Command(
      name = "name",
      description =
          "Give a cluster of the active version a name, which follows its id through refits.",
      footer = {"", "Example:", "  taxamix models name 2 'Prevotella type' --cohort gut"})
  void name(
      @Parameters(index = "0", paramLabel = "CLUSTER", description = "Its id.") String cluster,
      @Parameters(
              index = "1",
              paramLabel = "NAME",
              description = "Its name; '' goes back to the one from its taxa.")
          String name,
      @Mixin ClientOptions service)
      throws IOException {
    command(
        service,
        "/clusters/" + ServiceClient.segment(Names.id("cluster id", cluster)) + "/name",
        Json.bytes(Map.of("name", name)));
    spec.commandLine()
        .getOut()
        .println(
            "Cluster "
                + cluster
                + (name.isBlank()
                    ? " has its own name again."
                    : " is now " + Names.quote(name) + "."));
  }

  private void command(ClientOptions service, String path, byte[] body) throws IOException {
    Fields answer = service.client().post(path, body);
    if (!answer.flag("done")) {
      throw new IOException(
          "The command is stored but has not been carried out yet. Check with 'taxamix models list' before sending it again.");
    }
    Fields cohort = answer.object("cohort");
    if (cohort.whole("activeVersion") > 0) {
      spec.commandLine()
          .getOut()
          .println(
              "Version "
                  + cohort.whole("activeVersion")
                  + " is active"
                  + (cohort.flag("pinned") ? " and pinned." : "."));
    }
  }
}
