package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.RunVerdict;
import org.taxamix.core.model.Verdict;

/** The rules that give a run its verdict. They allow for the flags that chance gives. */
final class RunRules {
  /** The share of good samples that are flagged for their content, and that drop out. */
  private static final double FLAGGED_BY_CHANCE = 0.03;

  private static final double LOST_BY_CHANCE = 0.05;
  private static final double ONE_SOURCE_BY_CHANCE = 0.01;
  private static final double WARN_LEVEL = 0.02;
  private static final double FAIL_LEVEL = 0.001;

  /** In a large run, a slight excess is sure and yet no reason to hold it back. */
  private static final double FAIL_SHARE = 0.1;

  /** So many samples must be nearer to another subject before the sheet is doubted. */
  private static final int FEWEST_MISPLACED = 6;

  private final Map<Verdict, List<String>> reasons = new EnumMap<>(Verdict.class);

  void add(Verdict verdict, String reason) {
    reasons.computeIfAbsent(verdict, any -> new ArrayList<>()).add(reason);
  }

  void note(String note) {
    add(Verdict.PASS, note);
  }

  /** Takes the samples of the run, without its controls. */
  void judge(List<Findings> samples) {
    Predicate<Findings> lost =
        one -> one.flags.contains(Flag.NO_READS) || one.flags.contains(Flag.LOW_DEPTH);
    count(samples, lost, LOST_BY_CHANCE, "too few reads");
    List<Findings> deep = samples.stream().filter(lost.negate()).toList();
    String kinds =
        deep.stream()
            .flatMap(one -> one.flags.stream())
            .filter(flag -> flag != Flag.UNLIKE_SUBJECT)
            .collect(Collectors.groupingBy(flag -> flag, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(flag -> flag.getValue() + " " + flag.getKey())
            .collect(Collectors.joining(", "));
    count(
        deep,
        one -> one.flags.stream().anyMatch(flag -> flag != Flag.UNLIKE_SUBJECT),
        FLAGGED_BY_CHANCE,
        "flags (" + kinds + ")");
    subjects(samples);
    deep.stream()
        .filter(one -> one.flags.contains(Flag.MIXED) || one.flags.contains(Flag.REAGENTS))
        .collect(Collectors.groupingBy(one -> one.source, TreeMap::new, Collectors.toList()))
        .forEach(
            (source, own) -> {
              if (own.size() > 1
                  && chance(own.size(), deep.size(), ONE_SOURCE_BY_CHANCE) < WARN_LEVEL) {
                add(
                    Verdict.WARN,
                    "%d samples hold reads of one source, %s: %s."
                        .formatted(own.size(), Wording.type(source), ids(own)));
              }
            });
  }

  /** A subject who has changed is flagged too, so these flags cannot fail a run. */
  private void subjects(List<Findings> samples) {
    List<Findings> compared = samples.stream().filter(one -> one.compared).toList();
    if (compared.isEmpty() && !samples.isEmpty()) {
      note("Swaps between subjects were not checked, since no subject has another visit.");
    }
    List<Findings> swapped = compared.stream().filter(one -> one.swapped).toList();
    if (!swapped.isEmpty()) {
      add(Verdict.WARN, "Samples were probably swapped: " + ids(swapped) + ".");
    }
    List<Findings> alone =
        compared.stream()
            .filter(one -> !one.swapped && one.flags.contains(Flag.UNLIKE_SUBJECT))
            .toList();
    if (!alone.isEmpty()) {
      note("Unlike their subjects, through a wrong label or a real change: " + ids(alone) + ".");
    }
    long nearer = compared.stream().filter(one -> one.nearerAnother).count();
    if (nearer >= FEWEST_MISPLACED && 2 * nearer > compared.size()) {
      boolean telling = compared.get(0).subjectsDiffer;
      add(
          telling ? Verdict.WARN : Verdict.PASS,
          "%d of the %d samples with other visits are nearer to another subject than to their own. %s"
              .formatted(
                  nearer,
                  compared.size(),
                  telling
                      ? "Other runs' are not, so check that the sheet is not shifted."
                      : "Either the subjects differ little, or the sheet is shifted."));
    }
  }

  private void count(List<Findings> samples, Predicate<Findings> kind, double rate, String what) {
    List<Findings> own = samples.stream().filter(kind).toList();
    if (own.isEmpty()) {
      return;
    }
    double p = chance(own.size(), samples.size(), rate);
    Verdict verdict =
        (p < FAIL_LEVEL && own.size() >= FAIL_SHARE * samples.size())
                || own.size() == samples.size()
            ? Verdict.FAIL
            : p < WARN_LEVEL ? Verdict.WARN : Verdict.PASS;
    add(
        verdict,
        "%d of %s %s %s, %s: %s."
            .formatted(
                own.size(),
                Wording.counted(samples.size(), "sample"),
                own.size() == 1 ? "has" : "have",
                what,
                verdict == Verdict.PASS
                    ? "which a good run can have"
                    : "where a good run has " + Wording.percent(rate),
                ids(own)));
  }

  private static double chance(int count, int samples, double rate) {
    return BinomialDistribution.of(samples, rate).survivalProbability(count - 1);
  }

  static String ids(List<Findings> samples) {
    return Wording.some(samples.stream().map(one -> one.sampleId).toList());
  }

  RunVerdict verdict(String runId, List<Findings> rows) {
    return new RunVerdict(
        runId,
        reasons.keySet().stream().reduce(Verdict.PASS, Verdict::or),
        Stream.of(Verdict.FAIL, Verdict.WARN)
            .flatMap(verdict -> reasons.getOrDefault(verdict, List.of()).stream())
            .toList(),
        List.copyOf(reasons.getOrDefault(Verdict.PASS, List.of())),
        rows.stream().map(Findings::diagnosis).toList());
  }
}
