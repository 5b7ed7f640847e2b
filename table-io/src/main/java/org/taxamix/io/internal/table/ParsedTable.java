package org.taxamix.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.io.sample.Names;

/** One file's features, samples and non-zero values, before they are named and made counts. */
public final class ParsedTable {
  public static final int MAX_SAMPLES = 1_000_000;
  public static final int MAX_FEATURES = 2_000_000;

  /** Enough samples to show whatever a whole file would: shares, totals or nested rows. */
  public static final int BLOCK = 10_000;

  /** What a format says about its content. */
  public enum Trait {
    /** The values are shares, whatever they add up to. */
    PROPORTIONS,
    /** The values are reads, even if they are small fractions. */
    ESTIMATES,
    /** A taxon is called by its own name, and reads that have none at the rank are left out. */
    BARE_NAMES,
    /** Someone chose the taxa, so those without reads stay in the table. */
    CHOSEN_TAXA,
    /** A row includes the rows of its descendants, whatever the sums say. */
    CUMULATIVE,
    /** A row holds only the reads that were classified no further, whatever the sums say. */
    OWN_READS,
    /** A program wrote each sample by itself, so no taxon is a total, whatever the sums say. */
    NO_TOTALS,
    /** The rows are taxa of any rank. */
    MIXED_RANKS,
    /** The reader has applied the rank. */
    COLLAPSED
  }

  /** A sample's non-zero values. */
  public static final class Sample {
    public final String id;
    public SampleFacts facts = SampleFacts.NONE;
    public int[] features = new int[8];
    public double[] values = new double[8];
    public int size;

    private Sample(String id) {
      this.id = id;
    }

    public void add(int feature, double value) {
      if (value == 0) {
        return;
      }
      if (size == features.length) {
        features = Arrays.copyOf(features, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      features[size] = feature;
      values[size++] = value;
    }
  }

  /** The place of one value. */
  public record Cell(String sampleId, Feature feature) {}

  private final String description;
  private final List<Trait> traits;
  private final List<Feature> features = new ArrayList<>();
  private final List<Sample> samples = new ArrayList<>();
  private final Map<String, Sample> samplesById = new HashMap<>();
  private final Map<String, Integer> featuresByKey = new HashMap<>();

  /** {@code description} names the format and orientation for the user. */
  public ParsedTable(String description, Trait... traits) {
    this.description = description;
    this.traits = List.of(traits);
  }

  public String description() {
    return description;
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public List<Feature> features() {
    return features;
  }

  public List<Sample> samples() {
    return samples;
  }

  public int addFeature(Feature feature) {
    requireWithin(features.size() + 1L, MAX_FEATURES, "features");
    features.add(feature);
    return features.size() - 1;
  }

  /** The index of a feature that may have been mentioned before. */
  public int feature(Feature feature) {
    return featuresByKey.computeIfAbsent(key(feature), unseen -> addFeature(feature));
  }

  /** Whether both are one feature to {@link #feature}. */
  public static boolean areSame(Feature one, Feature other) {
    return key(one).equals(key(other));
  }

  private static String key(Feature feature) {
    return feature.taxid().isEmpty() ? feature.name() : feature.name() + "\t" + feature.taxid();
  }

  public Sample addSample(String id) {
    requireWithin(samples.size() + 1L, MAX_SAMPLES, "samples");
    Sample sample = new Sample(Names.id("sample id", id));
    if (samplesById.putIfAbsent(id, sample) != null) {
      throw new InputException(
          "The sample id %s is a duplicate. Give each sample its own id."
              .formatted(Names.quote(id)));
    }
    samples.add(sample);
    return sample;
  }

  /**
   * Hands the earliest samples on once there are plenty, and forgets them. For a reader that is
   * done with each sample before the next. A block's worth always stays, to be judged by itself.
   */
  public void offerBlock(@Nullable Consumer<ParsedTable> blocks) {
    if (blocks != null && samples.size() >= 2 * BLOCK) {
      ParsedTable block = new ParsedTable(description, traits.toArray(Trait[]::new));
      block.features.addAll(features);
      block.samples.addAll(samples.subList(0, BLOCK));
      samples.subList(0, BLOCK).clear();
      block.samples.forEach(sample -> samplesById.remove(sample.id));
      blocks.accept(block);
    }
  }

  /** A sample that may have been mentioned before. */
  public Sample sample(String id) {
    Sample sample = samplesById.get(id);
    return sample == null ? addSample(id) : sample;
  }

  /** The first cell that was given two values, if any was. */
  public @Nullable Cell repeatedCell() {
    int[] lastSeenIn = new int[features.size()];
    int stamp = 0;
    for (Sample sample : samples) {
      stamp++;
      for (int cell = 0; cell < sample.size; cell++) {
        int feature = sample.features[cell];
        if (lastSeenIn[feature] == stamp) {
          return new Cell(sample.id, features.get(feature));
        }
        lastSeenIn[feature] = stamp;
      }
    }
    return null;
  }

  public static void requireWithin(long number, int limit, String things) {
    if (number > limit) {
      throw new InputException(
          "There are more than %d %s, the limit. Split or filter the table."
              .formatted(limit, things));
    }
  }
}
