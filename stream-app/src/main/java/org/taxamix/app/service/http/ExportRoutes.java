package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.report.AssignmentTable;
import org.taxamix.app.report.OutputFormat;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.Snapshot;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.service.kafka.records.ScoredInBatches;
import org.taxamix.app.service.store.NameBudget;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.io.TsvWriter;

/** Routes that stream every kept sample as TSV, in order of submission and in constant memory. */
final class ExportRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(ExportRoutes.class);

  /** How many samples have an assignment from an earlier release, and no counts any more. */
  private static final String MISSING_HEADER = "Taxamix-Missing-Samples";

  private static final List<String> FACTS = List.of("subject_id", "run_id", "collected_at");

  private ExportRoutes() {}

  /** Scored as they go out, so that one version stands behind every row. */
  static void assignments(Exchange exchange) throws IOException, InterruptedException {
    OutputFormat format =
        exchange
            .query("format", text -> Values.oneOf(text, OutputFormat.class))
            .orElse(OutputFormat.TSV);
    boolean explain = exchange.query("explain", Values::flag).orElse(false);
    if (isOfReplaced(exchange)) {
      throw new InputException("Replaced samples have counts and metadata. Export one of those.");
    }
    Index index = exchange.wholeIndex();
    CohortStatus status = exchange.status();
    Scorer scorer = exchange.scorer(status);
    List<String> more =
        new ArrayList<>(
            List.of(AssignmentTable.CLUSTER_NAME, "first_cluster", "first_model_version", "role"));
    more.addAll(FACTS);
    stream(
        exchange,
        format == OutputFormat.MULTIQC ? "assignments_mqc" : "assignments",
        (samples, out) -> {
          AssignmentTable table =
              new AssignmentTable(
                  out,
                  format,
                  scorer.model().clusterIds(),
                  scorer.model().hasCentroids(),
                  more,
                  explain);
          ScoredInBatches batches =
              new ScoredInBatches(
                  scorer,
                  (sample, score) ->
                      score.ifPresentOrElse(
                          found ->
                              table.add(
                                  found,
                                  status.activeVersion(),
                                  furtherCells(
                                      index,
                                      sample,
                                      Assignments.clusterName(
                                          scorer.model(), status.clusterNames(), found.cluster())),
                                  explain ? RunRoutes.explain(sample, found, scorer) : null),
                          () ->
                              table.addUnscored(
                                  sample.getSampleId(),
                                  Samples.reads(sample),
                                  status.activeVersion(),
                                  furtherCells(index, sample, ""))));
          samples.forEach(batches::add);
          batches.finish();
          table.finish();
        });
  }

  private static List<String> furtherCells(Index index, Sample sample, String clusterName) {
    Optional<Assignment> first = index.assignment(sample.getCohort(), sample.getSampleId());
    return Stream.concat(
            Stream.of(
                clusterName,
                first.map(Assignment::getCluster).orElse(""),
                first.map(one -> Integer.toString(one.getModelVersion())).orElse(""),
                Role.in(sample.getMetadata()).toString()),
            facts(sample))
        .toList();
  }

  private static Stream<String> facts(Sample sample) {
    return Stream.of(
        Objects.toString(sample.getSubjectId(), ""),
        Objects.toString(sample.getRunId(), ""),
        Objects.toString(sample.getCollectedAt(), "").replace("T00:00:00Z", ""));
  }

  static void counts(Exchange exchange) throws IOException, InterruptedException {
    exchange.wholeIndex();
    stream(
        exchange,
        "counts",
        (samples, out) -> {
          List<String> taxa = columns(exchange, samples, sample -> sample.getCounts().keySet());
          TsvWriter table = new TsvWriter(out).text("sample_id");
          taxa.forEach(table::text);
          table.endRow();
          samples.forEach(
              sample -> {
                table.text(sample.getSampleId());
                Map<String, Long> counts = new HashMap<>(sample.getCounts());
                taxa.forEach(taxon -> table.number(counts.getOrDefault(taxon, 0L)));
                table.endRow();
              });
          table.flush();
        });
  }

  /** As a sample sheet that {@code --metadata} reads. */
  static void metadata(Exchange exchange) throws IOException, InterruptedException {
    exchange.wholeIndex();
    stream(
        exchange,
        "metadata",
        (samples, out) -> {
          List<String> keys = columns(exchange, samples, sample -> sample.getMetadata().keySet());
          TsvWriter table = new TsvWriter(out).text("sample_id");
          FACTS.forEach(table::text);
          keys.forEach(
              key ->
                  table.text(
                      key.equals("sample_id") || FACTS.contains(key) ? "metadata_" + key : key));
          table.endRow();
          samples.forEach(
              sample -> {
                table.text(sample.getSampleId());
                facts(sample).forEach(table::text);
                keys.forEach(key -> table.text(sample.getMetadata().getOrDefault(key, "")));
                table.endRow();
              });
          table.flush();
        });
  }

  private static List<String> columns(
      Exchange exchange, Snapshot<Sample> samples, Function<Sample, Set<String>> of) {
    NameBudget names = new NameBudget(exchange.backend().instance().heap().request());
    samples.forEach(
        sample -> {
          if (!names.add(of.apply(sample))) {
            throw new InputException(
                "The table has more columns than fit in memory. Give the service more heap, as in JAVA_OPTS=-Xmx4g.");
          }
        });
    return names.sorted();
  }

  private static boolean isOfReplaced(Exchange exchange) {
    return exchange.query("replaced", Values::flag).orElse(false);
  }

  private static void stream(
      Exchange exchange, String name, BiConsumer<Snapshot<Sample>, Writer> write)
      throws IOException {
    exchange.requireCohort();
    String cohort = exchange.cohort();
    boolean replaced = isOfReplaced(exchange);
    Index index = exchange.index();
    long missing = replaced ? 0 : index.assignmentCount(cohort) - index.kept().count(cohort);
    HttpServletResponse response = exchange.context().res();
    response.setContentType("text/tab-separated-values; charset=utf-8");
    response.setHeader("Content-Disposition", "attachment; filename=\"" + name + ".tsv\"");
    response.setHeader(MISSING_HEADER, Long.toString(Math.max(0, missing)));
    response.flushBuffer();
    try {
      Writer out = new OutputStreamWriter(response.getOutputStream(), UTF_8);
      if (replaced) {
        index.kept().readReplaced(cohort, samples -> write.accept(samples, out));
      } else {
        index.kept().read(cohort, samples -> write.accept(samples, out));
      }
    } catch (RuntimeException failure) {
      if (!(failure instanceof UncheckedIOException)) {
        LOG.warn("An export broke off: {}", failure.toString());
      }
      // Jetty's way to drop the connection, so that the client cannot take a part for the whole.
      response.sendError(-1);
    }
  }
}
