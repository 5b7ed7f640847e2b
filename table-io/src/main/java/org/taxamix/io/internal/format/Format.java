package org.taxamix.io.internal.format;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** The values of {@code --format}. Compression, encoding and separator are always detected. */
public enum Format {
  AUTO("auto"),
  WIDE("wide", "table"),
  /** Names the kind of file and leaves its layout to be detected. */
  CELLS("tsv", "csv", "xlsx", "r-write.csv", "r-write.table", "dada2", "ampliseq", "biom-tsv"),
  LONG("long"),
  BIOM("biom", "biom-json", "biom-hdf5"),
  QZA("qza"),
  BARPLOT("qiime2-barplot", "barplot"),
  MOTHUR("mothur", "mothur-shared", "shared"),
  KRAKEN("kraken2", "kraken", "kraken2-6col", "kraken2-8col"),
  BRACKEN("bracken", "bracken-combined"),
  METAPHLAN("metaphlan", "metaphlan-read-stats", "metaphlan-merged"),
  TAXPASTA("taxpasta"),
  EPI2ME("epi2me"),
  EMU("emu", "emu-combined"),
  JSON("json", "jsonl", "ndjson");

  private final String spellings;

  Format(String... spellings) {
    this.spellings = String.join(" ", spellings);
  }

  public static Format parse(String name) {
    for (Format format : values()) {
      if (List.of(format.spellings.split(" ", -1)).contains(name.toLowerCase(Locale.ROOT))) {
        return format;
      }
    }
    throw new InputException(
        "--format %s is unknown. Choose from %s."
            .formatted(Names.quote(name), Arrays.toString(values())));
  }

  @Override
  public String toString() {
    return spellings.split(" ", 2)[0];
  }
}
