package org.taxamix.app.report;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.util.List;

/** The files in the jars that the report and the dashboard both draw with. */
public final class WebFiles {
  public static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  public static final String STYLES = "shared/page.css";

  /**
   * Under {@code /web}, each after those that it imports. The report joins them into one module, so
   * their top-level names must differ and each import must fit on a line.
   */
  public static final List<String> MODULES =
      List.of(
          "shared/dom.js",
          "shared/format.js",
          "shared/palette.js",
          "shared/table.js",
          "shared/chart.js",
          "shared/pca.js",
          "shared/abundance.js",
          "shared/selection.js",
          "shared/evidence.js",
          "shared/model.js",
          "shared/associations.js",
          "shared/transitions.js",
          "shared/run.js");

  private WebFiles() {}

  static InputStream open(String path) {
    return requireNonNull(WebFiles.class.getResourceAsStream(path), path);
  }
}
