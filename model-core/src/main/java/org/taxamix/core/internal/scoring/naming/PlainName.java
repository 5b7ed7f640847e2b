package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.Spaces;

/**
 * What any database can say of a taxon: its Latin genus, without prefixes, brackets, suffixes or
 * later splits, and its species. {@code g__Blautia_A_141781} is {@code blautia}, and {@code
 * Phocaeicola vulgatus} is {@code bacteroides vulgat}.
 *
 * @param genus null for a code, a placeholder or a higher rank
 * @param species with the stem of its epithet, since the ending follows the genus
 * @param genusName the name as written, down to its genus; null if it goes no further
 */
public record PlainName(
    @Nullable String genus, @Nullable String species, Form form, @Nullable String genusName) {

  /** How the genus is written. */
  public enum Form {
    PLAIN,
    /** With a database's own marks, such as {@code Prevotella_9} or {@code [Ruminococcus]}. */
    VARIANT,
    /** As a genus that was split off the plain one. */
    SPLIT
  }

  public static final PlainName NONE = new PlainName(null, null, Form.PLAIN, null);

  private static final Pattern PREFIX =
      Pattern.compile("^(?:([A-Za-z]{0,2})__|D_(\\d+)__|([dkpcofgs])[_:](?=[A-Z\\[]))");

  private static final Pattern CLUSTER = Pattern.compile("[IVX][IVXl]+[ab]?");
  private static final Pattern CONFIDENCE = Pattern.compile("\\([\\d.]+\\)$");
  private static final Pattern RANK_END = Pattern.compile("[;|]|,(?= ?[kpcofgs]:)");
  private static final Pattern EPITHET_ENDING = Pattern.compile("(?:us|um|is|a|e)$");

  private static final List<String> HIGHER_ENDINGS =
      List.of(
          "aceae",
          "acea",
          "ales",
          "ineae",
          "idae",
          "ota",
          "etes",
          "cutes",
          "bacteria",
          "microbia",
          "archaea",
          "phyta",
          "mycotina");

  /** Words that say nothing of which taxon it is. */
  private static final Set<String> FILLERS =
      Set.of("", "candidatus", "unclassified", "na", "sp", "spp", "g");

  /** Words that look Latin and are no genus: higher taxa, placeholders, and what ids start with. */
  private static final Set<String> NO_GENUS =
      Set.of(
          ("clostridia bacilli bacteroidia fungi viruses eukarya chloroplast mitochondria"
                  + " other unknown unassigned uncultured unidentified ambiguous incertae metagenome"
                  + " bacterium organism human mouse marine soil root taxon taxa zotu sotu votu motu"
                  + " feature cluster denovo genus species family order class phylum clade group"
                  + " subgroup lineage type phylotype strain sequence amplicon variant contig")
              .split(" ", -1));

  /** Words after a genus that make the name a database's own group, and no species. */
  private static final Set<String> NO_SPECIES =
      Set.of("group", "sensu", "et", "rel", "prov", "sedis");

  private static final int GENUS_DEPTH = 5;

  /** A longer word is a sequence. */
  private static final int LONGEST_GENUS = 32;

  /** One rank of a lineage: the letter of its prefix or a space, its words, and where it ends. */
  private record Rank(char letter, List<String> words, boolean bracketed, int end) {
    String first() {
      return words.isEmpty() ? "" : words.get(0).toLowerCase(Locale.ROOT);
    }

    boolean isFamily() {
      return letter == 'f' || first().endsWith("aceae");
    }
  }

  public static PlainName parse(String name) {
    List<Rank> ranks = ranks(name);
    int at = genusAt(ranks);
    if (at < 0 || !isGenus(ranks.get(at).first()) || isMisfiled(ranks, at)) {
      // Older databases stop at these families, whose genera they do not tell apart.
      String family = "";
      for (Rank rank : ranks) {
        family = isHigher(rank.first()) ? rank.first() : family;
      }
      return switch (family) {
        case GenusSplits.ENTERICS -> new PlainName(family, null, Form.PLAIN, null);
        case "gemellaceae" -> new PlainName("gemella", null, Form.PLAIN, null);
        default -> NONE;
      };
    }
    Rank rank = ranks.get(at);
    String genus = GenusSplits.undo(rank.first());
    boolean goesOn = at + 1 < ranks.size() && !ranks.get(at + 1).words().isEmpty();
    String ownEpithet = epithet(rank.words(), 1);
    String epithet = goesOn ? epithet(ranks.get(at + 1).words(), 0) : ownEpithet;
    int genusWords = ownEpithet == null ? rank.words().size() : rank.words().indexOf(ownEpithet);
    Form form = rank.bracketed() || genusWords > 1 ? Form.VARIANT : Form.PLAIN;
    String genusName =
        ownEpithet == null ? null : String.join("_", rank.words().subList(0, genusWords));
    return new PlainName(
        genus,
        epithet == null ? null : genus + " " + EPITHET_ENDING.matcher(epithet).replaceFirst(""),
        GenusSplits.isSplitOff(rank.first()) ? Form.SPLIT : form,
        goesOn ? name.substring(0, rank.end()) : genusName);
  }

  /** The genus for people to read; empty if it has none. */
  String genusLabel() {
    return genus == null ? "" : Character.toUpperCase(genus.charAt(0)) + genus.substring(1);
  }

  /** Whether it says more than the plain genus, in a way that not every database would. */
  boolean isMarked() {
    return form != Form.PLAIN || species != null;
  }

  /** Whether it is a lineage that ends above the genus. */
  public static boolean isUnresolved(String name) {
    return isLineage(name) && parse(name).genus() == null;
  }

  static boolean isLineage(String name) {
    return name.indexOf(';') >= 0 || name.indexOf('|') >= 0;
  }

  private static List<Rank> ranks(String name) {
    List<Rank> ranks = new ArrayList<>();
    int start = 0;
    for (String written :
        isLineage(name) || name.contains(",") ? RANK_END.split(name, -1) : new String[] {name}) {
      String text = Spaces.plain(written).replace("\"", "");
      char letter = ' ';
      Matcher prefix = PREFIX.matcher(text);
      if (prefix.lookingAt()) {
        letter = letter(prefix);
        text = text.substring(prefix.end());
      }
      List<String> words =
          words(text.endsWith(")") ? CONFIDENCE.matcher(text).replaceFirst("") : text);
      ranks.add(new Rank(letter, words, text.startsWith("["), start + written.length()));
      start += written.length() + 1;
    }
    return ranks;
  }

  /** The runs of letters and digits that are no fillers. */
  private static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    for (int start = 0, end = 0; end <= text.length(); end++) {
      if (end == text.length() || !Character.isLetterOrDigit(text.charAt(end))) {
        String word = text.substring(start, end);
        // A suffix such as Clostridium_G is no filler.
        if (word.equals("G") || !FILLERS.contains(word.toLowerCase(Locale.ROOT))) {
          words.add(word);
        }
        start = end + 1;
      }
    }
    return words;
  }

  private static char letter(Matcher prefix) {
    if (prefix.group(2) != null) {
      int depth = prefix.group(2).length() > 1 ? 7 : Integer.parseInt(prefix.group(2));
      return "dpcofgst".charAt(Math.min(7, depth));
    }
    String letters = prefix.group(1) != null ? prefix.group(1) : prefix.group(3);
    return letters.length() == 1 ? Character.toLowerCase(letters.charAt(0)) : ' ';
  }

  /** By its prefix; else after the family; else by position. Negative if it stops above that. */
  private static int genusAt(List<Rank> ranks) {
    boolean prefixed = false;
    for (int at = 0; at < ranks.size(); at++) {
      char letter = ranks.get(at).letter();
      if (letter == 'g' || letter == 's') {
        return at;
      }
      prefixed |= letter != ' ';
    }
    if (prefixed) {
      return -1;
    }
    int last = ranks.size() - 1;
    for (int at = 0; at <= last; at++) {
      if (ranks.get(at).isFamily()) {
        return at < last ? at + 1 : -1;
      }
    }
    if (isHigher(ranks.get(0).first())) {
      return last >= GENUS_DEPTH ? GENUS_DEPTH : -1;
    }
    return last == 1 && epithet(ranks.get(1).words(), 0) != null ? 0 : last;
  }

  /**
   * Whether the name is only a place to put organisms that await a genus, which differs by
   * database: any Eubacterium, and a Clostridium that is bracketed, numbered or in another family.
   */
  private static boolean isMisfiled(List<Rank> ranks, int at) {
    Rank rank = ranks.get(at);
    if (!rank.first().equals("clostridium")) {
      return rank.first().equals("eubacterium");
    }
    String family =
        at > 0 && ranks.get(at - 1).first().endsWith("aceae")
            ? ranks.get(at - 1).first()
            : "clostridiaceae";
    return rank.bracketed()
        || !family.equals("clostridiaceae")
        || (rank.words().size() > 1 && CLUSTER.matcher(rank.words().get(1)).matches());
  }

  private static boolean isHigher(String word) {
    for (String ending : HIGHER_ENDINGS) {
      if (word.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isGenus(String word) {
    return word.length() >= 4
        && word.length() <= LONGEST_GENUS
        && isLowerCase(word)
        && !isHigher(word)
        && !NO_GENUS.contains(word);
  }

  /** The first word in lower case from this one on, if it can name a species. */
  private static @Nullable String epithet(List<String> words, int from) {
    if (!Collections.disjoint(words, NO_SPECIES)) {
      return null;
    }
    for (String word : words.subList(Math.min(from, words.size()), words.size())) {
      if (isLowerCase(word)) {
        return word.length() >= 3 && !NO_GENUS.contains(word) && !word.equals("gut") ? word : null;
      }
    }
    return null;
  }

  private static boolean isLowerCase(String word) {
    for (int at = 0; at < word.length(); at++) {
      if (word.charAt(at) < 'a' || word.charAt(at) > 'z') {
        return false;
      }
    }
    return true;
  }
}
