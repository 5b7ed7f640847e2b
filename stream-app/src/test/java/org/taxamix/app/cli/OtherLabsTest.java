package org.taxamix.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.taxamix.app.Stools.Database.NEW;
import static org.taxamix.app.Stools.Database.OLD;
import static org.taxamix.app.Stools.Database.OLD_SPECIES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.app.Run;
import org.taxamix.app.RunningService;
import org.taxamix.app.Stools;
import org.taxamix.app.json.Json;
import org.taxamix.app.json.ModelSource;
import org.taxamix.core.Model;
import org.taxamix.core.data.CountTable;

/** A model meets tables of another database, rank or depth, and with reads off target. */
class OtherLabsTest {
  @TempDir static Path folder;

  private static final Map<Stools.Database, Path> MODELS = new EnumMap<>(Stools.Database.class);

  @BeforeAll
  static void fitUnderEachNaming() throws IOException {
    for (Stools.Database database : Stools.Database.values()) {
      MODELS.put(database, fit(Stools.table("train", 300, database), "--grouping", "composition"));
    }
  }

  private static Path fit(CountTable table, Object... flags) throws IOException {
    Path out = Files.createTempDirectory(folder, "fit");
    Run.ok(
        Stream.concat(
                Stream.of("fit", Stools.write(folder, table), "--out", out), Arrays.stream(flags))
            .toArray());
    return out.resolve("model.json");
  }

  private static Run score(Path model, CountTable table) throws IOException {
    return Run.ok("score", "--explain", "--model", model, Stools.write(folder, table));
  }

  private static double share(List<String> cells, String value) {
    return (double) Collections.frequency(cells, value) / cells.size();
  }

  @ParameterizedTest
  @CsvSource({"OLD,NEW", "NEW,OLD", "OLD_SPECIES,NEW", "OLD_SPECIES,OLD", "NEW,OLD_SPECIES"})
  void anotherNamingGetsTheSameTypesAndAnotherCommunityIsNotOk(
      Stools.Database own, Stools.Database other) throws IOException {
    Path model = MODELS.get(own);
    Run same = score(model, Stools.table("new", 200, own));
    Run translated = score(model, Stools.table("new", 200, other));
    assertThat(same.column("naming")).containsOnly("same");
    assertThat(translated.column("naming")).containsOnly("translated");
    assertThat(translated.column("cluster"))
        .containsOnly("1", "2")
        .isEqualTo(same.column("cluster"));
    assertThat(share(translated.column("status"), "ok")).isGreaterThan(0.9);
    assertThat(score(model, Stools.table("mouth", 50, other, Stools.ORAL)).column("status"))
        .containsAnyOf("atypical", "unmatched")
        .doesNotContain("ok", "ambiguous");
  }

  @Test
  void aSampleIsScoredAloneAsItIsInItsRun() throws IOException {
    CountTable run = Stools.table("new", 24, NEW);
    assertThat(score(MODELS.get(OLD), run).out().lines())
        .containsAll(score(MODELS.get(OLD), run.select(7)).out().lines().toList());
  }

  @Test
  void itSaysWhatWasTranslatedWhatFoundNoMatchAndTheRemedy() throws IOException {
    assertThat(score(MODELS.get(OLD), Stools.table("new", 24, NEW)).err())
        .contains(
            "Translated 24 of 24 samples",
            "Greengenes2",
            "'Phocaeicola_A_858004' as Bacteroides",
            "no match in the model: 'CAG-127' (",
            "--aliases");
    assertThat(score(MODELS.get(OLD), Stools.table("new", 24, OLD)).err())
        .doesNotContain("Translated", "match");
  }

  @Test
  void speciesAddUpExactlyToAModelOfTheirGenera() throws IOException {
    Run species = score(MODELS.get(OLD), Stools.table("new", 50, OLD_SPECIES));
    Run genera = score(MODELS.get(OLD), Stools.table("new", 50, OLD));
    assertThat(species.column("naming")).containsOnly("translated");
    assertThat(species.column("typicality")).isEqualTo(genera.column("typicality"));
  }

