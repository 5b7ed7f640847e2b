package org.taxamix.core.internal.monitoring.qc;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.Role;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.model.Contaminant;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.RunVerdict;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.core.model.Verdict;

/** Checks the runs of one table: each sample, the blanks, the mocks and swaps. */
public final class RunInspection {
  /** With fewer blanks, only a gross contaminant shows. */
  private static final int FEW_BLANKS = 3;

  /** A sample is judged by the blanks alone on the taxa that are contaminants at this level. */
  private static final double SURE = 0.01;

  private final ModelContent model;
  private final CountTable table;
  private final List<SampleFacts> facts;
  private final int checked;
  private final @Nullable MockComparison mock;
  private final SampleInspection inspection;
  private final Blanks blanks;
  private final Map<Integer, Findings> findings = new HashMap<>();

  /**
   * Makes all the checks.
   *
   * @param checked how many of the first rows are of the runs; the rest are earlier visits
   * @param scores by id, of those among them that have reads and could be scored
   */
  public RunInspection(
      ModelContent model,
      SampleInspection inspection,
      CountTable table,
      List<SampleFacts> facts,
      int checked,
      Map<String, Score> scores,
      @Nullable Map<String, Double> expectedMock) {
    this.model = model;
    this.table = table;
    this.facts = facts;
    this.checked = checked;
    mock = expectedMock == null ? null : new MockComparison(expectedMock);
    this.inspection = inspection;
    blanks =
        new Blanks(
            table,
            IntStream.range(0, checked)
                .filter(row -> isBlank(row) && table.reads(row) > 0)
                .toArray(),
            IntStream.range(0, checked).filter(this::isDeepSample).toArray());
    SampleShares shares = inspection.shares(table, contaminants(1));
    Set<String> sure = contaminants(SURE);
    for (int row = 0; row < checked; row++) {
      findings.put(row, inspect(shares, row, scores.get(table.sampleId(row)), sure));
    }
    new Swaps(
            table,
            facts,
            IntStream.range(0, table.size())
                .filter(row -> isDeepSample(row) && facts.get(row).subjectId() != null)
                .toArray())
        .flag(findings);
  }

  public List<Contaminant> contaminants() {
    return blanks.contaminants();
  }

  private Set<String> contaminants(double level) {
    return contaminants().stream()
        .filter(one -> one.pValue() < level)
        .map(Contaminant::taxon)
        .collect(Collectors.toSet());
  }

  private boolean isMock(int row) {
    return Role.isMock(facts.get(row).metadata());
  }

  private boolean isBlank(int row) {
    return facts.get(row).role() == Role.CONTROL && !isMock(row);
  }

  private boolean isSample(int row) {
    return facts.get(row).role() == Role.SAMPLE;
  }

  private boolean hasDepth(int row) {
    return table.reads(row) >= Math.max(1, model.minReads());
  }

  private boolean isDeepSample(int row) {
    return isSample(row) && hasDepth(row);
  }

  private Findings inspect(SampleShares shares, int row, @Nullable Score score, Set<String> sure) {
    if (isSample(row) && score != null) {
      Findings own = inspection.inspect(shares, row, score);
      if (hasDepth(row) && !own.flags.contains(Flag.REAGENTS)) {
        // The model may have learnt the reagents as part of a type.
        List<TaxonShare> taxa =
            shares.counts(row, term -> true, (double) table.reads(row)).stream()
                .filter(taxon -> sure.contains(taxon.taxon()))
                .toList();
        if (TaxonShare.sum(taxa) >= SampleInspection.SPOILT) {
          SampleInspection.add(
              own,
              Flag.REAGENTS,
              SampleInspection.REAGENTS,
              TaxonShare.sum(taxa),
              "is in the blanks' taxa",
              Wording.shares(taxa));
        }
      }
      return own;
    }
    Findings own = new Findings(table.sampleId(row));
    own.cluster = score == null ? "" : score.cluster();
    if (isBlank(row)) {
      blank(row, score, own);
    } else if (!isSample(row) && !isMock(row)) {
      own.remark("It is excluded, and was not checked.");
    } else if (table.reads(row) == 0) {
      own.flag(
          Flag.NO_READS,
          Verdict.FAIL,
          "It has no reads, so check its barcode and sequence it again.");
    } else if (isSample(row)) {
      own.flag(Flag.ATYPICAL, Verdict.FAIL, "The model's arithmetic breaks down on its counts.");
    } else if (!hasDepth(row)) {
      own.flag(
          Flag.LOW_DEPTH,
          Verdict.FAIL,
          "The mock has only " + Wording.counted(table.reads(row), "read") + ".");
    } else if (mock != null) {
      mock.judge(table.counts(row), own);
    }
    return own;
  }

