package org.taxamix.io;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One table of genera, written as each tool would write it. */
record Layouts(long[][] counts) {
  static final List<String> GENERA = List.of("Blautia", "Dorea", "Bacteroides", "Alistipes");

  /** Reads that the tools which have such a row could not classify. */
  private static final long UNCLASSIFIED = 7;

  private static final List<List<String>> LINEAGES =
      Stream.of(
              "Bacteria Bacillota Clostridia Lachnospirales Lachnospiraceae Blautia",
              "Bacteria Bacillota Clostridia Lachnospirales Lachnospiraceae Dorea",
              "Bacteria Bacteroidota Bacteroidia Bacteroidales Bacteroidaceae Bacteroides",
              "Bacteria Bacteroidota Bacteroidia Bacteroidales Rikenellaceae Alistipes")
          .map(lineage -> List.of(lineage.split(" ")))
          .toList();
  private static final List<String> RANKS =
      List.of("superkingdom", "phylum", "class", "order", "family", "genus");
  private static final String CODES = "dpcofg";

  /** Every clade, each before its descendants. */
  private static final List<List<String>> CLADES =
      LINEAGES.stream()
          .flatMap(
              lineage -> IntStream.rangeClosed(1, 6).mapToObj(depth -> lineage.subList(0, depth)))
          .distinct()
          .toList();

  /** The samples are S1, S2, ... and each has 1,000 reads, so that percentages are exact. */
  static Layouts random(Random random, int samples) {
    long[][] counts = new long[samples][GENERA.size()];
    for (long[] sample : counts) {
      for (int genus = 1; genus < sample.length; genus++) {
        sample[genus] = random.nextInt(4) == 0 ? 0 : random.nextInt(330);
      }
      sample[0] = 1000 - Arrays.stream(sample).sum();
    }
    return new Layouts(counts);
  }

  /** Layouts that hold all samples as reads. */
  Map<String, String> ofReads() {
    Map<String, String> texts = new TreeMap<>();
    texts.put("wide", "taxon" + ids("\t%s") + genera(g -> GENERA.get(g) + cells(g)));
    texts.put(
        "rows",
        "sample_id,"
            + String.join(",", GENERA)
            + samples(s -> "\n" + id(s) + each(4, g -> "," + counts[s][g]))
            + "\n");
    texts.put(
        "class row",
        "#NAME"
            + ids("\t%s")
            + "\n#CLASS"
            + samples(s -> "\t" + s % 2)
            + genera(g -> GENERA.get(g) + cells(g)));
    texts.put(
        "long",
        "sample\ttaxon\tcount"
            + pairs((s, g) -> id(s) + "\t" + GENERA.get(g) + "\t" + counts[s][g]));
    texts.put(
        "mothur tidy",
        "label\tsample\tOTU\tabundance"
            + pairs((s, g) -> "ASV\t" + id(s) + "\t" + GENERA.get(g) + "\t" + counts[s][g]));
    texts.put(
        "mothur shared",
        "label\tGroup\tnumOtus\t"
            + String.join("\t", GENERA)
            + samples(s -> "\n0.03\t" + id(s) + "\t4" + each(4, g -> "\t" + counts[s][g]))
            + "\n");
    texts.put("mothur count", mothurCount());
    texts.put(
        "mothur summary",
        "taxlevel\trankID\ttaxon\tdaughterlevels\ttotal"
            + ids("\t%s")
            + "\n0\t0\tRoot\t1\t9"
            + cells(List.of())
            + clades(c -> c.size() + "\t0.1\t" + last(c) + "\t1\t9" + cells(c)));
    texts.put("LEfSe", "taxon" + ids("\t%s") + clades(c -> String.join("|", c) + cells(c)));
    texts.put(
        "nested with semicolons",
        "taxon" + ids("\t%s") + clades(c -> prefixed(c, "%c__", "; ") + cells(c)));
    texts.put(
        "nested in rank columns",
        "Kingdom\tPhylum\tClass\tOrder\tFamily\tGenus"
            + ids("\t%s")
            + clades(c -> String.join("\t", c) + "\tNA".repeat(6 - c.size()) + cells(c)));
    texts.putAll(ofProfilers());
    return texts;
  }