  @Test
  void sequenceIdsStayUnmatchedAndAContaminantIsNoNaming() throws IOException {
    CountTable ids = CountTable.builder().add("a", Map.of("ASV1", 900, "ASV2", 4000)).build();
    assertThat(score(MODELS.get(OLD), ids).column("status")).containsExactly("unmatched");
    Run dirty =
        score(
            MODELS.get(NEW),
            Stools.changed(
                (i, counts) -> counts.put("g__Ralstonia", 5000L), Stools.table("new", 20, NEW)));
    assertThat(dirty.column("naming")).containsOnly("same");
    assertThat(dirty.column("typicality")).allMatch(p -> Double.parseDouble(p) < 0.1);
  }

  @Test
  void withinOneNamingGeneraThatASplitPartsStayApart() throws IOException {
    CountTable table =
        Stools.changed(
            (i, counts) ->
                counts
                    .keySet()
                    .removeIf(name -> name.contains(i % 2 == 0 ? "Phocaeicola" : "Bacteroides_H")),
            Stools.table("s", 120, NEW, Stools.BACTEROIDES));
    Run scores = score(fit(table, "--clusters", 2), table);
    assertThat(scores.column("naming")).containsOnly("same");
    assertThat(followsParity(scores)).isTrue();
  }

  private static boolean followsParity(Run scores) {
    List<String> clusters = scores.column("cluster");
    return !clusters.get(0).equals(clusters.get(1))
        && IntStream.range(0, clusters.size())
            .allMatch(i -> clusters.get(i).equals(clusters.get(i % 2)));
  }