  private void blank(int row, @Nullable Score score, Findings own) {
    if (score == null || !hasDepth(row)) {
      return;
    }
    List<TaxonShare> leaked = blanks.samplesOwn(row);
    double share = TaxonShare.sum(leaked);
    String reads = "The blank has " + Wording.counted(table.reads(row), "read");
    String leakage =
        "%s, of which %s are in the samples' taxa: %s."
            .formatted(reads, Wording.percent(share), Wording.shares(leaked));
    if (share >= Blanks.MOSTLY && blanks.isDeep(row)) {
      own.flag(Flag.CONTROL_LIKE_SAMPLE, Verdict.FAIL, leakage);
    } else if (score.status() == Status.OK || score.status() == Status.AMBIGUOUS) {
      own.flag(
          Flag.CONTROL_LIKE_SAMPLE,
          Verdict.WARN,
          "%s, and passes for a sample of %s.".formatted(reads, Wording.type(score.cluster())));
    } else if (share >= Blanks.MOSTLY) {
      own.remark(leakage);
    }
  }

  /** In order of their first rows. */
  public List<RunVerdict> runs() {
    return IntStream.range(0, checked)
        .boxed()
        .collect(
            Collectors.groupingBy(
                row -> Objects.requireNonNullElse(facts.get(row).runId(), ""),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .map(run -> run(run.getKey(), run.getValue()))
        .toList();
  }

  private List<Findings> among(List<Integer> rows, Predicate<Integer> kind) {
    return rows.stream().filter(kind).map(row -> requireNonNull(findings.get(row))).toList();
  }

  private RunVerdict run(String id, List<Integer> rows) {
    RunRules rules = new RunRules();
    List<Findings> samples = among(rows, this::isSample);
    rules.judge(samples);
    judgeBlanks(rows, rules);
    for (Findings own : among(rows, this::isMock)) {
      String reason = own.diagnosis().reason();
      rules.add(
          own.verdict,
          own.sampleId
              + ": "
              + (reason.isEmpty()
                  ? "The mock was not checked, since its expected composition was not given."
                  : reason));
    }
    inspection
        .noteOnBlends(samples.stream().map(one -> one.cluster).collect(Collectors.toSet()))
        .ifPresent(rules::note);
    return rules.verdict(id, among(rows, row -> true));
  }

  private void judgeBlanks(List<Integer> rows, RunRules rules) {
    List<Findings> own = among(rows, this::isBlank);
    List<Findings> real = own.stream().filter(one -> !one.flags.isEmpty()).toList();
    long deep = real.stream().filter(one -> one.verdict == Verdict.FAIL).count();
    if (!real.isEmpty()) {
      rules.add(
          deep > 1 && 2 * deep >= own.size() ? Verdict.FAIL : Verdict.WARN,
          "%d of %s %s like samples, which suggests carry-over or swapped labels: %s."
              .formatted(
                  real.size(),
                  Wording.counted(own.size(), "blank"),
                  real.size() == 1 ? "looks" : "look",
                  RunRules.ids(real)));
    }
    List<Findings> leaked =
        among(
            rows,
            row ->
                isBlank(row)
                    && hasDepth(row)
                    && TaxonShare.sum(blanks.samplesOwn(row)) >= Blanks.MOSTLY);
    if (!leaked.isEmpty()) {
      rules.note(
          "Reads have leaked from samples into %s: %s. Those taxa are not the reagents'."
              .formatted(Wording.counted(leaked.size(), "blank"), RunRules.ids(leaked)));
    }
    if (own.isEmpty()) {
      rules.note(
          blanks.used() > 0
              ? "The run has no blanks, so its reagents were judged by those of the other runs."
              : "The run has no blanks, so only genera that reagents are known for were looked for.");
    } else if (blanks.used() < FEW_BLANKS) {
      rules.note(
          "Only %s had reads that could show the reagents' taxa. So few show little: they miss most contaminants, and can name a taxon by chance."
              .formatted(Wording.counted(blanks.used(), "blank"))
              .replace("Only 0 blanks", "No blank"));
    }
  }
}
