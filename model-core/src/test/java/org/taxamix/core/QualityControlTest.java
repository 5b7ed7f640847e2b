package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Contaminant;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.RunVerdict;
import org.taxamix.core.model.Verdict;

class QualityControlTest {
  private static final Model MODEL =
      new Fitter(FitOptions.builder().build()).fit(Habitats.distinct(1, 120, 100, 80).table());
  private static final CountTable FRESH = Habitats.distinct(2, 96, 20).table();
  private static final Map<String, Long> REAGENTS = Map.of("Ralstonia", 1400L, "Pelomonas", 740L);

  /** A run under construction. */
  private static final class Run {
    private final CountTable.Builder table = CountTable.builder();
    private final List<SampleFacts> facts = new ArrayList<>();
    private Map<String, Double> mock;

    Run add(String id, String role, String subject, Map<String, Long> counts) {
      table.add(id, counts);
      facts.add(new SampleFacts(null, null, subject, "R1", Map.of("role", role)));
      return this;
    }

    Run samples(int count, IntFunction<Map<String, Long>> extra) {
      IntStream.range(0, count)
          .forEach(i -> add("s" + i, "sample", null, plus(FRESH.counts(i), extra.apply(i), 1)));
      return this;
    }

    QualityControl.Result check() {
      CountTable all = table.build();
      Model stored = Model.fromDocument(MODEL.toDocument());
      return new QualityControl(stored, mock)
          .check(all, facts, all.size(), new Scorer(stored).score(all));
    }

    RunVerdict verdict() {
      return check().runs().get(0);
    }

    Diagnosis of(String id) {
      return verdict().samples().stream()
          .filter(one -> one.sampleId().equals(id))
          .findFirst()
          .orElseThrow();
    }
  }

  private static Map<String, Long> plus(
      Map<String, Long> counts, Map<String, Long> more, double scale) {
    Map<String, Long> sum = new HashMap<>(counts);
    more.forEach((taxon, count) -> sum.merge(taxon, Math.round(scale * count), Long::sum));
    return sum;
  }

  private static Run clean(int samples) {
    return new Run().samples(samples, i -> Map.of());
  }

  @Test
  void aCleanRunPassesWithAFewFlagsAndFailsWithMany() {
    assertThat(clean(96).verdict().verdict()).isEqualTo(Verdict.PASS);
    RunVerdict one = new Run().samples(96, i -> i == 5 ? REAGENTS : Map.of()).verdict();
    assertThat(one.verdict()).isEqualTo(Verdict.PASS);
    assertThat(one.notes()).anyMatch(note -> note.contains("which a good run can have"));
    assertThat(new Run().samples(96, i -> i < 4 ? REAGENTS : Map.of()).verdict().verdict())
        .isEqualTo(Verdict.WARN);
    assertThat(new Run().samples(96, i -> i < 15 ? REAGENTS : Map.of()).verdict().verdict())
        .isEqualTo(Verdict.FAIL);
  }

  @Test
  void aBlendNamesTheOtherTypeItsShareAndItsTaxa() {
    Diagnosis blend =
        new Run()
            .add("x", "sample", null, plus(FRESH.counts(0), FRESH.counts(100), 3.0 / 7))
            .of("x");
    assertThat(blend.flags()).contains(Flag.MIXED);
    assertThat(blend.source()).isEqualTo("2");
    assertThat(blend.sourceShare()).isCloseTo(0.3, within(0.03));
    assertThat(blend.blend().get("1")).isCloseTo(0.7, within(0.03));
    assertThat(blend.reason()).contains("looks like type 2", "t15", "usually");
  }

  @Test
  void taxaThatTheModelNeverSawAreNamed() {
    Run run = new Run().samples(2, i -> i == 0 ? REAGENTS : Map.of("Vibrio", 2140L));
    assertThat(run.of("s0").flags()).contains(Flag.REAGENTS);
    assertThat(run.of("s0").reason())
        .contains("30% is in taxa that reagents bring: Ralstonia 20%, usually under 0.1%");
    assertThat(run.of("s1").flags()).containsExactly(Flag.ATYPICAL);
    assertThat(run.of("s1").reason()).contains("Vibrio 30%");
  }

