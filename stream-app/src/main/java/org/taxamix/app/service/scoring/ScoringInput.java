package org.taxamix.app.service.scoring;

/** What the scoring task of a partition is given. */
public sealed interface ScoringInput
    permits AcceptedSample, ScoringInput.Keep, ScoringInput.Delete, ScoringInput.Rewrite {
  /** A sample to keep if an earlier release accepted it, and otherwise to ignore. */
  record Keep(AcceptedSample replayed) implements ScoringInput {}

  record Delete(String cohort, String sampleId) implements ScoringInput {}

  record Rewrite(long purgeBegan) implements ScoringInput {}
}
