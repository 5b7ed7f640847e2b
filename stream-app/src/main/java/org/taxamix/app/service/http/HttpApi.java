package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.errors.RetriableException;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.kafka.InputProducer;
import org.taxamix.app.service.kafka.records.Commands;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.InputException;

/** The HTTP server, and the code that answers each {@link Operation}. */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);

  /** Requests beyond this are refused at once, which leaves threads for health checks. */
  private static final int CONCURRENT_REQUESTS = 64;

  private interface Route {
    void handle(Exchange exchange) throws Exception;
  }

  private final Backend backend;
  private final Semaphore requests = new Semaphore(CONCURRENT_REQUESTS);
  private final UploadSlots slots;
  private final UploadRoutes uploads;
  private final ScoreRoutes scores;
  private final Javalin server;
  private volatile boolean open = true;

  public HttpApi(Backend backend) {
    this.backend = backend;
    slots = new UploadSlots(backend.settings().number(Setting.LIMIT_UPLOADS));
    uploads = new UploadRoutes(backend, slots);
    scores = new ScoreRoutes(slots);
    server =
        Javalin.create(this::configure)
            .start(
                backend.settings().text(Setting.HTTP_HOST),
                backend.settings().number(Setting.HTTP_PORT));
  }

  public int port() {
    return server.port();
  }

  /** Every route, as {@code METHOD /path}. */
  public List<String> routes() {
    return server.unsafe.internalRouter.allHttpHandlers().stream()
        .map(entry -> entry.endpoint)
        .filter(endpoint -> endpoint.method.isHttpMethod())
        .map(endpoint -> endpoint.method.name() + " " + endpoint.path)
        .toList();
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.http.prefer405over404 = true;
    config.jetty.threadPool =
        new QueuedThreadPool(
            CONCURRENT_REQUESTS + backend.settings().number(Setting.LIMIT_SUBSCRIBERS) + 32, 4);
    // Ids may hold any character. No path here names a file, so encoded slashes and dots are
    // harmless.
    config.jetty.modifyHttpConfiguration(http -> http.setUriCompliance(UriCompliance.UNSAFE));
    Access access =
        new Access(
            backend.settings().optional(Setting.HTTP_TOKEN),
            backend.settings().optional(Setting.HTTP_READ_TOKEN));
    config.routes.before(
        context -> {
          context
              .header("X-Content-Type-Options", "nosniff")
              .header("Cache-Control", "no-store")
              .header("Cross-Origin-Resource-Policy", "same-origin");
          access.check(context);
        });
    Operation.all()
        .forEach(one -> config.routes.addHttpHandler(one.method(), one.path(), handler(one.id())));
    Dashboard.register(config.routes);
    config.routes.exception(
        HttpResponseException.class, (failure, context) -> problem(failure).send(context));
    config.routes.exception(Exception.class, (failure, context) -> problem(failure).send(context));
  }

  /** Health, metrics and event streams do not count among the concurrent requests. */
  private Handler handler(String operation) {
    return switch (operation) {
      case "live" -> context -> health(context, backend.vitals().deadly());
      case "ready" -> context -> health(context, unready(context));
      case "metrics" ->
          context ->
              context
                  .contentType("text/plain; version=0.0.4; charset=utf-8")
                  .result(backend.scrape().get().getBytes(UTF_8));
      case "openapi" ->
          context ->
              context.contentType("application/json").result(Resources.read(Operation.DOCUMENT));
      case "streamEvents" ->
          context -> EventRoute.stream(new Exchange(context, backend), () -> open);
      default -> limited(route(operation));
    };
  }

  private Route route(String operation) {
    return switch (operation) {
      case "listCohorts" -> ResultRoutes::cohorts;
      case "getCohort" -> ResultRoutes::cohort;
      case "submitSamples" -> uploads::submit;
      case "previewSamples" -> uploads::preview;
      case "identifyFiles" -> uploads::identify;
      case "findKnownIds" -> uploads::known;
      case "scoreSamples" -> scores::score;
      case "lookUpAssignments" -> scores::lookUp;
      case "listAssignments" -> ResultRoutes::assignments;
      case "getAssignment" -> ResultRoutes::assignment;
      case "getSubject" -> ResultRoutes::subject;
      case "listRuns" -> RunRoutes::list;
      case "getRunReport" -> RunRoutes::report;
      case "getTimeline" -> ResultRoutes::timeline;
      case "listDriftReports" -> ResultRoutes::drift;
      case "listModels" -> ModelRoutes::list;
      case "getActiveModel" -> ModelRoutes::active;
      case "getModel" -> ModelRoutes::document;
      case "getOverview" -> ModelRoutes::overview;
      case "importModel" -> exchange -> ModelRoutes.importModel(exchange, slots);
      case "pinModel" -> ModelRoutes::pin;
      case "unpinModel" -> exchange -> ModelRoutes.order(exchange, Commands.UNPIN);
      case "refit" -> exchange -> ModelRoutes.order(exchange, Commands.REFIT);
      case "resetBaseline" -> exchange -> ModelRoutes.order(exchange, Commands.BASELINE);
      case "nameCluster" -> ModelRoutes::name;
      case "exportAssignments" -> ExportRoutes::assignments;
      case "exportCounts" -> ExportRoutes::counts;
      case "exportMetadata" -> ExportRoutes::metadata;
      case "listAssociations" -> MeaningRoutes::associations;
      case "listTransitions" -> MeaningRoutes::transitions;
      case "listHistory" -> LogRoutes::history;
      case "listRejected" -> LogRoutes::rejected;
      case "deleteSample" -> DeleteRoutes::sample;
      case "deleteSubject" -> DeleteRoutes::subject;
      case "deleteRun" -> DeleteRoutes::run;
      case "deleteCohort" -> DeleteRoutes::cohort;
      case "purge" -> DeleteRoutes::purge;
      default -> throw new IllegalStateException("No code answers the operation " + operation);
    };
  }

  private Handler limited(Route route) {
    return context -> {
      if (!requests.tryAcquire()) {
        throw new Problem(503, "Too many requests are under way. Try again shortly.");
      }
      try {
        route.handle(new Exchange(context, backend));
      } finally {
        requests.release();
      }
    };
  }

  private Optional<String> unready(Context context) {
    boolean standbys = new Exchange(context, backend).query("standbys", Values::flag).orElse(false);
    return backend
        .vitals()
        .unready()
        .or(() -> standbys ? backend.vitals().standbysBehind() : Optional.empty());
  }

  private void health(Context context, Optional<String> trouble) {
    trouble.ifPresentOrElse(
        reason -> new Problem(503, reason).send(context),
        () ->
            context
                .contentType("application/json")
                .result(Json.bytes(Json.object("status", "up", "warnings", warnings()))));
  }

  /** Health needs no token, so with one set it says only that there is something to read. */
  private @Nullable List<String> warnings() {
    List<String> warnings = backend.vitals().warnings();
    if (warnings.isEmpty()) {
      return null;
    }
    return backend.settings().optional(Setting.HTTP_TOKEN).isEmpty()
        ? warnings
        : List.of("There are warnings for the operator. See /api/v1/cohorts.");
  }

  private Problem problem(Exception failure) {
    String detail = String.valueOf(failure.getMessage());
    Problem problem;
    if (failure instanceof Problem own) {
      problem = own;
    } else if (failure instanceof InputException) {
      problem = new Problem(400, detail);
    } else if (failure instanceof HttpResponseException routing) {
      problem = new Problem(routing.getStatus(), detail + ". The routes are in /openapi.json.");
    } else if (failure instanceof InputProducer.NotStored
        || failure instanceof RetriableException
        || !open) {
      problem = new Problem(503, open ? detail : "This instance is shutting down.");
    } else if (failure instanceof IOException) {
      problem = new Problem(400, "The request's body could not be read to its end.");
    } else {
      LOG.error("A request failed", failure);
      problem = new Problem(500, "The request failed; the service's log has the cause.");
    }
    if (problem.isOverload()) {
      backend.metrics().requestRefused();
    }
    return problem;
  }

  @Override
  public void close() {
    open = false;
    server.stop();
  }
}