  @Test
  void everySampleHasARowAndEveryFlagAReason() {
    Run run =
        new Run()
            .add("empty", "sample", null, Map.of())
            .add("shallow", "sample", null, Map.of("t0", 9L))
            .add("host", "sample", null, plus(FRESH.counts(0), Map.of("Homo sapiens", 20_000L), 1))
            .add("strange", "sample", null, Map.of("ASV1", 900L))
            .add("quiet", "blank", null, Map.of());
    assertThat(run.verdict().samples())
        .extracting(Diagnosis::flags)
        .containsExactly(
            List.of(Flag.NO_READS),
            List.of(Flag.LOW_DEPTH),
            List.of(Flag.OFF_TARGET),
            List.of(Flag.UNMATCHED),
            List.of());
    assertThat(run.verdict().samples())
        .allMatch(one -> one.flags().isEmpty() == one.reason().isEmpty());
  }

  @Test
  void blanksShowTheReagentsAndNotWhatLeakedIntoThem() {
    Run run = new Run().samples(40, i -> i == 0 ? Map.of("Kitella", 4000L) : Map.of());
    IntStream.range(0, 5)
        .forEach(
            i ->
                run.add(
                    "b" + i,
                    i == 0 ? "control" : "blank",
                    null,
                    Map.of("Kitella", 90L, "t0", i < 2 ? 200L : 0L)));
    assertThat(run.check().contaminants())
        .extracting(Contaminant::taxon)
        .containsExactly("Kitella");
    assertThat(run.of("s0").flags()).contains(Flag.REAGENTS);
    assertThat(run.verdict().notes())
        .anyMatch(note -> note.contains("leaked from samples into 2 blanks"));
  }

  @Test
  void aBlankThatIsASampleWarnsAndFewBlanksSayHowLittleTheyShow() {
    Run run =
        clean(20)
            .add("ntc", "blank", null, FRESH.counts(50))
            .add("water", "blank", null, Map.of("Ralstonia", 40L));
    assertThat(run.of("ntc").flags()).containsExactly(Flag.CONTROL_LIKE_SAMPLE);
    assertThat(run.verdict().verdict()).isEqualTo(Verdict.WARN);
    assertThat(run.verdict().notes()).anyMatch(note -> note.contains("Only 1 blank had reads"));
  }

