package org.taxamix.app.service.index;

/**
 * The layout of the index. Any change but a new kind of key needs a new {@link #LAYOUT}, which
 * rebuilds the index.
 */
final class IndexKeys {
  static final String LAYOUT = "index-1";

  /** By cohort, submission time and sample: the assignment. */
  static final String ASSIGNMENT = "a";

  /** By cohort and sample: the submission time of its first assignment. */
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

  /** By cohort, submission time and sample: the kept sample. */
  static final String KEPT = "t";

  /** By cohort and sample: the same without its content, or the mark of its deletion. */
  static final String KEPT_SUMMARY = "k";

  /** By cohort, submission time and sample: a sample whose counts were replaced. */
  static final String REPLACED = "r";

  /** By cohort and use: the number of kept samples. */
  static final String USE_COUNT = "u";

  /** By cohort and sample: the current assignment. */
  static final String CURRENT = "c";

  /** By cohort, the current assignment's subject and sample: nothing. */
  static final String CURRENT_SUBJECT = "v";

  /** By cohort and partition: how far scoring again has come. */
  static final String PASS = "p";

  /** The time of the last purge whose remains were compacted away. */
  static final String COMPACTED = "z";

  /** Nothing. An index without it was written by a release that passed over replaced counts. */
  static final String HAS_REPLACED = "y";

  /** By cohort, run and sample: when it was submitted. */
  static final String RUN_MEMBER = "x";

  /** By cohort and run: the sum of its members' digests, which is zero once it has none. */
  static final String RUN_DIGEST = "g";

  /** By cohort and run: its report. */
  static final String RUN_REPORT = "w";

  /** Nothing. An index without it was written by a release that did not list runs. */
  static final String HAS_RUNS = "j";

  /** By cohort and cluster: the number of current assignments. */
  static final String CLUSTER_SIZE = "q";

  /** Nothing. An index without it was written by a release that did not count those. */
  static final String HAS_SIZES = "b";

  /** By topic and partition: the next offset to read. */
  static final String OFFSET = "o";

  private IndexKeys() {}
}
