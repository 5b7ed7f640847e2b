package org.taxamix.io.internal.counts;

import java.util.List;
import java.util.function.Consumer;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.sample.Names;

/**
 * Notices a last row or column that is the sum of the others under a name that does not say so. It
 * stays in the table, because small tables add up by chance.
 */
public final class HiddenTotals {
  private HiddenTotals() {}

  public static void warn(ParsedTable parsed, Consumer<String> notes) {
    List<Feature> features = parsed.features();
    List<ParsedTable.Sample> samples = parsed.samples();
    if (features.size() < 3 || samples.size() < 3) {
      return;
    }
    ParsedTable.Sample lastSample = samples.get(samples.size() - 1);
    double[] overSamples = new double[features.size()];
    boolean featureIsSum = true;
    for (ParsedTable.Sample sample : samples) {
      double sign = sample.id.equals(lastSample.id) ? -1 : 1;
      double overFeatures = 0;
      for (int cell = 0; cell < sample.size; cell++) {
        int feature = sample.features[cell];
        overSamples[feature] += sign * sample.values[cell];
        overFeatures +=
            feature == overSamples.length - 1 ? -sample.values[cell] : sample.values[cell];
      }
      featureIsSum &= overFeatures == 0;
    }
    boolean sampleIsSum = true;
    for (double difference : overSamples) {
      sampleIsSum &= difference == 0;
    }
    if (lastSample.size > 0 && (featureIsSum || sampleIsSum)) {
      notes.accept(
          "warning: %s is the sum of the others; if it is a total, call it Total to have it left out"
              .formatted(
                  Names.quote(
                      sampleIsSum ? lastSample.id : features.get(features.size() - 1).name())));
    }
  }
}
