package org.taxamix.io;

import static org.taxamix.io.Layouts.indented;
import static org.taxamix.io.Layouts.last;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One sample whose reads stop at every rank or are unclassified, written as each tool would write
 * it.
 *
 * @param own each clade's reads that were classified no further
 */
record Community(Map<List<String>, Long> own, long unclassified) {
  private static final List<String> RANKS =
      List.of("superkingdom", "phylum", "class", "order", "family", "genus", "species");
  private static final int GENUS = 6;

  /** Each clade comes before its descendants, and the first reaches a species. */
  static Community random(Random random) {
    Map<List<String>, Long> own = new LinkedHashMap<>();
    grow(List.of("Bacteria"), true, random, own);
    return new Community(own, random.nextInt(3) * (long) random.nextInt(500));
  }

  private static void grow(
      List<String> clade, boolean first, Random random, Map<List<String>, Long> own) {
    int children = clade.size() == RANKS.size() ? 0 : (first ? 1 : 0) + random.nextInt(3);
    own.put(clade, children > 0 && random.nextBoolean() ? 0 : 1L + random.nextInt(900));
    for (int child = 0; child < children; child++) {
      String stem = own.size() + "";
      String name =
          clade.size() == GENUS
              ? last(clade) + " sp" + stem
              : "Taxon"
                  + stem
                  + List.of("ota", "ia", "ales", "aceae", "ella").get(clade.size() - 1);
      grow(
          Stream.concat(clade.stream(), Stream.of(name)).toList(),
          first && child == 0,
          random,
          own);
    }
  }

  long classified() {
    return reads(List.of());
  }

  long all() {
    return classified() + unclassified;
  }

  /** The reads that have a genus. */
  long inGenera() {
    return own.keySet().stream()
        .filter(clade -> clade.size() == GENUS)
        .mapToLong(this::reads)
        .sum();
  }

  /** Layouts that hold {@link #all} reads. */
  Map<String, String> withUnclassified() {
    Map<String, String> texts = new TreeMap<>();
    String u = Long.toString(unclassified);
    texts.put(
        "kraken2",
        "1\t%1$s\t%1$s\tU\t0\tunclassified\n".formatted(u)
            + lines(c -> "1\t" + tree(c) + code(c) + "\t2\t" + indented(c)));
    texts.put(
        "krakenuniq",
        "%\treads\ttaxReads\tkmers\ttaxID\trank\ttaxName\n"
            + "1\t%1$s\t%1$s\t9\t0\tno rank\tunclassified\n".formatted(u)
            + lines(c -> "1\t" + tree(c) + "9\t2\t" + rank(c) + "\t" + indented(c)));
    texts.put(
        "kraken-combined",
        "#perc\ttot_all\ttot_lvl\tA_all\tA_lvl\tlvl_type\ttaxid\tname\n1\t9\t9\t%1$s\t%1$s\tU\t0\tunclassified\n"
                .formatted(u)
            + lines(c -> "1\t9\t9\t" + tree(c) + code(c) + "\t2\t" + indented(c)));
    texts.putAll(ofOtherProfilers(u));
    return texts;
  }

