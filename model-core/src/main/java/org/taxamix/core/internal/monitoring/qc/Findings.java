package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Verdict;

/** What has been found of one sample so far. */
final class Findings {
  final String sampleId;
  final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  String cluster = "";
  Verdict verdict = Verdict.PASS;
  String source = "";
  double sourceShare;
  double shannon;

  /** Whether it and another are each like the other's subject. */
  boolean swapped;

  /** Whether it was set against its subject's other visits. */
  boolean compared;

  /** Whether another subject was then clearly the nearer. */
  boolean nearerAnother;

  /** Whether the visits outside its run are mostly nearest to their own subjects. */
  boolean subjectsDiffer;

  Map<String, Double> blend = Map.of();
  private final List<String> reasons = new ArrayList<>();

  Findings(String sampleId) {
    this.sampleId = sampleId;
  }

  void flag(Flag flag, Verdict weight, String reason) {
    flags.add(flag);
    verdict = verdict.or(weight);
    reasons.add(reason);
  }

  /** Says something that is no fault. */
  void remark(String remark) {
    reasons.add(remark);
  }

  /** The largest source stands. */
  void source(String name, double share) {
    if (share > sourceShare) {
      source = name;
      sourceShare = share;
    }
  }

  Diagnosis diagnosis() {
    return new Diagnosis(
        sampleId,
        cluster,
        verdict,
        List.copyOf(flags),
        source,
        sourceShare,
        String.join(" ", reasons),
        shannon,
        blend);
  }
}
