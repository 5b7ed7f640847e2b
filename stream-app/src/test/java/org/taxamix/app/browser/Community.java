package org.taxamix.app.browser;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.taxamix.app.json.Json;

/** Samples of well separated community types; type {@code t} is dominated by taxon {@code t}. */
final class Community {
  static final List<String> PLAIN = List.of("Bacteroides", "Prevotella", "Escherichia", "Blautia");

  /** Markup, quotes, ECharts' own syntax and a spreadsheet formula. */
  static final List<String> HOSTILE =
      List.of("</script><script>x()</script>", "<b>\"q\" & 'r' {b}", "=1+1", "Blautia");

  private final List<String> taxa;
  private final String prefix;
  private final Random random = new Random(1);
  private int made;

  /** Sample ids are the prefix and a number from 1. */
  Community(List<String> taxa, String prefix) {
    this.taxa = taxa;
    this.prefix = prefix;
  }

  /** The next samples as JSON, taking the types in turn. */
  String next(int count, int... types) {
    List<Object> samples = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Map<String, Long> counts = new LinkedHashMap<>();
      for (int t = 0; t < taxa.size(); t++) {
        double level = t == types[i % types.length] ? 6000 : 300;
        counts.put(taxa.get(t), Math.round(level * Math.exp(0.3 * random.nextGaussian())));
      }
      samples.add(
          Map.of(
              "sampleId", prefix + ++made,
              "subjectId", prefix + "subject-" + i % 20,
              "runId", prefix + "run",
              "metadata",
                  Map.of("day", Integer.toString(made), "kind", taxa.get(types[i % types.length])),
              "counts", counts));
    }
    return Json.text(samples);
  }
}
