package org.taxamix.app.service.index;

/**
 * The layout of the index. Any change but a new kind of key needs a new {@link #LAYOUT}, which
 * rebuilds the index.
 */
final class IndexKeys {
  static final String LAYOUT = "index-1";

  /** By cohort, submission time and sample: the assignment. */
  static final String ASSIGNMENT = "a";

  /** By cohort and sample: the submission time of its current assignment. */
  static final String SAMPLE = "i";

  /** By cohort, subject and sample: nothing. */
  static final String SUBJECT = "s";

  /** By cohort: the number of assignments. */
  static final String COUNT = "n";

  /** By cohort and version: the model, and the model without its two large fields. */
  static final String MODEL = "m";

  static final String MODEL_SUMMARY = "h";

  /** By cohort and number: the report. */
  static final String DRIFT = "d";

  /** By cohort and number: what the report rests on, if it says. */
  static final String EVIDENCE = "e";

  /** By topic and partition: the next offset to read. */
  static final String OFFSET = "o";

  private IndexKeys() {}
}