  private Map<String, String> ofOtherProfilers(String u) {
    Map<String, String> texts = new TreeMap<>();
    texts.put(
        "kaiju",
        "file\tpercent\treads\ttaxon_id\ttaxon_name\nA\t1\t%s\tNA\tunclassified\nA\t1\t%d\tNA\tcannot be assigned to a (non-viral) genus\n"
                .formatted(u, classified() - inGenera())
            + lines(
                GENUS,
                GENUS,
                c ->
                    "A\t1\t"
                        + reads(c)
                        + "\t"
                        + taxid(c)
                        + "\tcellular organisms;"
                        + String.join(";", c)));
    texts.put(
        "krona",
        u
            + "\tUnclassified\n"
            + lines(c -> own.get(c) + "\troot\tcellular organisms\t" + String.join("\t", c)));
    texts.put(
        "metaphlan",
        "#clade_name\trelative_abundance\testimated_number_of_reads_from_the_clade\nUNCLASSIFIED\t1\t"
            + u
            + "\n"
            + lines(c -> prefixed(c, "|") + "\t1\t" + reads(c)));
    texts.put(
        "motus",
        "mOTU\tTaxonomy\tA\nmOTUv4.0_unassigned\td__\t"
            + u
            + "\n"
            + lines(c -> "mOTUv4.0_" + taxid(c) + "\t" + prefixed(c, ";") + "\t" + own.get(c)));
    texts.put(
        "taxpasta",
        "taxonomy_id\tname\trank\tlineage\tA\n0\t\t\t\t"
            + u
            + "\n"
            + lines(
                c ->
                    taxid(c)
                        + "\t"
                        + last(c)
                        + "\t"
                        + rank(c)
                        + "\t"
                        + String.join(";", c)
                        + "\t"
                        + own.get(c)));
    texts.put(
        "emu",
        "tax_id\tabundance\tspecies\tgenus\tfamily\testimated counts\nunmapped\t0\t\t\t\t"
            + u
            + "\n"
            + lines(
                c ->
                    taxid(c)
                        + "\t0\t"
                        + at(c, 7, "")
                        + "\t"
                        + at(c, GENUS, "")
                        + "\t"
                        + at(c, 5, "")
                        + "\t"
                        + own.get(c)
                        + ".0"));
    texts.put(
        "epi2me",
        "tax\tA\ttotal\nUnclassified;Unknown\t%1$s\t%1$s\n".formatted(u)
            + lines(c -> filled(c, ";", "Unknown") + "\t" + own.get(c) + "\t9"));
    return texts;
  }

  /** Layouts that hold the {@link #classified} reads. */
  Map<String, String> withoutUnclassified() {
    Map<String, String> texts = new TreeMap<>();
    texts.put(
        "wide/sequences",
        "ASV\tA\t"
            + String.join("\t", RANKS)
            + "\n"
            + lines(
                c ->
                    "ASV"
                        + taxid(c)
                        + "\t"
                        + own.get(c)
                        + "\t"
                        + String.join("\t", c)
                        + "\tNA".repeat(RANKS.size() - c.size())));
    texts.put("wide/clades", "taxon\tA\n" + lines(c -> prefixed(c, "|") + "\t" + reads(c)));
    texts.put(
        "long",
        "sample\tOTU\tcount\ttaxonomy\n"
            + lines(c -> "A\tOtu" + taxid(c) + "\t" + own.get(c) + "\t" + prefixed(c, ";")));
    texts.put(
        "metaphlan/without domain",
        lines(2, 7, c -> prefixed(c, "|").replaceFirst(".*?\\|", "") + "\t" + reads(c))
            + "p__Rest\t"
            + own.get(List.of("Bacteria")));
    texts.put(
        "mgnify",
        "#SampleID\tERR1\n"
            + lines(c -> prefixed(c, ";").replaceFirst("d__", "sk__") + "\t" + own.get(c)));
    texts.put(
        "onecodex",
        "name\trank\ttax_id\treadcount_w_children\treadcount\tx\n"
            + lines(c -> last(c) + "\t" + rank(c) + "\t" + taxid(c) + "\t" + tree(c) + "1"));
    texts.put(
        "czid",
        "tax_id,tax_level,name,nt_count\n-200,2,no genus,"
            + (classified() - inGenera())
            + "\n"
            + lines(
                GENUS, 7, c -> taxid(c) + "," + (8 - c.size()) + "," + last(c) + "," + reads(c)));
    texts.put(
        "mothur-summary",
        "taxlevel\ttaxon\tdaughterlevels\ttotal\n0\tRoot\t1\t"
            + classified()
            + "\n"
            + lines(c -> c.size() + "\t" + last(c) + "\t1\t" + reads(c)));
    texts.put(
        "qiime2-barplot",
        "index"
            + cells(c -> "," + filled(c, ";", "__"))
            + ",age\nA"
            + cells(c -> "," + own.get(c))
            + ",40\n");
    texts.put(
        "biom",
        "{\"matrix_type\": \"dense\", \"rows\": [%s], \"columns\": [{\"id\": \"A\"}], \"data\": [%s]}"
            .formatted(
                cells(
                        c ->
                            ",{\"id\": \"ASV%d\", \"metadata\": {\"taxonomy\": [\"%s\"]}}"
                                .formatted(taxid(c), prefixed(c, "\",\"")))
                    .substring(1),
                cells(c -> ",[" + own.get(c) + "]").substring(1)));
    return texts;
  }

