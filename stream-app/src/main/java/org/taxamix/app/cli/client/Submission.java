package org.taxamix.app.cli.client;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.app.json.Json;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.app.settings.IfKnown;
import org.taxamix.app.settings.Values;
import org.taxamix.core.QualityControl;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Naming;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.io.Reading;
import org.taxamix.io.sample.Names;

/** Sends one cohort's samples in batches, and gathers their assignments. */
public final class Submission {
  private static final int ID_BATCH = 20_000;
  private static final int LOOKUP_BATCH = 2000;

  /**
   * A cohort that has been short of samples, or failing, for this long is not merely catching up.
   */
  private static final long STANDSTILL_MILLIS = 3000;

  /** An assignment and the version that made it. */
  public record Assigned(Score score, String clusterName, int modelVersion) {}

  private final ServiceClient client;
  private final Consumer<String> messages;
  private final Retries retries;
  private final Effects effects = new Effects();
  private final Map<String, Assigned> assigned = new HashMap<>();
  private final Deque<Fields> pending = new ArrayDeque<>();
  private UploadTerms terms;

  public Submission(
      ServiceClient client, UploadTerms terms, Duration timeout, Consumer<String> messages) {
    this.client = client;
    this.terms = terms;
    this.messages = messages;
    retries = new Retries(timeout, messages);
  }

  public Optional<Assigned> assignment(String sampleId) {
    return Optional.ofNullable(assigned.get(effects.storedAs(sampleId)));
  }

  /** The lines of {@link Model#notesOn} for the samples that have an assignment. */
  public List<String> notes(CountTable sent) {
    int version =
        assigned.values().stream()
            .filter(
                row ->
                    row.score().naming() == Naming.TRANSLATED
                        || row.score().status() == Status.UNMATCHED
                        || row.score().offTargetShare() > 0)
            .mapToInt(Assigned::modelVersion)
            .max()
            .orElse(0);
    return version == 0
        ? List.of()
        : client
            .model(Integer.toString(version))
            .map(model -> model.notesOn(sent.filter(i -> assignment(sent.sampleId(i)).isPresent())))
            .orElse(List.of());
  }

  /** By stored id, each under the version that assigned it, if the cohort still has that. */
  public Map<String, Diagnosis> diagnoses(CountTable sent) {
    Map<String, Diagnosis> diagnoses = new HashMap<>();
    for (int version :
        assigned.values().stream().mapToInt(Assigned::modelVersion).distinct().toArray()) {
      CountTable own =
          sent.filter(
              i ->
                  assignment(sent.sampleId(i))
                      .filter(row -> row.modelVersion() == version)
                      .isPresent());
      List<Score> scores =
          IntStream.range(0, own.size())
              .mapToObj(i -> assignment(own.sampleId(i)).orElseThrow().score())
              .toList();
      client
          .model(Integer.toString(version))
          .ifPresent(
              model ->
                  new QualityControl(model)
                      .explain(own, scores)
                      .forEach(one -> diagnoses.put(one.sampleId(), one)));
    }
    return diagnoses;
  }

  /**
   * Waits for the report of each run of these rows.
   *
   * @throws IOException if one does not come, since the run must then not be taken for good
   */
  public List<Map<?, ?>> runReports(Reading reading, List<Integer> rows) throws IOException {
    if (!pending.isEmpty()) {
      throw new IOException(
          "The samples are stored, but without a model their run cannot be checked.");
    }
    Map<String, Boolean> scored = new LinkedHashMap<>();
    for (int row : rows) {
      String run = reading.facts().get(row).runId();
      scored.merge(
          run != null ? run : terms.run(),
          assignment(reading.table().sampleId(row)).isPresent(),
          Boolean::logicalOr);
    }
    List<Map<?, ?>> reports = new ArrayList<>();
    for (Map.Entry<String, Boolean> run : scored.entrySet()) {
      reports.add(runReport(run.getKey(), run.getValue()).values());
    }
    return reports;
  }