  private Map<String, String> ofProfilers() {
    Map<String, String> texts = new TreeMap<>();
    texts.put("combined Kraken", combinedKraken());
    texts.put(
        "kaiju",
        "file\tpercent\treads\ttaxon_id\ttaxon_name"
            + samples(s -> "\nout/" + id(s) + ".kaiju.out\t1.5\t7\tNA\tunclassified")
            + pairs(
                (s, g) ->
                    "out/"
                        + id(s)
                        + ".kaiju.out\t1.5\t"
                        + counts[s][g]
                        + "\t"
                        + g
                        + "\t"
                        + GENERA.get(g)));
    texts.put(
        "mOTUs",
        "# motus version 3\n#consensus_taxonomy"
            + ids("\t%s")
            + "\nunassigned"
            + samples(s -> "\t7")
            + genera(g -> GENERA.get(g) + cells(g)));
    texts.put(
        "Bracken",
        "name\ttaxonomy_id\ttaxonomy_lvl"
            + ids("\t%1$s_num\t%1$s_frac")
            + genera(g -> GENERA.get(g) + "\t1\tG" + samples(s -> "\t" + counts[s][g] + "\t0.1")));
    texts.put(
        "taxpasta",
        "taxonomy_id\tname" + ids("\t%s") + genera(g -> (g + 1) + "\t" + GENERA.get(g) + cells(g)));
    texts.put(
        "EPI2ME",
        "tax"
            + ids("\t%s")
            + "\ttotal"
            + genera(g -> String.join(";", LINEAGES.get(g)) + cells(g) + "\t9"));
    texts.put(
        "barplot",
        "index"
            + each(4, g -> "," + prefixed(LINEAGES.get(g), "%c__", ";"))
            + ",site"
            + samples(s -> "\n" + id(s) + each(4, g -> "," + counts[s][g] + ".0") + ",gut")
            + "\n");
    texts.put(
        "JSON",
        samples(
            s ->
                "{\"sampleId\": \""
                    + id(s)
                    + "\", \"counts\": {"
                    + each(4, g -> ",\"" + GENERA.get(g) + "\": " + counts[s][g]).substring(1)
                    + "}}\n"));
    texts.put(
        "BIOM",
        "{\"matrix_type\": \"dense\", \"rows\": [%s], \"columns\": [%s], \"data\": [%s]}"
            .formatted(
                each(4, g -> ",{\"id\": \"" + GENERA.get(g) + "\"}").substring(1),
                ids(",{\"id\": \"%s\"}").substring(1),
                each(4, g -> ",[" + cells(g).strip().replace('\t', ',') + "]").substring(1)));
    return texts;
  }

  /** Layouts of features that need {@code --rank genus}. */
  Map<String, String> ofFeatures() {
    String otus = "#OTU ID" + ids("\t%s") + "\ttaxonomy";
    return new TreeMap<>(
        Map.of(
            "SINTAX",
                otus
                    + genera(
                        g ->
                            "o"
                                + g
                                + cells(g)
                                + "\t"
                                + prefixed(LINEAGES.get(g), "%c:", "(0.9700),")),
            "narrow spaces",
                otus
                    + genera(
                        g ->
                            "o"
                                + g
                                + cells(g)
                                + "\t"
                                + prefixed(
                                    LINEAGES.get(g), "%c__", g % 2 == 0 ? ";\u202f" : ";\u2007")),
            "mOTUs",
                "# call\n#mOTU\tconsensus_taxonomy"
                    + ids("\t%s")
                    + genera(
                        g ->
                            "ref_"
                                + g
                                + "\t"
                                + prefixed(LINEAGES.get(g), "%c__", "|")
                                + cells(g))));
  }

  /** Layouts that need {@code --depth}. */
  Map<String, String> ofPercentages() {
    return new TreeMap<>(
        Map.of(
            "MetaPhlAn 2",
                "ID"
                    + ids("\t%s")
                    + "\n#SampleID"
                    + samples(s -> "\tMetaphlan2_Analysis")
                    + clades(
                        c -> prefixed(c, "%c__", "|") + samples(s -> "\t" + reads(s, c) / 10.0)),
            "GTDB",
                "#mpa\nclade_name"
                    + ids("\t%s")
                    + clades(
                        c -> prefixed(c, "%c__", ";") + samples(s -> "\t" + reads(s, c) / 10.0)),
            "taxpasta",
                "taxonomy_id\tname\trank\tlineage"
                    + ids("\t%s")
                    + clades(
                        c ->
                            (CLADES.indexOf(c) + 1)
                                + "\t"
                                + last(c)
                                + "\t"
                                + rank(c)
                                + "\t"
                                + String.join(";", c)
                                + samples(s -> "\t" + 100_000 * reads(s, c))),
            "CAMI",
                samples(
                    s ->
                        "@SampleID:"
                            + id(s)
                            + "\n@Version:0.9\n\n@@TAXID\tRANK\tTAXPATH\tTAXPATHSN\tPERCENTAGE"
                            + clades(
                                c ->
                                    "2\t"
                                        + rank(c)
                                        + "\t2|3\t"
                                        + String.join("|", c)
                                        + "\t"
                                        + reads(s, c) / 10.0))));
  }

