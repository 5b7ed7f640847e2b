package org.taxamix.core.internal.taxa;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A taxon name reduced to what identifies it, so that {@code g__Bacteroides}, {@code
 * D_5__Bacteroides}, a full lineage and {@code bacteroides} compare equal.
 *
 * @param key the last informative rank and any placeholder ranks after it, normalised
 * @param ancestors the normalised ranks above that; empty for a bare name
 * @param label a short form for people to read
 */
public record TaxonName(String key, List<String> ancestors, String label) {
  private static final Pattern SEPARATOR = Pattern.compile("[;|]");
  private static final Pattern PREFIX = Pattern.compile("^(?:[A-Za-z]{0,2}|D_\\d+)__");
  private static final Pattern CONFIDENCE = Pattern.compile("\\(\\d+(?:\\.\\d+)?\\)$");
  private static final Pattern SPACING = Pattern.compile("[_\\s]+");

  /** Words that stand for "some member of the parent", and mean nothing without it. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "|na|other|unknown|unassigned|unclassified|unidentified|ambiguous taxa|incertae sedis"
              + "|unknown (?:family|genus|species)|(?:\\w+ )?metagenome|sp\\.?"
              + "|(?:uncultured|unidentified)(?: \\w+)?(?: bacterium| organism)?");

  public static TaxonName parse(String name) {
    List<String> written = new ArrayList<>();
    for (String rank : SEPARATOR.split(name, -1)) {
      String bare = PREFIX.matcher(rank.strip()).replaceFirst("");
      written.add(CONFIDENCE.matcher(bare).replaceFirst("").strip());
    }
    // Tools differ in whether they write out empty trailing ranks.
    while (written.size() > 1 && written.get(written.size() - 1).isEmpty()) {
      written.remove(written.size() - 1);
    }
    List<String> ranks = written.stream().map(TaxonName::normalise).toList();
    int last = ranks.size() - 1;
    while (last > 0 && PLACEHOLDER.matcher(ranks.get(last)).matches()) {
      last--;
    }
    if (last > 0 && isEpithet(written.get(last), written.get(last - 1))) {
      last--;
    }
    String key = String.join(" ", ranks.subList(last, ranks.size()));
    String label = String.join(" ", written.subList(last, written.size())).strip();
    return key.isBlank()
        ? new TaxonName(name, List.of(), name)
        : new TaxonName(key, ranks.subList(0, last), label);
  }

  /** Greengenes and DADA2 write a species as {@code Escherichia;coli}. */
  private static boolean isEpithet(String rank, String parent) {
    return !parent.isEmpty()
        && Character.isUpperCase(parent.charAt(0))
        && rank.chars().allMatch(Character::isLowerCase);
  }

  private static String normalise(String rank) {
    return SPACING.matcher(rank.toLowerCase(Locale.ROOT)).replaceAll(" ").strip();
  }

  /** Whether both can be one taxon: the same key, under the same parent where both name one. */
  public boolean agreesWith(TaxonName other) {
    return key.equals(other.key)
        && (ancestors.isEmpty() || other.ancestors.isEmpty() || parent().equals(other.parent()));
  }

  private String parent() {
    return ancestors.get(ancestors.size() - 1);
  }
}
