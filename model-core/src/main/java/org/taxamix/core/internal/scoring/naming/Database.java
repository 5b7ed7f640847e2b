package org.taxamix.core.internal.scoring.naming;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.TaxonName;

/**
 * The database that a sample's names point to. It labels namings for people, and suggests where to
 * look for a second one; no sample is scored by it. Where several fit, the earliest is taken.
 */
public enum Database {
  GREENGENES2("Greengenes2", "[a-z]{4}(?:_[A-Z]{1,2})?_\\d{5,6}(?: |$)", false),
  METAPHLAN("MetaPhlAn", "^[FGS]GB\\d", false),
  RDP(
      "RDP",
      "Clostridium[ _](?:XlV[ab]|IV|XVIII)|Lachnospiracea[ _]incertae|sensu[ _]stricto$",
      false),
  GTDB("GTDB", "(?<!Family|Clade|Subsection|Sedis|Group)(?<=[a-z]{4})_[A-Z]{1,2}(?: |$)", false),
  SILVA(
      "SILVA",
      "UCG[-_]\\d|[ _]group$|stricto[ _]\\d|(?:ella|rium|coccus)[ _]\\d{1,2}$|Escherichia-Shigella",
      false),
  GREENGENES("Greengenes", "^\\[[A-Z][a-z]+\\]$", false),
  // Tables that are read together share their lineages, so those say less than the last rank.
  METAPHLAN_LINEAGE("MetaPhlAn", "^k__\\w+\\|", true),
  GTDB_LINEAGE("GTDB", "p__[A-Za-z]+_[A-Z];", true),
  SILVA_LINEAGE("SILVA", "^D_0__|Family[ _]XI\\b", true),
  GREENGENES_LINEAGE("Greengenes", "^k__.*; ?g__(?:; ?s?__)?$", true),
  NCBI("NCBI", "Bacillota|Actinomycetota|Pseudomonadota|Eubacteriales", true),
  UNRECOGNISED("unrecognised", "", true);

  private final String label;
  private final Pattern marks;
  private final boolean inLineage;

  Database(String label, String marks, boolean inLineage) {
    this.inLineage = inLineage;
    this.label = label;
    this.marks = Pattern.compile(marks);
  }

  static Database of(String name) {
    String last = TaxonName.parse(name).label();
    return Arrays.stream(values())
        .filter(database -> database.marks.matcher(database.inLineage ? name : last).find())
        .findFirst()
        .orElseThrow();
  }

  static Database of(CountTable table, int sample) {
    Database[] database = {UNRECOGNISED};
    table.forEachCount(
        sample,
        (taxon, count) ->
            database[0] = database[0].or(Style.of(table.taxa().get(taxon)).database()));
    return database[0];
  }

  Database or(Database other) {
    return compareTo(other) <= 0 ? this : other;
  }

  public String label() {
    return label;
  }
}
