package org.taxamix.app.service.kafka.records;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.taxamix.avro.Sample;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.NumericalFailure;
import org.taxamix.core.model.Score;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;
import org.taxamix.io.sample.SampleRecord;

/** Builds, checks and identifies sample records. */
public final class Samples {
  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

  private Samples() {}

  /** The record for a sample; it goes to {@code cohort} unless it names its own. */
  public static Sample of(SampleRecord sample, String cohort) {
    SampleFacts facts = sample.facts();
    return new Sample(
        sample.sampleId(),
        Objects.requireNonNullElse(facts.cohort(), cohort),
        sample.counts(),
        facts.collectedAt(),
        facts.subjectId(),
        facts.runId(),
        facts.metadata());
  }

  /**
   * Returns the sample if it can be scored.
   *
   * @throws InputException with the reason and remedy if not
   */
  public static Sample checked(Sample sample) {
    Names.id("sample id", sample.getSampleId());
    Names.cohort(sample.getCohort());
    if (sample.getSubjectId() != null) {
      Names.id("subject id", sample.getSubjectId());
    }
    if (sample.getRunId() != null) {
      Names.id("run id", sample.getRunId());
    }
    if (sample.getCollectedAt() != null
        && (sample.getCollectedAt().isBefore(EARLIEST)
            || sample.getCollectedAt().isAfter(LATEST))) {
      throw refusal(
          sample,
          "has a collection date outside the years 1 to 9999. Give milliseconds since 1970.");
    }
    if (sample.getCounts().size() > SampleJson.MAX_TAXA
        || sample.getMetadata().size() > SampleJson.MAX_METADATA_ENTRIES) {
      throw refusal(
          sample,
          "has more than "
              + SampleJson.MAX_TAXA
              + " taxa or "
              + SampleJson.MAX_METADATA_ENTRIES
              + " metadata entries, the limits.");
    }
    long reads = sample.getCounts() instanceof Counts valid ? valid.reads() : checkedReads(sample);
    if (reads == 0) {
      throw refusal(sample, "has no reads, so it cannot be scored.");
    }
    return sample;
  }

  private static long checkedReads(Sample sample) {
    long reads = 0;
    for (Map.Entry<String, Long> count : sample.getCounts().entrySet()) {
      Names.taxon(count.getKey());
      if (count.getValue() < 0 || count.getValue() > CountTable.MAX_READS - reads) {
        throw refusal(
            sample,
            "has a negative count, or more than "
                + CountTable.MAX_READS
                + " reads, at "
                + Names.quote(count.getKey())
                + ". Give read counts.");
      }
      reads += count.getValue();
    }
    return reads;
  }

  private static InputException refusal(Sample sample, String problem) {
    return new InputException("Sample " + Names.quote(sample.getSampleId()) + " " + problem);
  }

  public static SampleFacts facts(Sample sample) {
    return new SampleFacts(
        sample.getCohort(),
        sample.getCollectedAt(),
        sample.getSubjectId(),
        sample.getRunId(),
        sample.getMetadata());
  }

  /** A known sample with the facts that a repeat of it gives. Those that it leaves out stay. */
  public static Sample updated(Sample known, Sample repeat) {
    Map<String, String> metadata = new HashMap<>(known.getMetadata());
    if (!Role.textIn(repeat.getMetadata()).isEmpty()) {
      // Or "Role" would stand beside "role", and either might count.
      metadata.keySet().removeIf("role"::equalsIgnoreCase);
    }
    metadata.putAll(repeat.getMetadata());
    return new Sample(
        known.getSampleId(),
        known.getCohort(),
        known.getCounts(),
        repeat.getCollectedAt() == null ? known.getCollectedAt() : repeat.getCollectedAt(),
        repeat.getSubjectId() == null ? known.getSubjectId() : repeat.getSubjectId(),
        repeat.getRunId() == null ? known.getRunId() : repeat.getRunId(),
        metadata);
  }

  public static long reads(Sample sample) {
    if (sample.getCounts() instanceof Counts known) {
      return known.reads();
    }
    long reads = 0;
    for (long count : sample.getCounts().values()) {
      reads += count;
    }
    return reads;
  }

  /**
   * Identifies the counts, whatever their order and explicit zeros. It is stored, so it must never
   * change.
   */
  public static long digest(Sample sample) {
    if (sample.getCounts() instanceof Counts known) {
      return known.digest();
    }
    long digest = 0;
    for (Map.Entry<String, Long> count : sample.getCounts().entrySet()) {
      digest += Taxon.digest(Taxon.hash(count.getKey()), count.getValue());
    }
    return digest;
  }

  public static String digestText(Sample sample) {
    return digestText(digest(sample));
  }

  public static String digestText(long digest) {
    return HexFormat.of().toHexDigits(digest);
  }

  /**
   * Scores samples on the calling thread. One on which the model breaks down has no score, and does
   * not cost the others theirs.
   */
  public static List<Optional<Score>> score(List<Sample> samples, Scorer scorer) {
    // A table takes an id once, so one that comes again starts the next table.
    List<Optional<Score>> scores = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (int i = 0; i < samples.size(); i++) {
      if (!ids.add(samples.get(i).getSampleId())) {
        scores.addAll(scoreDistinct(samples.subList(scores.size(), i), scorer));
        ids = new HashSet<>(Set.of(samples.get(i).getSampleId()));
      }
    }
    scores.addAll(scoreDistinct(samples.subList(scores.size(), samples.size()), scorer));
    return scores;
  }

  private static List<Optional<Score>> scoreDistinct(List<Sample> samples, Scorer scorer) {
    CountTable.Builder table = CountTable.builder();
    samples.forEach(sample -> table.add(sample.getSampleId(), sample.getCounts()));
    try {
      return scorer.score(table.build(), 1).stream().map(Optional::of).toList();
    } catch (NumericalFailure failure) {
      return samples.size() == 1
          ? List.of(Optional.empty())
          : samples.stream().map(sample -> scoreDistinct(List.of(sample), scorer).get(0)).toList();
    }
  }

  /** Why a sample has no score. */
  public static String unscored(Scorer scorer) {
    return "Model version "
        + scorer.model().version()
        + " cannot score the sample: its arithmetic breaks down. Check the counts, or use another model.";
  }
}