  private Fields runReport(String run, boolean anyScored) throws IOException {
    if (!anyScored) {
      return new Fields(
          Map.of(
              "runId",
              run,
              "verdict",
              "fail",
              "reasons",
              List.of("None of its samples could be scored.")));
    }
    while (!retries.isOver()) {
      try {
        Fields report =
            retries.patiently(() -> client.get("/runs/" + ServiceClient.segment(run) + "?wait=2s"));
        if (report.flag("current")) {
          return report;
        }
      } catch (InputException notYet) {
        if (ServiceClient.lacksRoute(notYet)) {
          throw new IOException(
              "The samples are stored, but this service is too old to check runs.", notYet);
        }
      }
    }
    throw new IOException(
        "Run "
            + Names.quote(run)
            + " had no report within the timeout. Its samples are stored; ask with taxamix qc.");
  }

  /**
   * Says what sending these rows would do to known samples, and stores nothing.
   *
   * @throws InputException if the service would refuse any part of them
   */
  public Effects preview(Reading reading, List<Integer> rows) throws IOException {
    Set<String> known = new HashSet<>();
    for (int from = 0; from < rows.size(); from += ID_BATCH) {
      byte[] ids =
          Json.bytes(
              rows.stream().skip(from).limit(ID_BATCH).map(reading.table()::sampleId).toList());
      String path = "/known?wait=" + (from == 0 ? "2s" : "0") + terms.query();
      try {
        known.addAll(retries.patiently(() -> client.post(path, ids)).texts("sampleIds"));
      } catch (InputException older) {
        if (!ServiceClient.lacksRoute(older)) {
          throw older;
        }
        if (!terms.equals(UploadTerms.NONE)) {
          throw new InputException(
              "This service is too old for --run and --if-known. Upgrade it. Nothing was stored.",
              older);
        }
        return new Effects();
      }
    }

    List<Integer> doubtful =
        rows.stream().filter(row -> known.contains(reading.table().sampleId(row))).toList();
    Effects foreseen = new Effects();
    previews(reading, doubtful).forEach(foreseen::add);
    Optional<String> refusal = foreseen.refusal();
    // One batch may lack the cohort's taxa though the table has them.
    if (refusal.isPresent()
        && (terms.ifKnown() != null
            || previews(reading, rows).stream().noneMatch(answer -> answer.flag("sharesTaxa")))) {
      throw new InputException(refusal.get());
    }
    terms =
        new UploadTerms(terms.run(), Objects.requireNonNullElse(terms.ifKnown(), IfKnown.REPLACE));
    return foreseen;
  }

  private List<Fields> previews(Reading reading, List<Integer> rows) throws IOException {
    List<Fields> answers = new ArrayList<>();
    for (Batches batches = new Batches(reading, rows); batches.hasNext(); ) {
      byte[] body = batches.next();
      answers.add(
          retries.patiently(
              () -> client.post("/preview?wait=0&format=json" + terms.query(), body)));
    }
    return answers;
  }

  /** Returns once Kafka has every one of these rows that can be scored. */
  public void send(Reading reading, List<Integer> rows) throws IOException {
    String path = "/samples?wait=0&format=json&upload=" + UUID.randomUUID() + terms.query();
    for (Batches batches = new Batches(reading, rows); batches.hasNext(); ) {
      boolean first = batches.done() == 0;
      byte[] body = batches.next();
      Fields answer = retries.patiently(() -> client.post(path, body));
      answer.list("rejected").forEach(sample -> messages.accept(sample.text("reason")));
      if (answer.flag("createdCohort") && first) {
        announceCohort(answer.text("similarCohort"));
      }
      effects.add(answer);
      take(answer);
      retries.progress("Sent " + batches.done() + " of " + rows.size() + " samples");
    }
    effects.summary(client.cohort()).forEach(messages);
  }

  /** Updates the facts of known samples from a sheet, and says which rows are about none. */
  public void sendSheet(String name, byte[] sheet, List<String> columns) throws IOException {
    Fields answer =
        retries.patiently(
            () ->
                client.postPart(
                    "/samples?name=" + ServiceClient.segment(name) + terms.query(columns),
                    "metadata",
                    sheet));
    answer.texts("notes").forEach(messages);
    messages.accept(
        "Sent the sheet to cohort %s: %d updated, %d unchanged."
            .formatted(
                Names.quote(client.cohort()), answer.whole("updated"), answer.whole("unchanged")));
    List<String> unknown = answer.texts("unknownIds");
    if (!unknown.isEmpty()) {
      messages.accept(
          "Warning: the cohort does not have %s of the sheet, and nothing was created for them:"
              .formatted(Effects.samples(unknown.size())));
      unknown.forEach(id -> messages.accept("  " + id));
    }
  }

