package org.taxamix.app.service.http;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.report.FirstFew;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.KeptSample;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.settings.IfKnown;
import org.taxamix.avro.Assignment;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.io.sample.Names;

/** What a table would do to its cohort, going by what the index holds before it. */
final class UploadPlan {
  /** Without a model, this many of the cohort's latest samples show its taxa. */
  private static final int LATEST = 200;

  private static final long LATEST_BYTES = 10_000_000;

  private final Index index;
  private final String cohort;
  private final Upload upload;
  private final @Nullable IfKnown ifKnown;
  private final FactUpdates updates;
  private final Map<String, String> renamed = new LinkedHashMap<>();
  private final List<String> replaced = new ArrayList<>();
  private final List<String> revived = new ArrayList<>();

  /** The id under which each is stored, and the digest of its counts. */
  private final Map<String, String> digests = new LinkedHashMap<>();

  private @Nullable String conflict;
  private int added;
  private int unchanged;
  private int stripped;

  /** {@code ifKnown} is null if the sender did not say. */
  UploadPlan(Index index, String cohort, Upload upload, @Nullable IfKnown ifKnown) {
    this.index = index;
    this.cohort = cohort;
    this.upload = upload;
    this.ifKnown = ifKnown;
    updates = new FactUpdates(index);
    for (Sample sample : upload.samples()) {
      String digest = Samples.digestText(sample);
      String id = ifKnown == IfKnown.KEEP_BOTH ? idBeside(sample, digest) : sample.getSampleId();
      if (digests.put(id, digest) != null) {
        conflict =
            "Two samples would be stored as %s. Rename one, or give another run."
                .formatted(Names.quote(id));
      }
      classify(sample, id, digest);
    }
  }

  /** The id that replaces nothing. A file that is sent again gets the same. */
  private String idBeside(Sample sample, String digest) {
    String id = sample.getSampleId();
    Optional<String> known = digestOf(id);
    String beside = id + "." + sample.getRunId();
    if (known.equals(Optional.of(digest))
        || (known.isEmpty()
            && (sample.getRunId() == null
                || !(digestOf(beside).equals(Optional.of(digest)) || isDeleted(beside))))) {
      return id;
    }
    if (sample.getRunId() == null) {
      conflict =
          "Sample %s is known with other counts, and keeping both needs a run for the new id. Give one with --run, or in the sample sheet."
              .formatted(Names.quote(id));
      return id;
    }
    renamed.put(id, Names.id("sample id", beside));
    return beside;
  }

  private Optional<String> digestOf(String id) {
    // An earlier release may have left only its assignment.
    return index
        .kept()
        .summary(cohort, id)
        .filter(kept -> !kept.isDeleted())
        .map(kept -> Samples.digestText(kept.digest()))
        .or(() -> index.assignment(cohort, id).map(Assignment::getCountsDigest));
  }

  private boolean isDeleted(String id) {
    return index.kept().summary(cohort, id).filter(KeptSample::isDeleted).isPresent();
  }

  private void classify(Sample sample, String id, String digest) {
    Optional<String> stored = digestOf(id);
    if (stored.isEmpty()) {
      added++;
      if (isDeleted(id)) {
        revived.add(id);
      }
      return;
    }
    Sample known = index.kept().sample(cohort, id).orElse(null);
    if (!stored.get().equals(digest)) {
      replaced.add(id);
      stripped +=
          known == null
                  || Samples.facts(Samples.updated(known, sample)).equals(Samples.facts(sample))
              ? 0
              : 1;
    } else if (known == null) {
      unchanged++;
    } else {
      updates.add(known, sample);
    }
  }

  /** Why nothing may be stored, if so. */
  Optional<String> refusal() {
    if (conflict != null || replaced.isEmpty() || ifKnown == IfKnown.REPLACE) {
      return Optional.ofNullable(conflict).map(UploadPlan::storingNothing);
    }
    String known = FirstFew.of(replaced);
    if (ifKnown == IfKnown.REFUSE) {
      return Optional.of(
          storingNothing(
              "Some ids are known with other counts: "
                  + known
                  + ". Rename them, or use --if-known keep-both or replace."));
    }
    if (ifKnown == IfKnown.KEEP_BOTH) {
      return Optional.of(
          storingNothing(
              "Some ids are known with other counts in this run too: "
                  + known
                  + ". Give another run."));
    }
    return sharesTaxa()
        ? Optional.empty()
        : Optional.of(
            storingNothing(
                "The table shares no taxon with the cohort, and would replace the counts of "
                    + known
                    + ". If it is a sample sheet, send it as one, with --metadata. If these are counts, give --if-known replace."));
  }

  private static String storingNothing(String reason) {
    return reason + " Nothing was stored.";
  }

  /** Whether the table names any taxon that the cohort's model, or one of its samples, does. */
  boolean sharesTaxa() {
    Set<String> taxa = new HashSet<>();
    upload.samples().forEach(sample -> taxa.addAll(sample.getCounts().keySet()));
    Predicate<Sample> isApart =
        sample -> sample.getCounts().keySet().stream().noneMatch(taxa::contains);
    Model model =
        index
            .status(cohort)
            .flatMap(status -> index.scoring(cohort, status.activeVersion()))
            .map(Scorer::model)
            .orElse(null);
    if ((model != null
            && (taxa.stream().anyMatch(model::knows)
                || upload.samples().stream().anyMatch(sample -> model.matches(sample.getCounts()))))
        || !replaced.stream()
            .flatMap(id -> index.kept().sample(cohort, id).stream())
            .allMatch(isApart)) {
      return true;
    }
    boolean[] apart = {true};
    index
        .kept()
        .readLatest(cohort, LATEST, LATEST_BYTES, sample -> apart[0] = isApart.test(sample));
    return !apart[0];
  }

  List<Sample> samples() {
    return upload.renamed(renamed);
  }

  Map<String, String> digests() {
    return digests;
  }

  FactUpdates updates() {
    return updates;
  }

  Map<String, Object> document() {
    return new Receipt(
            added,
            unchanged + updates.unchanged(),
            updates.updated(),
            stripped,
            replaced,
            revived,
            renamed,
            List.of())
        .document(upload);
  }
}
