package org.taxamix.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.taxamix.app.json.Json.object;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taxamix.app.json.Json;
import org.taxamix.core.FitResult;
import org.taxamix.core.Model;
import org.taxamix.core.Overview;
import org.taxamix.core.model.Score;

/** Writes {@code report.html}: a fit's numbers and the dashboard's chart code in one file. */
final class HtmlReport {
  private HtmlReport() {}

  static void write(FitFiles results, OutputStream out) throws IOException {
    write("report", data(results), results.methods(), out);
  }

  /** {@code page} names a template and its script, under {@code /web/report}. */
  static void write(String page, Map<String, Object> data, String methods, OutputStream out)
      throws IOException {
    for (String line : lines("report/" + page + ".html")) {
      switch (line.strip()) {
        case "@styles" -> copy("/web/" + WebFiles.STYLES, out);
        case "@echarts" -> copy(WebFiles.ECHARTS, out);
        case "@methods" -> print(methods.replace("&", "&amp;").replace("<", "&lt;"), out);
        // Without a '<', no name can end the script element.
        case "@data" -> print(Json.text(data).replace("<", "\\u003c"), out);
        case "@modules" -> {
          for (String module : WebFiles.MODULES) {
            inline(module, out);
          }
          inline("report/" + page + ".js", out);
        }
        default -> print(line, out);
      }
    }
  }

  private static Map<String, Object> data(FitFiles results) {
    Model model = results.fit().model();
    Map<String, Integer> statuses = new TreeMap<>();
    Map<String, Integer> sizes = new TreeMap<>();
    for (Score score : results.scores()) {
      sizes.merge(score.cluster(), 1, Integer::sum);
      String status = score.status().toString();
      statuses.put(status, statuses.getOrDefault(status, 0) + 1);
    }
    List<Object> differential = new ArrayList<>();
    for (FitResult.TaxonEffect finding : results.fit().differential()) {
      differential.add(List.of(finding.taxon(), finding.adjustedP(), finding.effect()));
    }
    return object(
        "summary", results.summary(),
        "model",
            FitFiles.pick(
                model.toDocument(), List.of("taxa", "supervised", "selection", "provenance")),
        "overview", Overview.of(model, results.table(), 1),
        "skipped", results.associations().skipped(),
        "transitions", results.transitions(),
        "statuses", statuses,
        "sizes", sizes,
        "differential", differential);
  }

  private static void inline(String module, OutputStream out) throws IOException {
    for (String line : lines(module)) {
      if (!line.startsWith("import ")) {
        print(line, out);
      }
    }
  }

  private static List<String> lines(String file) throws IOException {
    try (InputStream content = WebFiles.open("/web/" + file)) {
      return List.of(new String(content.readAllBytes(), UTF_8).split("\n", -1));
    }
  }

  private static void copy(String path, OutputStream out) throws IOException {
    try (InputStream content = WebFiles.open(path)) {
      content.transferTo(out);
    }
  }

  private static void print(String line, OutputStream out) throws IOException {
    out.write(line.getBytes(UTF_8));
    out.write('\n');
  }
}
