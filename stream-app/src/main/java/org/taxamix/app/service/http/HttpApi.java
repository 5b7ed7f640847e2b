package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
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

/** The HTTP server and its table of routes. */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
  private static final String COHORT = "/api/v1/cohorts/{cohort}";

  /** Requests beyond this are refused at once, which leaves threads for health checks. */
  private static final int CONCURRENT_REQUESTS = 64;

  private interface Route {
    void handle(Exchange exchange) throws Exception;
  }

  private final Backend backend;
  private final Semaphore requests = new Semaphore(CONCURRENT_REQUESTS);
  private final Javalin server;
  private volatile boolean open = true;

  public HttpApi(Backend backend) {
    this.backend = backend;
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
    operations(config.routes);
    api(config.routes);
    labRecord(config.routes);
    Dashboard.register(config.routes);
    config.routes.exception(
        HttpResponseException.class, (failure, context) -> problem(failure).send(context));
    config.routes.exception(Exception.class, (failure, context) -> problem(failure).send(context));
  }

  private void operations(RoutesConfig routes) {
    routes.get("/health/live", context -> health(context, backend.vitals().deadly()));
    routes.get("/health/ready", context -> health(context, unready(context)));
    routes.get(
        "/metrics",
        context ->
            context
                .contentType("text/plain; version=0.0.4; charset=utf-8")
                .result(backend.scrape().get().getBytes(UTF_8)));
    routes.get(
        "/openapi.json",
        context -> context.contentType("application/json").result(Resources.read("/openapi.json")));
  }

  private void api(RoutesConfig routes) {
    UploadSlots slots = new UploadSlots(backend.settings().number(Setting.LIMIT_UPLOADS));
    UploadRoutes uploads = new UploadRoutes(backend, slots);
    ScoreRoutes scores = new ScoreRoutes(slots);
    add(routes, HandlerType.GET, "/api/v1/cohorts", ResultRoutes::cohorts);
    add(routes, HandlerType.GET, COHORT, ResultRoutes::cohort);
    add(routes, HandlerType.POST, COHORT + "/samples", uploads::submit);
    add(routes, HandlerType.POST, COHORT + "/preview", uploads::preview);
    add(routes, HandlerType.POST, COHORT + "/identify", uploads::identify);
    add(routes, HandlerType.POST, COHORT + "/known", uploads::known);
    add(routes, HandlerType.POST, COHORT + "/score", scores::score);
    add(routes, HandlerType.POST, COHORT + "/lookup", scores::lookUp);
    add(routes, HandlerType.GET, COHORT + "/assignments", ResultRoutes::assignments);
    add(routes, HandlerType.GET, COHORT + "/assignments/{sampleId}", ResultRoutes::assignment);
    add(routes, HandlerType.GET, COHORT + "/subjects/{subjectId}", ResultRoutes::subject);
    add(routes, HandlerType.GET, COHORT + "/runs", RunRoutes::list);
    add(routes, HandlerType.GET, COHORT + "/runs/{runId}", RunRoutes::report);
    add(routes, HandlerType.GET, COHORT + "/timeline", ResultRoutes::timeline);
    add(routes, HandlerType.GET, COHORT + "/drift", ResultRoutes::drift);
    add(routes, HandlerType.GET, COHORT + "/models", ModelRoutes::list);
    add(routes, HandlerType.GET, COHORT + "/models/active", ModelRoutes::active);
    add(routes, HandlerType.GET, COHORT + "/models/{version}", ModelRoutes::document);
    add(routes, HandlerType.GET, COHORT + "/models/{version}/overview", ModelRoutes::overview);
    add(
        routes,
        HandlerType.POST,
        COHORT + "/models",
        exchange -> ModelRoutes.importModel(exchange, slots));
    add(routes, HandlerType.POST, COHORT + "/models/{version}/pin", ModelRoutes::pin);
    add(
        routes,
        HandlerType.POST,
        COHORT + "/unpin",
        exchange -> ModelRoutes.order(exchange, Commands.UNPIN));
    add(
        routes,
        HandlerType.POST,
        COHORT + "/refit",
        exchange -> ModelRoutes.order(exchange, Commands.REFIT));
    add(
        routes,
        HandlerType.POST,
        COHORT + "/baseline",
        exchange -> ModelRoutes.order(exchange, Commands.BASELINE));
    routes.get(
        COHORT + "/events",
        context -> EventRoute.stream(new Exchange(context, backend), () -> open));
  }

  private void labRecord(RoutesConfig routes) {
    add(routes, HandlerType.GET, COHORT + "/export/assignments", ExportRoutes::assignments);
    add(routes, HandlerType.GET, COHORT + "/export/counts", ExportRoutes::counts);
    add(routes, HandlerType.GET, COHORT + "/export/metadata", ExportRoutes::metadata);
    add(routes, HandlerType.GET, COHORT + "/associations", MeaningRoutes::associations);
    add(routes, HandlerType.GET, COHORT + "/transitions", MeaningRoutes::transitions);
    add(routes, HandlerType.GET, COHORT + "/history", LogRoutes::history);
    add(routes, HandlerType.GET, COHORT + "/rejected", LogRoutes::rejected);
    add(routes, HandlerType.POST, COHORT + "/clusters/{cluster}/name", ModelRoutes::name);
    add(routes, HandlerType.DELETE, COHORT + "/samples/{sampleId}", DeleteRoutes::sample);
    add(routes, HandlerType.DELETE, COHORT + "/subjects/{subjectId}", DeleteRoutes::subject);
    add(routes, HandlerType.DELETE, COHORT + "/runs/{runId}", DeleteRoutes::run);
    add(routes, HandlerType.DELETE, COHORT, DeleteRoutes::cohort);
    add(routes, HandlerType.POST, COHORT + "/purge", DeleteRoutes::purge);
  }

  private void add(RoutesConfig routes, HandlerType method, String path, Route route) {
    routes.addHttpHandler(
        method,
        path,
        context -> {
          if (!requests.tryAcquire()) {
            throw new Problem(503, "Too many requests are under way. Try again shortly.");
          }
          try {
            route.handle(new Exchange(context, backend));
          } finally {
            requests.release();
          }
        });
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
