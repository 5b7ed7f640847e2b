package org.taxamix.io.internal.table;

import java.util.Set;
import java.util.regex.Pattern;

/** The words that people and pipelines put above columns, in the form that {@link #key} gives. */
public final class Headings {
  public static final Set<String> SAMPLE =
      Set.of(
          "sample",
          "samples",
          "sampleid",
          "sampleids",
          "samplename",
          "samplenames",
          "sampleidentifier",
          "specimen",
          "specimenid",
          "libraryid");

  /** Name the samples when they head the first column, and describe them anywhere else. */
  public static final Set<String> SAMPLE_IF_FIRST =
      Set.of(
          "group",
          "run",
          "runid",
          "runaccession",
          "subject",
          "subjectid",
          "patient",
          "patientid",
          "barcode",
          "library");

  public static final Set<String> FEATURE =
      Set.of(
          "otu",
          "otus",
          "otuid",
          "otuname",
          "asv",
          "asvs",
          "asvid",
          "zotu",
          "zotuid",
          "feature",
          "features",
          "featureid",
          "observationid",
          "taxonname",
          "organism",
          "representativesequence");

  public static final Set<String> LINEAGE =
      Set.of(
          "taxonomy",
          "taxon",
          "taxa",
          "tax",
          "lineage",
          "consensuslineage",
          "classification",
          "cladename",
          "clade");

  public static final Set<String> TAXON_NUMBER =
      Set.of("taxid", "taxonid", "taxonomyid", "ncbitaxid", "ncbitaxonid", "cladetaxid");

  /** Name the rows without saying what they are. */
  public static final Set<String> NEUTRAL =
      Set.of("", "id", "name", "index", "x", "rownames", "unnamed0");

  public static final Set<String> COUNT =
      Set.of(
          "count",
          "counts",
          "reads",
          "readcount",
          "readcounts",
          "numreads",
          "abundance",
          "frequency",
          "value",
          "n");

  /** Computed from the counts, in a row or a column. */
  public static final Set<String> SUMMARY =
      Set.of(
          "total",
          "totals",
          "grandtotal",
          "subtotal",
          "sum",
          "totalreads",
          "totalcount",
          "totalcounts",
          "rowtotal",
          "columntotal",
          "rowsum",
          "rowsums",
          "colsums",
          "mean",
          "average",
          "summe",
          "gesamt");

  public static final Set<String> FEATURE_DETAIL =
      Set.of("sequence", "confidence", "consensus", "taxonomylvl");

  public static final Set<String> SUBJECT =
      Set.of(
          "subject",
          "subjectid",
          "hostsubjectid",
          "patient",
          "patientid",
          "participant",
          "participantid",
          "individual",
          "donor",
          "donorid");

  public static final Set<String> RUN =
      Set.of("run", "runid", "runname", "sequencingrun", "seqrun", "runprefix", "batch");

  public static final Set<String> DATE =
      Set.of(
          "collectedat",
          "collected",
          "collectiondate",
          "collectiontimestamp",
          "datecollected",
          "samplingdate",
          "sampledate",
          "date");

  /** Facts about a sample that are often numbers, and so look like counts. */
  private static final Set<String> SAMPLE_DETAIL =
      Set.of(
          "age",
          "bmi",
          "ph",
          "sex",
          "day",
          "days",
          "week",
          "month",
          "year",
          "time",
          "timepoint",
          "visit",
          "label",
          "cluster",
          "replicate",
          "treatment",
          "depth",
          "reads",
          "readcount",
          "readcounts",
          "numreads",
          "readdepth",
          "sequencingdepth",
          "librarysize",
          "score",
          "penalizedscore",
          "weight");

  /** A taxon's share of one sample. */
  public static final Set<String> SHARE =
      words(
          "percent percentage percentages perc pct fraction proportion relativeabundance relabundance relabund");

  /** What tools report of a taxon, beside or in place of its reads. */
  private static final Set<String> STATISTIC =
      words(
          "pvalue pval padj adjp qvalue qval fdr logfc log2fc log2foldchange lfcse basemean logcpm stat statistic"
              + " score ldascore effectsize prevalence median stdev stddev variance genomesize genomelength length"
              + " coverage kmers numuniquereads uniquereads taxreads cladereads directreads taxlevel rankid"
              + " gccontent identity evalue bitscore rpkm rpm tpm cpm taxonomicabundance sequenceabundance");

  private static final Pattern STATISTIC_SUFFIX =
      Pattern.compile("(?i).*(?:[ _.](?:lvl|frac|pct|percent)|%\\)?)");

  private Headings() {}

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  public static boolean namesStatistic(String heading) {
    return STATISTIC.contains(key(heading))
        || SHARE.contains(key(heading))
        || STATISTIC_SUFFIX.matcher(heading).matches();
  }

  /** Not N, which is as likely a sample. */
  public static boolean namesReads(String key) {
    return COUNT.contains(key) && key.length() > 1;
  }

  /** Letters and digits only, in lower case: {@code #OTU ID} and {@code otu_id} are one heading. */
  public static String key(String heading) {
    StringBuilder key = new StringBuilder();
    for (int at = 0; at < heading.length(); at++) {
      if (Character.isLetterOrDigit(heading.charAt(at))) {
        key.append(Character.toLowerCase(heading.charAt(at)));
      }
    }
    return key.toString();
  }

  public static boolean namesSamples(String key) {
    return SAMPLE.contains(key) || SAMPLE_IF_FIRST.contains(key);
  }

  public static boolean namesTaxa(String key) {
    return FEATURE.contains(key)
        || LINEAGE.contains(key)
        || TAXON_NUMBER.contains(key)
        || Rank.named(key) != null;
  }

  public static boolean namesRows(String key) {
    return namesSamples(key) || namesTaxa(key);
  }

  public static boolean describesSample(String key) {
    return SAMPLE_DETAIL.contains(key)
        || namesSamples(key)
        || SUBJECT.contains(key)
        || RUN.contains(key)
        || DATE.contains(key);
  }
}
