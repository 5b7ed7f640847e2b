package org.taxamix.app.service.scoring;

/** What the scoring task of a partition is given. */
public sealed interface ScoringInput
    permits AcceptedSample, ScoringInput.Keep, ScoringInput.Delete, ScoringInput.Rewrite {
  /** A sample to keep if an earlier release accepted it, and otherwise to ignore. */
  record Keep(AcceptedSample replayed) implements ScoringInput {}

  /** A sample to take out of the record. */
  record Delete(String cohort, String sampleId) implements ScoringInput {}

  /** A purge asks for all that is kept to be written again, so that older records can go. */
  record Rewrite(long purgeBegan) implements ScoringInput {}
}