  @Test
  void aModelWithoutATranslationOfItsOwnGetsOneFromItsMixture() throws IOException {
    Map<String, Object> document = ModelSource.read(MODELS.get(OLD)).toDocument();
    assertThat(document.remove("translation")).isNotNull();
    Path model = Files.writeString(folder.resolve("earlier.json"), Json.text(document));
    Run translated = score(model, Stools.table("new", 100, NEW));
    assertThat(followsParity(translated)).isTrue();
    assertThat(share(translated.column("status"), "ok")).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @CsvSource({"OLD,NEW", "NEW,OLD", "OLD,OLD_SPECIES"})
  void aFitOverTwoNamingsFindsTheTypesAndNotTheNamings(
      Stools.Database first, Stools.Database second) throws IOException {
    Path one = Stools.write(folder, Stools.table("a", 120, first));
    Path other = Stools.write(folder, Stools.table("b", 80, second));
    Path out = Files.createTempDirectory(folder, "both");
    assertThat(Run.ok("fit", one, other, "--out", out).err()).contains("in 2 namings");
    assertThat(followsParity(Run.ok("score", "--model", out.resolve("model.json"), one, other)))
        .isTrue();
  }

  @Test
  void aFewSamplesOfAnotherNamingDoNotCoarsenAFit() throws IOException {
    Model model =
        ModelSource.read(
            fit(
                Stools.changed(
                    (i, counts) -> {}, Stools.table("a", 100, NEW), Stools.table("b", 4, OLD))));
    assertThat(model.trainingSamples()).isEqualTo(100);
    assertThat(model.taxa()).anyMatch(taxon -> taxon.endsWith("Phocaeicola_A_858004"));
    assertThat(model.warnings())
        .anyMatch(warning -> warning.startsWith("4 samples are named by another"));
  }

  @Test
  void depthBeyondTheTrainingSetsChangesNothing() throws IOException {
    CountTable table = Stools.table("new", 100, OLD);
    List<Run> runs = new ArrayList<>();
    for (long times : new long[] {10, 10_000}) {
      runs.add(
          score(
              MODELS.get(OLD),
              Stools.changed(
                  (i, counts) -> counts.replaceAll((name, reads) -> times * reads), table)));
    }
    assertThat(runs.get(1).column("typicality")).isEqualTo(runs.get(0).column("typicality"));
    assertThat(runs.get(1).column("cluster"))
        .isEqualTo(score(MODELS.get(OLD), table).column("cluster"));
    assertThat(share(runs.get(1).column("status"), "ok")).isGreaterThan(0.95);
  }

  @Test
  void readsOffTargetAreNoTypesUnlessAskedFor() throws IOException {
    CountTable table =
        Stools.changed(
            (i, counts) ->
                counts.put(i % 8 < 6 ? "Homo sapiens" : "c__Chloroplast", i % 4 < 2 ? 0 : 90_000L),
            Stools.table("s", 120, OLD));
    Path model = fit(table, "--clusters", 2);
    assertThat(ModelSource.read(model).warnings())
        .anyMatch(warning -> warning.contains("60 of 120 samples have off-target reads"));
    Run scores = score(model, table);
    assertThat(followsParity(scores)).isTrue();
    assertThat(scores.column("reads").get(2)).isEqualTo(Long.toString(table.reads(2)));
    assertThat(Double.parseDouble(scores.column("off_target_share").get(2)))
        .isCloseTo(90_000.0 / (double) table.reads(2), within(1e-4));
    assertThat(scores.err()).contains("off target in 60 of 120 samples");

    CountTable host =
        Stools.changed(
            (i, counts) -> counts.keySet().removeIf(name -> name.startsWith("k__")),
            table.select(2));
    assertThat(score(model, host).column("status")).containsExactly("low_depth");
    assertThat(ModelSource.read(fit(table, "--off-target", "none")).taxa())
        .contains("Homo sapiens");
    Path listed = Files.writeString(folder.resolve("off.txt"), "Dorea\n");
    assertThat(ModelSource.read(fit(table, "--off-target", "@" + listed)).taxa())
        .contains("Homo sapiens")
        .noneMatch(taxon -> taxon.endsWith("Dorea"));
  }

  @Test
  void driftTakesAnotherDatabaseForNoBiologyAndStillSeesAnotherCommunity() throws IOException {
    CountTable windows =
        Stools.changed(
            (i, counts) -> {},
            Stools.table("a", 100, OLD),
            Stools.table("b", 100, NEW),
            Stools.table("c", 100, NEW, Stools.ORAL));
    assertThat(
            Run.ok("drift", "--model", MODELS.get(OLD), Stools.write(folder, windows))
                .out()
                .lines())
        .map(RunningService::parse)
        .map(report -> report.get("status").asText() + " " + report.get("namingChanged"))
        .containsExactly("stable false", "stable true", "drift true");
  }

  @Test
  void knownTypesThatDifferOnlyOffThePanelAreToldApart() throws IOException {
    Function<String, CountTable> draw =
        prefix ->
            Stools.changed(
                (i, counts) -> counts.put(i % 2 == 0 ? "Bilophila" : "Sutterella", 8L),
                Stools.table(prefix, 200, OLD, Stools.BACTEROIDES));
    Path model =
        fit(
            draw.apply("s"),
            "--taxa",
            5,
            "--supervised",
            "--labels",
            labels(200, i -> i % 2 + "\tP" + i));
    assertThat(followsParity(score(model, draw.apply("t")))).isTrue();
  }

  @Test
  void labelsThatOnlyFollowTheSubjectGiveNoConfidenceInNewSubjects() throws IOException {
    CountTable subjects = Stools.table("p", 40, OLD, Stools.BACTEROIDES);
    CountTable.Builder visits = CountTable.builder();
    IntStream.range(0, 400).forEach(i -> visits.add("s" + i, subjects.counts(i / 10)));
    Path model =
        fit(
            visits.build(),
            "--supervised",
            "--labels",
            labels(400, i -> i / 10 % 2 + "\tP" + i / 10));
    assertThat(
            score(model, Stools.table("q", 100, OLD, Stools.BACTEROIDES))
                .column("probability")
                .stream()
                .mapToDouble(Double::parseDouble)
                .average()
                .orElseThrow())
        .isLessThan(0.7);
  }

  private static Path labels(int samples, IntFunction<String> labelAndSubject) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "labels", ".tsv"),
        IntStream.range(0, samples)
            .mapToObj(i -> "s" + i + "\t" + labelAndSubject.apply(i) + "\n")
            .collect(Collectors.joining("", "sample_id\tlabel\tsubject\n", "")));
  }
}