  @Test
  void aMockIsSetAgainstItsCompositionInAnyNaming() {
    Run run =
        clean(5)
            .add(
                "good",
                "mock",
                null,
                Map.of("f__Listeriaceae;g__Listeria", 450L, "g__Limosilactobacillus", 550L))
            .add("bad", "mock", null, Map.of("g__Listeria", 600L, "Bacteroides", 400L));
    assertThat(run.verdict().notes()).anyMatch(note -> note.contains("mock was not checked"));
    run.mock = Map.of("Listeria monocytogenes", 12.0, "Lactobacillus fermentum", 12.0);
    assertThat(run.of("good").flags()).isEmpty();
    assertThat(run.of("good").reason()).contains("distance of 0.05");
    assertThat(run.of("bad").flags()).containsExactly(Flag.MOCK_OFF);
    assertThat(run.of("bad").reason()).contains("lacks Lactobacillus fermentum", "Bacteroides 40%");
    assertThat(run.verdict().verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void aSwapNamesItsPartnerAndNoSubject() {
    Run run = new Run();
    Random random = new Random(1);
    for (int visit = 0; visit < 4; visit++) {
      for (int person = 0; person < 8; person++) {
        int giver = visit == 3 && person < 2 ? 1 - person : person;
        Map<String, Long> counts = new HashMap<>(FRESH.counts(giver));
        counts.replaceAll(
            (taxon, count) -> Math.round(count * Math.exp(0.2 * random.nextGaussian())));
        run.add("v" + visit + "p" + person, "sample", "person" + person, counts);
      }
    }
    assertThat(run.verdict().samples())
        .filteredOn(one -> one.flags().contains(Flag.UNLIKE_SUBJECT))
        .extracting(Diagnosis::sampleId)
        .containsExactly("v3p0", "v3p1");
    assertThat(run.of("v3p0").reason()).contains("swapped with v3p1").doesNotContain("person");
    assertThat(run.verdict().verdict()).isEqualTo(Verdict.WARN);
  }

  @Test
  void aShiftedSheetIsAWarningWhereOtherRunsTellTheSubjectsApart() {
    for (int earlier : new int[] {1, 3}) {
      CountTable.Builder builder = CountTable.builder();
      List<SampleFacts> facts = new ArrayList<>();
      for (int visit = 0; visit <= earlier; visit++) {
        for (int person = 0; person < 16; person++) {
          builder.add(visit + "-" + person, FRESH.counts(visit == 0 ? (person + 1) % 16 : person));
          facts.add(new SampleFacts(null, null, "p" + person, "r" + visit, Map.of()));
        }
      }
      CountTable table = builder.build();
      RunVerdict run =
          new QualityControl(MODEL)
              .check(table, facts, 16, new Scorer(MODEL).score(table.filter(i -> i < 16)))
              .runs()
              .get(0);
      assertThat(earlier == 1 ? run.notes() : run.reasons())
          .anyMatch(line -> line.contains("shifted"));
      assertThat(run.verdict()).isEqualTo(earlier == 1 ? Verdict.PASS : Verdict.WARN);
    }
  }

  @Test
  void aLineageThatStopsAtTheFamilyIsNotForeign() {
    Run run = new Run();
    for (String genus : List.of("unknown", "Rhizobacter")) {
      Map<String, Long> counts = new HashMap<>(FRESH.counts(0));
      counts.put(
          "Bacteria;Proteobacteria;Betaproteobacteria;Burkholderiales;Comamonadaceae;" + genus,
          FRESH.reads(0) / 2);
      run.add(genus, "sample", genus, counts);
    }
    assertThat(run.of("unknown").source()).isEmpty();
    assertThat(run.of("Rhizobacter").source()).isEqualTo("foreign");
  }

  @Test
  void aGradientSaysThatBlendsCannotBeTold() {
    CountTable table = Habitats.gradient(1, 300);
    Model model =
        new Fitter(FitOptions.builder().grouping(Grouping.COMPOSITION).clusters(4, 4).build())
            .fit(table);
    RunVerdict run =
        new QualityControl(model)
            .check(
                table,
                Collections.nCopies(300, SampleFacts.NONE),
                300,
                new Scorer(model).score(table))
            .runs()
            .get(0);
    assertThat(run.notes()).anyMatch(note -> note.contains("too mixed by nature"));
    assertThat(run.verdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void driftNamesABloomWithItsPlainSharesUntilItIsTheBaseline() {
    CountTable mixed = Habitats.distinct(3, 24, 20, 16).table();
    CountTable.Builder window = CountTable.builder();
    IntStream.range(0, 60)
        .forEach(
            i ->
                window.add(
                    "w" + i,
                    plus(mixed.counts(i), Map.of("Enterococcus", 1250L), i % 4 == 0 ? 1 : 0)));
    CountTable bloomed = window.build();
    DriftResult result = new DriftDetector(Model.fromDocument(MODEL.toDocument())).compare(bloomed);
    assertThat(result.status()).isEqualTo(DriftStatus.DRIFT);
    DriftResult.TaxonShares first = result.shares().get(0);
    assertThat(List.of(first.taxon(), first.bloom(), first.baselineShare()))
        .containsExactly("Enterococcus", true, 0.0);
    assertThat(first.share()).isCloseTo(0.05, within(1e-6));
    DriftBaseline now =
        DriftBaseline.measure(MODEL, bloomed, Collections.nCopies(60, SampleFacts.NONE));
    assertThat(new DriftDetector(now).compare(bloomed).shares())
        .noneMatch(DriftResult.TaxonShares::bloom);
  }
}
