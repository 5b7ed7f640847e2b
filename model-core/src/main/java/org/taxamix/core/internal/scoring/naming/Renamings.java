package org.taxamix.core.internal.scoring.naming;

import java.util.List;
import java.util.regex.Pattern;
import org.taxamix.core.data.TaxonName;

/**
 * Names that databases give to one organism of the vagina, whose types turn on single species.
 * Genera that were merely split are in {@link GenusSplits}.
 */
final class Renamings {
  /** On each line the names of one organism, or of those that older references do not part. */
  private static final String TABLE =
      """
      Lactobacillus jensenii,Lactobacillus mulieris
      Lactobacillus gasseri,Lactobacillus paragasseri
      Sneathia amnii,Sneathia vaginalis
      Gardnerella vaginalis,Bifidobacterium vaginale,Bifidobacterium leopoldii,\
      Bifidobacterium piotii,Bifidobacterium swidsinskii
      BVAB1,Ca Lachnocurva vaginae,Lachnocurva,UBA629,Shuttleworthia
      BVAB2/BVAB3,BVAB2,BVAB3,Amygdalobacter,Mageeibacillus,KA00274,Fastidiosipila
      """;

  private static final List<List<String>> GROUPS =
      TABLE.lines().map(line -> List.of(line.split(",", -1))).toList();

  /** GTDB's suffixes, as in {@code Bifidobacterium vaginale_A}, and the mark of a candidate. */
  private static final Pattern MARKS = Pattern.compile("^candidatus | [a-z](?= |$)");

  private Renamings() {}

  /** All names of the organism, the oldest first; none if it has only one. */
  static List<String> of(String name) {
    String key = MARKS.matcher(TaxonName.parse(name).key()).replaceAll("") + " ";
    return GROUPS.stream()
        .filter(
            group ->
                group.stream().anyMatch(one -> key.startsWith(TaxonName.parse(one).key() + " ")))
        .findFirst()
        .orElse(List.of());
  }
}