  /** Layouts of the {@link #classified} reads that have no lineages, and so take no rank. */
  Map<String, String> withoutLineages() {
    String counts = cells(c -> "\t" + own.get(c));
    return new TreeMap<>(
        Map.of(
            "wide/VALENCIA",
                "sampleID\tread_count"
                    + cells(c -> "\t" + last(c))
                    + "\tV_sim\tscore\nA\t"
                    + classified()
                    + counts
                    + "\t0.7\t0.7\n",
            "mothur",
                "label\tGroup\tnumOtus"
                    + cells(c -> "\tOtu" + taxid(c))
                    + "\n0.03\tA\t"
                    + own.size()
                    + counts
                    + "\n",
            "mothur-count",
                "Representative_Sequence\ttotal\n" + lines(c -> "q" + taxid(c) + "\t" + own.get(c)),
            "bracken",
                "name\ttaxonomy_id\ttaxonomy_lvl\tnew_est_reads\n"
                    + lines(c -> "Namesake\t" + taxid(c) + "\tG\t" + own.get(c)),
            "centrifuge",
                "name\ttaxID\tgenomeSize\tnumReads\tnumUniqueReads\n"
                    + lines(c -> last(c) + "\t" + taxid(c) + "\t9\t" + own.get(c) + "\t0"),
            "json",
                "{\"sampleId\": \"A\", \"counts\": {"
                    + cells(c -> ",\"" + last(c) + "\": " + own.get(c)).substring(1)
                    + "}}"));
  }

  /** Layouts of the {@link #classified} reads' shares. */
  Map<String, String> ofShares() {
    Function<List<String>, String> percent =
        c -> String.format(Locale.ROOT, "%.9f", 100.0 * reads(c) / classified());
    return new TreeMap<>(
        Map.of(
            "cami",
                "@SampleID:A\n@@TAXID\tRANK\tTAXPATH\tTAXPATHSN\tPERCENTAGE\n"
                    + lines(
                        c ->
                            taxid(c)
                                + "\t"
                                + rank(c)
                                + "\t2\t"
                                + String.join("|", c)
                                + "\t"
                                + percent.apply(c)),
            "gmrepo",
                "loaded_uid\tncbi_taxon_id\ttaxon_rank_level\trelative_abundance\n"
                    + lines(c -> "7\t" + taxid(c) + "\t" + rank(c) + "\t" + percent.apply(c)),
            "metaphlan/shares",
                "#clade_name\trelative_abundance\n"
                    + lines(c -> prefixed(c, "|") + "\t" + percent.apply(c)),
            "singlem",
                "sample\tcoverage\ttaxonomy\n"
                    + lines(c -> "A\t" + own.get(c) / 4.0 + "\tRoot; " + prefixed(c, "; "))));
  }

  private long reads(List<String> clade) {
    return own.entrySet().stream()
        .filter(each -> each.getKey().containsAll(clade))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private String tree(List<String> clade) {
    return reads(clade) + "\t" + own.get(clade) + "\t";
  }

  private int taxid(List<String> clade) {
    return List.copyOf(own.keySet()).indexOf(clade) + 2;
  }

  private String cells(Function<List<String>, String> cell) {
    return own.keySet().stream().map(cell).collect(Collectors.joining());
  }

  private String lines(Function<List<String>, String> line) {
    return lines(1, RANKS.size(), line);
  }

  private String lines(int top, int bottom, Function<List<String>, String> line) {
    return cells(c -> c.size() < top || c.size() > bottom ? "" : line.apply(c) + "\n");
  }

  private static String at(List<String> clade, int depth, String none) {
    return depth <= clade.size() ? clade.get(depth - 1) : none;
  }

  private static String filled(List<String> clade, String separator, String none) {
    return IntStream.rangeClosed(1, RANKS.size())
        .mapToObj(depth -> at(clade, depth, none))
        .collect(Collectors.joining(separator));
  }

  private static String prefixed(List<String> clade, String separator) {
    return IntStream.rangeClosed(1, clade.size())
        .mapToObj(
            depth ->
                code(clade.subList(0, depth)).toLowerCase(Locale.ROOT)
                    + "__"
                    + clade.get(depth - 1))
        .collect(Collectors.joining(separator));
  }

  private static String rank(List<String> clade) {
    return RANKS.get(clade.size() - 1);
  }

  private static String code(List<String> clade) {
    return "DPCOFGS".substring(clade.size() - 1, clade.size());
  }
}
