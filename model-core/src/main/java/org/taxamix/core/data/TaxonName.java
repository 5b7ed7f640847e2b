package org.taxamix.core.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A taxon name reduced to what identifies it, so that {@code g__Bacteroides}, {@code
 * D_5__Bacteroides}, a full lineage and {@code bacteroides} compare equal. So do the ways of saying
 * "no further than this family": {@code f__X;g__}, {@code X;NA}, {@code X_unclassified}.
 *
 * @param key the last informative rank and any placeholder ranks after it, normalised
 * @param ancestors the normalised ranks above that; empty for a bare name
 * @param label a short form for people to read
 */
public record TaxonName(String key, List<String> ancestors, String label) {
  private static final Pattern SEPARATOR = Pattern.compile("[;|]|,(?= ?[kpcofgs]:)");
  private static final Pattern PREFIX =
      Pattern.compile("^(?:(?:[A-Za-z]{0,2}|D_\\d+)__|[dkpcofgs][_:](?=[A-Z\\[]))");
  private static final Pattern CONFIDENCE = Pattern.compile("\\(\\d+(?:\\.\\d+)?\\)$");

  /** Databases and R disagree on what joins the words of Escherichia-Shigella. */
  private static final Pattern SPACING = Pattern.compile("[-_/.\\s]+");

  /** Words for a rank that the classifier did not reach. */
  private static final Pattern UNRESOLVED =
      Pattern.compile("|na|other|unknown|unassigned|unclassified");

  private static final Pattern UNCLASSIFIED_IN =
      Pattern.compile("^unclassified (?:[dkpcofgs] )?| unclassified$");

  /** Words that stand for "some member of the parent", and mean nothing without it. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          UNRESOLVED.pattern()
              + "|ambiguous taxa|incertae sedis|unknown (?:family|genus|species)"
              + "|(?:\\w+ ){0,2}metagenome|spp?"
              + "|(?:uncultured|unidentified)(?: \\w+)?(?: bacterium| organism)?");

  /** Codes such as UCG-005 or Clade I, which databases reuse under different parents. */
  private static final Pattern CODE =
      Pattern.compile("\\d|^(?:clade|family|group|subgroup|lineage|type) ");

  private static final Map<String, String> DOMAINS =
      Map.of(
          "bacteria",
          "bacteria",
          "archaea",
          "archaea",
          "viruses",
          "viruses",
          "eukaryota",
          "eukaryota",
          "eukarya",
          "eukaryota",
          "fungi",
          "eukaryota");

  public static TaxonName parse(String name) {
    List<String> written = new ArrayList<>();
    List<String> ranks = new ArrayList<>();
    for (String rank : SEPARATOR.split(Spaces.plain(name), -1)) {
      String bare = PREFIX.matcher(rank.replace("\"", "").strip()).replaceFirst("");
      written.add(CONFIDENCE.matcher(bare).replaceFirst("").strip());
      ranks.add(normalise(written.get(written.size() - 1)));
    }
    // Tools differ in whether and how they write out the ranks that they did not reach.
    int end = ranks.size();
    while (end > 1
        && (UNRESOLVED.matcher(ranks.get(end - 1)).matches()
            || ranks.get(end - 1).equals(ranks.get(end - 2)))) {
      end--;
    }
    int last = end - 1;
    while (last > 0 && PLACEHOLDER.matcher(ranks.get(last)).matches()) {
      last--;
    }
    if (last > 0 && isEpithet(written.get(last), written.get(last - 1))) {
      last--;
    }
    String key = String.join(" ", ranks.subList(last, end));
    String label = String.join(" ", written.subList(last, end)).strip();
    return key.isBlank()
        ? new TaxonName(name, List.of(), name)
        : new TaxonName(key, List.copyOf(ranks.subList(0, last)), label);
  }

  /** Greengenes and DADA2 write a species as {@code Escherichia;coli}. */
  private static boolean isEpithet(String rank, String parent) {
    return !parent.isEmpty()
        && Character.isUpperCase(parent.charAt(0))
        && rank.chars().allMatch(Character::isLowerCase)
        && !parent.endsWith("aceae");
  }

  private static String normalise(String rank) {
    String lower = Normalizer.normalize(rank, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return UNCLASSIFIED_IN.matcher(SPACING.matcher(lower).replaceAll(" ").strip()).replaceAll("");
  }

  /**
   * Whether both can be one taxon. A Latin name is unique within its domain, and databases move it
   * between families; a code means something only under its parent.
   */
  public boolean agreesWith(TaxonName other) {
    if (!key.equals(other.key)) {
      return false;
    }
    if (ancestors.isEmpty() || other.ancestors.isEmpty()) {
      return true;
    }
    if (CODE.matcher(key).find()) {
      return parent().equals(other.parent());
    }
    String domain = DOMAINS.get(ancestors.get(0));
    return domain == null || domain.equals(DOMAINS.getOrDefault(other.ancestors.get(0), domain));
  }

  private String parent() {
    return ancestors.get(ancestors.size() - 1);
  }
}
