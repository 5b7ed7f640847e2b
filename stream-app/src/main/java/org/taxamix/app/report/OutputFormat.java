package org.taxamix.app.report;

import java.util.Locale;

/** The forms in which assignments are written. */
public enum OutputFormat {
  TSV,
  /** QIIME 2 metadata. */
  QIIME2,
  /** MultiQC custom content, which it finds in a file whose name ends in {@code _mqc.tsv}. */
  MULTIQC;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
