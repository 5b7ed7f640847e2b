package org.taxamix.app.service.http;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.index.DriftView;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.index.SubjectPath;
import org.taxamix.app.service.index.Views;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.settings.CohortSettings;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Assignment;
import org.taxamix.core.model.Status;
import org.taxamix.io.sample.Names;
import org.taxamix.serde.RecordCodec;

/** Routes that read cohorts, assignments and drift. */
final class ResultRoutes {
  private ResultRoutes() {}

  static void cohorts(Exchange exchange) {
    Index index = exchange.index();
    exchange.answer(
        200,
        Json.object(
            "cohorts",
            index.statuses().stream().map(status -> Views.status(index, status)).toList(),
            "warnings",
            exchange.backend().vitals().warnings(),
            "revision",
            index.revision(),
            "readOnly",
            Access.isReadOnly(exchange.context()),
            "leastOnRequest",
            CohortSettings.LEAST_ON_REQUEST,
            "minSamples",
            exchange.backend().settings().number(Setting.REFIT_MIN_SAMPLES)));
  }

  static void cohort(Exchange exchange) {
    exchange.answer(200, Views.fullStatus(exchange.index(), exchange.status()));
  }

  static void assignments(Exchange exchange) {
    String cohort = exchange.status().cohort();
    Optional<Status> status = exchange.query("status", text -> Values.oneOf(text, Status.class));
    Optional<String> cluster = exchange.query("cluster");
    Optional<String> run = exchange.query("run");
    Optional<String> search = exchange.query("q").map(text -> text.toLowerCase(Locale.ROOT));
    Predicate<Assignment> filter =
        assignment ->
            status.map(wanted -> wanted.toString().equals(assignment.getStatus())).orElse(true)
                && cluster.map(assignment.getCluster()::equals).orElse(true)
                && run.map(wanted -> wanted.equals(assignment.getRunId())).orElse(true)
                && search.map(text -> mentions(assignment, text)).orElse(true);
    Optional<CurrentView> view = exchange.currentView();
    Function<Assignment, Optional<Assignment>> choose =
        first -> Optional.of(view.isEmpty() ? first : view.get().published(first)).filter(filter);
    boolean newestFirst =
        exchange
            .query("order", text -> Values.oneOf(text, "newest", "oldest"))
            .orElse("newest")
            .equals("newest");
    Index.Page page =
        exchange
            .index()
            .assignments(
                cohort,
                exchange.query("cursor").orElse(null),
                newestFirst,
                exchange.limit(100, 5000),
                choose);
    long[] total = {0};
    if (Stream.of(status, cluster, run, search).allMatch(Optional::isEmpty)) {
      total[0] = exchange.index().assignmentCount(cohort);
    } else if (page.next() == null && exchange.query("cursor").isEmpty()) {
      total[0] = page.assignments().size();
    } else {
      exchange
          .index()
          .forEachAssignment(cohort, first -> total[0] += choose.apply(first).isPresent() ? 1 : 0);
    }
    exchange.answer(
        200,
        Json.object(
            "total",
            total[0],
            "next",
            page.next(),
            "assignments",
            view
                .map(current -> current.exact(page.assignments()))
                .orElse(page.assignments())
                .stream()
                .map(RecordCodec::toDocument)
                .toList()));
  }

  private static boolean mentions(Assignment assignment, String text) {
    return Stream.concat(
            Stream.of(assignment.getSampleId(), assignment.getSubjectId(), assignment.getRunId()),
            assignment.getMetadata().values().stream())
        .anyMatch(id -> id != null && id.toLowerCase(Locale.ROOT).contains(text));
  }

  static void assignment(Exchange exchange) {
    String id = Names.id("sample id", exchange.context().pathParam("sampleId"));
    Assignment first =
        exchange
            .index()
            .assignment(exchange.cohort(), id)
            .orElseThrow(() -> noAssignment(exchange, id));
    Optional<CurrentView> view = exchange.currentView();
    Map<String, @Nullable Object> document =
        RecordCodec.toDocument(view.map(now -> current(now, first)).orElse(first));
    view.ifPresent(now -> document.putAll(RunRoutes.check(exchange.index(), now.status(), id)));
    exchange.answer(200, document);
  }

  private static Problem noAssignment(Exchange exchange, String id) {
    boolean deleted =
        exchange
            .index()
            .kept()
            .summary(exchange.cohort(), id)
            .filter(KeptSample::isDeleted)
            .isPresent();
    return new Problem(
        404,
        "Sample "
            + Names.quote(id)
            + (deleted
                ? " has been deleted, and has no assignment in this cohort."
                : " has no assignment in this cohort. It may have been deleted, or still wait for a first model."));
  }

  private static Assignment current(CurrentView view, Assignment first) {
    Assignment published = view.published(first);
    return Stream.ofNullable(published.getSubjectId())
        .flatMap(subject -> view.path(subject).visits().stream())
        .filter(visit -> visit.getSampleId().equals(first.getSampleId()))
        .findFirst()
        .orElseGet(() -> view.exact(List.of(published)).get(0));
  }

  static void subject(Exchange exchange) {
    String id = Names.id("subject id", exchange.context().pathParam("subjectId"));
    SubjectPath path =
        exchange
            .currentView()
            .map(view -> view.path(id))
            .orElseGet(() -> exchange.index().path(exchange.cohort(), id));
    if (path.visits().isEmpty()) {
      throw new Problem(404, "Subject " + Names.quote(id) + " has no assignments in this cohort.");
    }
    exchange.answer(
        200,
        Json.object(
            "subjectId",
            id,
            "path",
            path.visits().stream().map(RecordCodec::toDocument).toList(),
            "clock",
            path.clock(),
            "times",
            path.times().stream().map(time -> time.isNaN() ? null : time).toList()));
  }

  static void drift(Exchange exchange) {
    CohortStatus status = exchange.status();
    exchange.answer(
        200,
        Json.object(
            "status",
            status.driftStatus(),
            "baselineVersion",
            status.baselineVersion(),
            "reports",
            exchange
                .index()
                .reports(status.cohort(), exchange.before(), exchange.limit(100, 5000))
                .stream()
                .map(new DriftView(exchange.index(), status)::document)
                .toList()));
  }

  static void timeline(Exchange exchange) {
    String cohort = exchange.status().cohort();
    List<Assignment> first = recent(exchange);
    exchange.answer(
        200,
        Trends.timeline(
            inView(exchange, first),
            first,
            exchange.index().assignmentCount(cohort),
            exchange.index().reports(cohort, Long.MAX_VALUE, 2000),
            new DriftView(exchange.index(), exchange.status())));
  }

  static List<Assignment> inView(Exchange exchange, List<Assignment> first) {
    return exchange
        .currentView()
        .map(view -> first.stream().map(view::published).toList())
        .orElse(first);
  }

  static List<Assignment> recent(Exchange exchange) {
    List<Assignment> recent =
        new ArrayList<>(
            exchange
                .index()
                .assignments(exchange.status().cohort(), null, true, Trends.SPAN, Optional::of)
                .assignments());
    Collections.reverse(recent);
    return recent;
  }
}
