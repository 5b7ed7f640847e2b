package org.taxamix.bench.record;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.app.cli.client.ServiceClient;
import org.taxamix.core.data.InputException;

/** Reads a cohort's exports back into rows. */
final class Exports {
  private Exports() {}

  static List<Row> read(ServiceClient client, boolean replaced) throws IOException {
    // Retention may remove a sample between the two, so they are asked for until they match.
    while (true) {
      List<Map<String, String>> counts = table(client, "/export/counts?replaced=" + replaced);
      List<Map<String, String>> facts = table(client, "/export/metadata?replaced=" + replaced);
      if (ids(counts).equals(ids(facts))) {
        return IntStream.range(0, counts.size())
            .mapToObj(i -> row(counts.get(i), facts.get(i)))
            .toList();
      }
    }
  }

  private static List<String> ids(List<Map<String, String>> table) {
    return table.stream().map(row -> row.getOrDefault("sample_id", "")).toList();
  }

  private static Row row(Map<String, String> counts, Map<String, String> facts) {
    return new Row(
        counts.getOrDefault("sample_id", ""),
        Stream.of("t1", "t2", "t3", "t4")
            .map(taxon -> Long.valueOf(counts.getOrDefault(taxon, "0")))
            .toList(),
        facts.getOrDefault("subject_id", ""),
        facts.getOrDefault("run_id", ""),
        facts.getOrDefault("note", ""));
  }

  private static List<Map<String, String>> table(ServiceClient client, String path)
      throws IOException {
    StringWriter text = new StringWriter();
    try {
      client.copy(path, text);
    } catch (InputException noCohort) {
      return List.of();
    }
    List<String[]> lines = text.toString().lines().map(line -> line.split("\t", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }
}