  private void announceCohort(String similar) {
    messages.accept("Created cohort " + Names.quote(client.cohort()) + ".");
    if (!similar.isEmpty()) {
      messages.accept(
          "Warning: there is already a cohort "
              + Names.quote(similar)
              + ". If you meant that, remove the new one with 'taxamix delete --all'.");
    }
  }

  /**
   * Waits for the assignments. It returns early if the cohort is too small for a first model.
   *
   * @throws IOException at the timeout, or if the first model cannot be fitted
   */
  public void await() throws IOException {
    Fields last = new Fields(Map.of());
    long since = System.currentTimeMillis();
    boolean told = false;
    while (!pending.isEmpty()) {
      List<Map<?, ?>> asked =
          Stream.generate(pending::removeFirst)
              .limit(Math.min(LOOKUP_BATCH, pending.size()))
              .<Map<?, ?>>map(Fields::values)
              .toList();
      Fields answer = retries.patiently(() -> client.post("/lookup?wait=1s", Json.bytes(asked)));
      take(answer);
      if (answer.flag("waitingForModel")) {
        if (!told) {
          messages.accept(
              "The samples are stored, and wait for the first model of cohort "
                  + Names.quote(client.cohort())
                  + ".");
        }
        told = true;
        Fields status = status();
        since = status.equals(last) ? since : System.currentTimeMillis();
        last = status;
        if (System.currentTimeMillis() - since >= STANDSTILL_MILLIS && isStuck(status)) {
          return;
        }
      }
      if (!pending.isEmpty() && retries.isOver()) {
        throw new IOException(
            pending.size()
                + " samples had no assignment within the timeout. They are stored; send them again to fetch their assignments.");
      }
      retries.progress(
          "Have " + assigned.size() + " of " + effects.count("accepted") + " assignments");
    }
  }

  private Fields status() throws IOException {
    try {
      return retries.patiently(() -> client.get(""));
    } catch (InputException notYetKnown) {
      return new Fields(Map.of());
    }
  }

  private boolean isStuck(Fields status) throws IOException {
    if (!status.text("refitError").isEmpty() && !status.flag("refitting")) {
      throw new IOException(
          "The samples are stored, but the first model could not be fitted: "
              + status.text("refitError"));
    }
    boolean tooFew =
        status.whole("samplesNeeded") > 0 && status.whole("receivedSamples") >= pending.size();
    if (tooFew) {
      messages.accept(
          "The first model needs "
              + status.whole("samplesNeeded")
              + " more samples. These are scored when it appears; send them again then to print their assignments.");
      messages.accept(
          "Meanwhile, 'taxamix models import body-sites' or a table of centroids classifies them at once, and from "
              + CohortSettings.LEAST_ON_REQUEST
              + " samples 'taxamix models refit' looks for clear types of their own. Give either this --cohort.");
    }
    return tooFew;
  }

  private void take(Fields answer) {
    pending.addAll(answer.list("pending"));
    for (Fields row : answer.list("assignments")) {
      Fields given = row.object("probabilities");
      Map<String, Double> probabilities = new HashMap<>();
      given
          .values()
          .keySet()
          .forEach(id -> probabilities.put(id.toString(), given.number(id.toString())));
      assigned.put(
          row.text("sampleId"),
          new Assigned(
              new Score(
                  row.text("sampleId"),
                  row.text("cluster"),
                  row.number("probability"),
                  Values.oneOf(row.text("status"), Status.class),
                  row.number("typicality"),
                  row.number("logBound"),
                  row.whole("reads"),
                  row.number("matchedShare"),
                  probabilities,
                  row.text("naming").isEmpty()
                      ? Naming.SAME
                      : Values.oneOf(row.text("naming"), Naming.class),
                  row.values().get("offTargetShare") instanceof Number share
                      ? share.doubleValue()
                      : 0,
                  row.values().get("similarity") instanceof Number similarity
                      ? Optional.of(
                          new Score.NearestCentroid(similarity.doubleValue(), row.text("parent")))
                      : Optional.empty()),
              row.text("clusterName"),
              (int) row.whole("modelVersion")));
    }
  }
}
