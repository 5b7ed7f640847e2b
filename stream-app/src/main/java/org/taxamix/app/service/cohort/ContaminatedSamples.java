package org.taxamix.app.service.cohort;

import java.util.Set;
import java.util.stream.Collectors;
import org.taxamix.core.Model;
import org.taxamix.core.QualityControl;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Verdict;

/** Keeps a refit from making a type of a contaminated run, whose like would then be ok. */
public final class ContaminatedSamples {
  /** With more than one in so many, those taxa may belong to the cohort's habitat. */
  private static final int AT_MOST_ONE_IN = 10;

  private ContaminatedSamples() {}

  /** The window without the samples that fail for reagents' taxa under the model before. */
  public static CountTable leftOut(CountTable window, Model before, int threads) {
    Set<String> failed =
        new QualityControl(before)
            .explain(window, new Scorer(before).score(window, threads)).stream()
                .filter(
                    one ->
                        one.verdict() == Verdict.FAIL
                            && one.source().equals(Flag.REAGENTS.toString()))
                .map(Diagnosis::sampleId)
                .collect(Collectors.toSet());
    return failed.isEmpty() || failed.size() * AT_MOST_ONE_IN > window.size()
        ? window
        : window.filter(row -> !failed.contains(window.sampleId(row)));
  }
}