  /** Layouts that hold the first sample alone, and take its id from the file's name. */
  Map<String, String> ofOneSample() {
    String start = "1.0\t7\t7\tU\t0\tunclassified\n99.0\t1000\t0\t";
    return new TreeMap<>(
        Map.of(
            "Kraken",
                start
                    + "R\t1\troot"
                    + clades(c -> "1.0" + treeReads(0, c) + "\t" + code(c) + "\t2\t" + indented(c)),
            "Kraken without top ranks",
                start
                    + "\t1\troot"
                    + clades(
                        c ->
                            "1.0"
                                + treeReads(0, c)
                                + "\t"
                                + (c.size() == 1 ? "1" : code(c))
                                + "\t2\t"
                                + indented(c)),
            "KrakenUniq",
                "# KrakenUniq\n%\treads\ttaxReads\tkmers\tdup\tcov\ttaxID\trank\ttaxName\n1\t7\t7\t9\t1\tNA\t0\tno rank\tunclassified"
                    + clades(
                        c ->
                            "1"
                                + treeReads(0, c)
                                + "\t9\t1.1\t0.1\t2\t"
                                + rank(c)
                                + "\t"
                                + indented(c)),
            "Centrifuge",
                "name\ttaxID\ttaxRank\tgenomeSize\tnumReads\tnumUniqueReads\tabundance"
                    + genera(g -> GENERA.get(g) + "\t5\tgenus\t900\t" + counts[0][g] + "\t1\t0.1"),
            "Emu",
                "tax_id\tabundance\tgenus\tfamily\testimated counts"
                    + genera(g -> g + "\t0.1\t" + GENERA.get(g) + "\tF\t" + counts[0][g]),
            "MetaPhlAn reads",
                "#clade_name\trelative_abundance\testimated_number_of_reads_from_the_clade"
                    + clades(
                        c ->
                            prefixed(c, "%c__", "|")
                                + "\t1.0\t"
                                + (c.size() == 3 ? "-" : reads(0, c)))));
  }

  /** Its groups are numbered in another order than the header's, as mothur's can be. */
  private String mothurCount() {
    IntFunction<String> row =
        g ->
            "\n"
                + GENERA.get(g)
                + "\t"
                + Arrays.stream(counts).mapToLong(own -> own[g]).sum()
                + samples(
                    s -> counts[s][g] == 0 ? "" : "\t" + (counts.length - s) + "," + counts[s][g]);
    return "#Compressed Format: groupIndex,abundance. For example 1,6 would mean 6.\n#"
        + samples(s -> (counts.length - s) + "," + id(s) + "\t")
        + "\nRepresentative_Sequence\ttotal"
        + ids("\t%s")
        + each(4, row)
        + "\n";
  }

  private String combinedKraken() {
    return "#Number of Samples: 9\n"
        + ids("#%1$s\treports/%1$s.kreport\n")
        + "#perc\ttot_all\ttot_lvl"
        + samples(s -> "\t" + (s + 1) + "_all\t" + (s + 1) + "_lvl")
        + "\tlvl_type\ttaxid\tname\n1.0\t9\t9"
        + samples(s -> "\t" + UNCLASSIFIED + "\t" + UNCLASSIFIED)
        + "\tU\t0\tunclassified"
        + clades(
            c ->
                "1.0\t9\t9"
                    + samples(s -> treeReads(s, c))
                    + "\t"
                    + code(c)
                    + "\t2\t"
                    + indented(c));
  }

  private long reads(int sample, List<String> clade) {
    return IntStream.range(0, 4)
        .filter(g -> LINEAGES.get(g).containsAll(clade))
        .mapToLong(g -> counts[sample][g])
        .sum();
  }

  private String treeReads(int sample, List<String> clade) {
    return "\t" + reads(sample, clade) + "\t" + (clade.size() == 6 ? reads(sample, clade) : 0);
  }

  private String cells(int genus) {
    return cells(LINEAGES.get(genus));
  }

  private String cells(List<String> clade) {
    return samples(s -> "\t" + reads(s, clade));
  }

  static String id(int sample) {
    return "S" + (sample + 1);
  }

  private String ids(String form) {
    return samples(s -> form.formatted(id(s)));
  }

  private String samples(IntFunction<String> text) {
    return each(counts.length, text);
  }

  private String pairs(BiFunction<Integer, Integer, String> line) {
    return samples(s -> each(4, g -> "\n" + line.apply(s, g))) + "\n";
  }

  private static String genera(IntFunction<String> line) {
    return each(4, g -> "\n" + line.apply(g)) + "\n";
  }

  private static String clades(Function<List<String>, String> line) {
    return each(CLADES.size(), c -> "\n" + line.apply(CLADES.get(c))) + "\n";
  }

  private static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  private static String prefixed(List<String> clade, String prefix, String separator) {
    return IntStream.range(0, clade.size())
        .mapToObj(at -> prefix.formatted(CODES.charAt(at)) + clade.get(at))
        .collect(Collectors.joining(separator));
  }

  static String last(List<String> clade) {
    return clade.get(clade.size() - 1);
  }

  private static String rank(List<String> clade) {
    return RANKS.get(clade.size() - 1);
  }

  private static char code(List<String> clade) {
    return Character.toUpperCase(CODES.charAt(clade.size() - 1));
  }

  static String indented(List<String> clade) {
    return "  ".repeat(clade.size()) + last(clade);
  }
}
