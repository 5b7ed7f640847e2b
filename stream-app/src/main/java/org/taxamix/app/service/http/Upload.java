package org.taxamix.app.service.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.Samples;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.Sample;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.FileKind;
import org.taxamix.io.NamedFile;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleRecord;

/**
 * The samples of a request.
 *
 * @param samples those that can be scored. Where they are many, each is built when it is asked for
 * @param refused the others, with the reasons
 */
record Upload(List<Sample> samples, Map<Sample, String> refused, List<String> notes) {
  static final int MAX_SAMPLES = 50_000;

  /** A cell takes several times more as a record than in a table. */
  private static final int HELD_CELLS = 200_000;

  List<Map<String, Object>> rejected() {
    return refused.entrySet().stream()
        .map(one -> Json.object("sampleId", one.getKey().getSampleId(), "reason", one.getValue()))
        .toList();
  }

  static Upload ofTable(Exchange exchange, UploadBody body) {
    NamedFile table = body.table();
    if (table == null) {
      throw new InputException("A sample sheet has no counts. Send a table with it.");
    }
    String cohort = exchange.cohort();
    Optional<Model> active = activeModel(exchange);
    ReadOptions options =
        common(exchange, active)
            .format(exchange.query("format").orElse(null))
            .samples(exchange.query("samples").orElse(null))
            .rank(exchange.query("rank").orElse(null))
            .label(exchange.query("label").orElse(null))
            .depth(
                exchange
                    .query("depth", text -> Values.whole(text, 1, CountTable.MAX_READS))
                    .orElse(null))
            .build();
    Reading reading = Tables.read(table, body.sheet(), body.taxonomy(), options);
    if (reading.table().size() > MAX_SAMPLES) {
      throw new Problem(
          413,
          "One request takes "
              + MAX_SAMPLES
              + " samples. Use taxamix send, which splits the table.");
    }
    List<String> notes = new ArrayList<>(reading.notes());
    active.ifPresent(model -> notes.addAll(model.notesOn(reading.table())));
    return checked(rows(exchange, reading), cohort, notes);
  }

  /** The rows of a sheet that came alone, as samples without counts. */
  static Upload ofSheet(Exchange exchange, UploadBody body) {
    NamedFile sheet = requireNonNull(body.sheet());
    Reading reading =
        Tables.readSheet(
            sheet.name(),
            sheet.content(),
            exchange.index().kept().ids(exchange.cohort()),
            common(exchange, Optional.empty()).build());
    return new Upload(rows(exchange, reading), Map.of(), reading.notes());
  }

  /** What each file of the request is for. */
  static List<FileKind> kinds(Exchange exchange) throws IOException {
    return FileKind.of(UploadBody.files(exchange), common(exchange, activeModel(exchange)).build());
  }

  private static Optional<Model> activeModel(Exchange exchange) {
    Index index = exchange.backend().index();
    return index
        .status(exchange.cohort())
        .flatMap(status -> index.scoring(status.cohort(), status.activeVersion()))
        .map(Scorer::model);
  }

  private static ReadOptions.Builder common(Exchange exchange, Optional<Model> active) {
    return ReadOptions.builder()
        .knownTaxon(active.<Predicate<String>>map(known -> known::knows).orElse(null))
        .columns(
            exchange.context().queryParams("column").stream()
                .filter(value -> !value.isEmpty())
                .toList())
        .maxBytes(exchange.maxBodyBytes());
  }

  private static List<Sample> rows(Exchange exchange, Reading reading) {
    String cohort = exchange.cohort();
    Optional<String> run = exchange.query("run", text -> Names.id("run id", text));
    return lazily(
        reading.table().size(),
        row -> {
          Sample sample =
              Samples.of(
                  new SampleRecord(
                      reading.table().sampleId(row),
                      reading.table().counts(row),
                      reading.facts().get(row)),
                  cohort);
          run.filter(any -> sample.getRunId() == null).ifPresent(sample::setRunId);
          return sample;
        });
  }

  private static Upload checked(List<Sample> rows, String cohort, List<String> notes) {
    List<Integer> usable = new ArrayList<>();
    List<Sample> held = new ArrayList<>();
    Map<Sample, String> refused = new LinkedHashMap<>();
    long cells = 0;
    for (int row = 0; row < rows.size(); row++) {
      Sample sample = rows.get(row);
      if (!sample.getCohort().equals(cohort)) {
        throw new InputException(
            "Sample %s names cohort %s but was sent to %s. Make them agree."
                .formatted(
                    Names.quote(sample.getSampleId()),
                    Names.quote(sample.getCohort()),
                    Names.quote(cohort)));
      }
      try {
        cells += Samples.checked(sample).getCounts().size();
        usable.add(row);
        if (cells <= HELD_CELLS) {
          held.add(sample);
        }
      } catch (InputException unusable) {
        refused.put(sample, String.valueOf(unusable.getMessage()));
      }
    }
    return new Upload(
        lazily(usable.size(), i -> i < held.size() ? held.get(i) : rows.get(usable.get(i))),
        refused,
        notes);
  }

  /** The same with other ids for some samples. */
  List<Sample> renamed(Map<String, String> newIds) {
    return lazily(
        samples.size(),
        i -> {
          Sample sample = samples.get(i);
          String id = newIds.get(sample.getSampleId());
          return id == null
              ? sample
              : new Sample(
                  id,
                  sample.getCohort(),
                  sample.getCounts(),
                  sample.getCollectedAt(),
                  sample.getSubjectId(),
                  sample.getRunId(),
                  sample.getMetadata());
        });
  }

  private static List<Sample> lazily(int size, IntFunction<Sample> build) {
    return new AbstractList<>() {
      @Override
      public Sample get(int index) {
        return build.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
