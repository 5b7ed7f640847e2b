package org.taxamix.app;

import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.taxamix.app.json.ModelJson;
import org.taxamix.avro.Sample;
import org.taxamix.core.Fitter;
import org.taxamix.core.Simulator;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;
import org.taxamix.io.TableWriter;

/** Samples from the paper's first study, in the forms that the service takes. */
public final class Simulated {
  /** Counts at the centre of the study's first and second cluster. */
  public static final Map<String, Long> FIRST =
      Map.of("t1", 7400L, "t2", 370L, "t3", 135L, "t4", 50L);

  public static final Map<String, Long> SECOND =
      Map.of("t1", 650L, "t2", 4800L, "t3", 1800L, "t4", 240L);

  private Simulated() {}

  /** Samples named prefix1, prefix2, ..., of which this share is from the first cluster. */
  public static CountTable table(String prefix, int count, double firstShare) {
    return Simulator.ofStudy(1)
        .withWeights(firstShare, 1 - firstShare)
        .draw(count, prefix, prefix.hashCode())
        .table();
  }

  public static List<Sample> samples(String cohort, String prefix, int count, double firstShare) {
    CountTable table = table(prefix, count, firstShare);
    return IntStream.range(0, count)
        .mapToObj(i -> sample(cohort, table.sampleId(i), table.counts(i)))
        .toList();
  }

  public static Sample sample(String cohort, String id, Map<String, Long> counts) {
    return new Sample(id, cohort, new HashMap<>(counts), null, null, null, Map.of());
  }

  public static String tsv(String prefix, int count, double firstShare) {
    StringWriter text = new StringWriter();
    TableWriter.write(table(prefix, count, firstShare), text);
    return text.toString();
  }

  /** The text of a model.json fitted to the study. */
  public static String model() {
    return ModelJson.text(
        new Fitter(FitOptions.builder().clusters(2, 2).family(Family.FULL).threads(1).build())
            .fit(table("training", 1000, 0.6)));
  }
}
