package org.taxamix.app.service.http;

import io.javalin.config.RoutesConfig;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.taxamix.app.report.WebFiles;

/** Serves the dashboard's files. Only those listed here, so no request chooses a path in a jar. */
final class Dashboard {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private static final List<String> OWN_FILES =
      List.of(
          "dashboard/api.js",
          "dashboard/assignments.js",
          "dashboard/command.js",
          "dashboard/clusters.js",
          "dashboard/dashboard.css",
          "dashboard/deletion.js",
          "dashboard/drift.js",
          "dashboard/driftState.js",
          "dashboard/favicon.svg",
          "dashboard/files.js",
          "dashboard/live.js",
          "dashboard/main.js",
          "dashboard/meaning.js",
          "dashboard/namings.js",
          "dashboard/overview.js",
          "dashboard/plan.js",
          "dashboard/question.js",
          "dashboard/receipt.js",
          "dashboard/record.js",
          "dashboard/region.js",
          "dashboard/route.js",
          "dashboard/runs.js",
          "dashboard/sample.js",
          "dashboard/timeline.js",
          "dashboard/transfer.js",
          "dashboard/upload.js",
          "dashboard/versions.js",
          "dashboard/welcome.js");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private Dashboard() {}

  static void register(RoutesConfig routes) {
    serve(routes, "/", "/web/dashboard/index.html");
    serve(routes, "/assets/echarts.js", WebFiles.ECHARTS);
    Stream.of(OWN_FILES, WebFiles.MODULES, List.of(WebFiles.STYLES))
        .flatMap(List::stream)
        .forEach(file -> serve(routes, "/assets/" + file, "/web/" + file));
  }

  private static void serve(RoutesConfig routes, String path, String resource) {
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
    routes.get(
        path,
        context -> {
          byte[] content = Resources.read(resource);
          // With a tag, Javalin answers 304 to a browser that has the file.
          context
              .header("Content-Security-Policy", POLICY)
              .header("Referrer-Policy", "no-referrer")
              .header("Cache-Control", "private, no-cache")
              .header("ETag", "\"" + content.length + "-" + Arrays.hashCode(content) + "\"")
              .contentType(type)
              .result(content);
        });
  }
}
