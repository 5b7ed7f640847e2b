package org.taxamix.bench.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.taxamix.app.json.ModelSource;
import org.taxamix.bench.Timed;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelReader;
import org.taxamix.core.internal.stats.Quantiles;

/** {@code taxamix fit} as a process: its median time, its highest peak of memory, and its model. */
record WholeFit(double seconds, double peakMegabytes, ModelContent model) {
  static WholeFit run(List<String> launcher, Path table, int runs, String... flags)
      throws IOException, InterruptedException {
    Path out = table.resolveSibling("fit");
    List<String> command = new ArrayList<>(launcher);
    command.addAll(List.of("fit", table.toString(), "--out", out.toString()));
    command.addAll(List.of(flags));
    double[] seconds = new double[runs];
    double peak = 0;
    for (int run = 0; run < runs; run++) {
      Timed timed = Timed.run(command);
      seconds[run] = timed.seconds();
      peak = Math.max(peak, timed.peakMegabytes());
    }
    return new WholeFit(Quantiles.median(seconds), peak, modelIn(out));
  }

  static ModelContent modelIn(Path results) {
    return ModelReader.read(ModelSource.read(results.resolve("model.json")).toDocument());
  }
}
