package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.model.taxa.TaxonIndex;
import org.taxamix.core.internal.stats.SparseVector;

/** The names of one model or naming, and how another's stand to them. Thread-safe. */
public final class Vocabulary {
  private static final int REMEMBERED_NAMES = 20_000;

  /** With fewer plain genera than this, or less of the reads in them, nothing can be translated. */
  private static final int MIN_GENERA = 2;

  static final double MIN_GENUS_SHARE = 0.2;

  /** With less of its reads in species than this, a model is one of genera. */
  private static final double FEW_SPECIES = 0.05;

  /** Stands in for the abundance of a taxon that is too rare for the model to hold one. */
  private static final double TRACE = 1e-9;

  private final Panel panel;
  private final OffTarget offTarget;
  private final List<PlainName> plainNames;
  private final Map<String, Term.Genus> genera = new HashMap<>();
  private final Map<String, Term> terms = new ConcurrentHashMap<>();
  private final Map<String, String> plainKeys = new ConcurrentHashMap<>();
  private final double genusShare;
  private final double speciesShare;

  /** {@code abundances} are mean shares by position, and may stop early. */
  public Vocabulary(Panel panel, double[] abundances, OffTarget offTarget) {
    this.panel = panel;
    this.offTarget = offTarget;
    plainNames = panel.known().stream().map(PlainName::parse).toList();
    IntToDoubleFunction abundance = at -> TRACE + (at < abundances.length ? abundances[at] : 0);
    Map<String, List<Integer>> members = new HashMap<>();
    for (int at = 0; at < plainNames.size(); at++) {
      String genus = plainNames.get(at).genus();
      if (genus != null) {
        members.computeIfAbsent(genus, key -> new ArrayList<>()).add(at);
      }
    }
    members.forEach((genus, positions) -> genera.put(genus, genus(positions, abundance)));
    genusShare = share(name -> name.genus() != null, abundance);
    speciesShare = share(name -> name.species() != null, abundance);
  }

  private double share(Predicate<PlainName> kind, IntToDoubleFunction abundance) {
    return IntStream.range(0, plainNames.size())
        .filter(at -> kind.test(plainNames.get(at)))
        .mapToDouble(abundance)
        .sum();
  }

  private Term.Genus genus(List<Integer> members, IntToDoubleFunction abundance) {
    int[] positions = new int[members.size()];
    double[] shares = new double[positions.length];
    double total = 0;
    double marked = 0;
    double species = 0;
    Set<PlainName.Form> forms = EnumSet.noneOf(PlainName.Form.class);
    for (int m = 0; m < positions.length; m++) {
      positions[m] = members.get(m);
      shares[m] = abundance.applyAsDouble(positions[m]);
      PlainName name = plainNames.get(positions[m]);
      total += shares[m];
      marked += name.isMarked() ? shares[m] : 0;
      species += name.species() != null ? shares[m] : 0;
      forms.add(name.form());
    }
    for (int m = 0; m < shares.length; m++) {
      shares[m] /= total;
    }
    return new Term.Genus(
        new SparseVector(positions, shares), marked / total, species / total, forms);
  }

  /** By position. */
  public List<PlainName> plainNames() {
    return plainNames;
  }

  /** Whether enough of it is in Latin genera for another naming to meet it there. */
  public boolean isTranslatable() {
    return genera.size() >= MIN_GENERA && genusShare >= MIN_GENUS_SHARE;
  }

  public boolean hasSpecies() {
    return speciesShare >= FEW_SPECIES;
  }

  public Term term(String name) {
    Term term = terms.get(name);
    if (term == null) {
      if (terms.size() > REMEMBERED_NAMES) {
        terms.clear();
      }
      term = read(name);
      terms.put(name, term);
    }
    return term;
  }

  /** The same for every spelling of a taxon, at this vocabulary's rank; empty if off target. */
  public String plainKey(String name) {
    if (plainKeys.size() > REMEMBERED_NAMES) {
      plainKeys.clear();
    }
    return plainKeys.computeIfAbsent(name, this::readKey);
  }

  private String readKey(String name) {
    Term term = term(name);
    String plain =
        hasSpecies() && term.plain().species() != null
            ? term.plain().species()
            : term.plain().genus();
    return term.offTarget() ? "" : plain != null ? plain : TaxonName.parse(name).key();
  }

  NameMatch match(Map<String, Long> counts) {
    NameMatch names = new NameMatch();
    counts.forEach((name, count) -> names.add(term(name), count));
    return names;
  }

  private Term read(String name) {
    boolean exact = panel.saw(name);
    if (!exact && offTarget.covers(name)) {
      return new Term(TaxonIndex.ABSENT, true, false, PlainName.NONE, null, Term.Sign.NONE);
    }
    int position = panel.position(name);
    boolean known = position != TaxonIndex.ABSENT;
    PlainName plain =
        known && panel.known().get(position).equals(name)
            ? plainNames.get(position)
            : PlainName.parse(name);
    Term.Genus genus = isTranslatable() ? genera.get(plain.genus()) : null;
    String genusName = plain.genusName();
    if (!known && genus != null && genusName != null && !hasSpecies()) {
      Term above = read(genusName);
      return new Term(above.position(), false, true, above.plain(), genus, above.sign());
    }
    Term.Sign sign = Term.Sign.NONE;
    if (known) {
      sign = signOfKnown(name, plain, position, exact);
    } else if (genus != null) {
      sign = signOfUnknown(plain, genus);
    }
    return new Term(position, false, false, plain, genus, sign);
  }

  private Term.Sign signOfKnown(String name, PlainName plain, int position, boolean exact) {
    String own = panel.known().get(position);
    if (PlainName.isLineage(name) && (exact || PlainName.isLineage(own))) {
      return exact || agreeAbove(name, own) ? Term.Sign.AGREES : Term.Sign.REFILED;
    }
    return plain.isMarked() ? Term.Sign.AGREES : Term.Sign.NONE;
  }

  /** A lineage may leave out its first ranks. */
  private static boolean agreeAbove(String one, String other) {
    List<String> ours = TaxonName.parse(one).ancestors();
    List<String> theirs = TaxonName.parse(other).ancestors();
    return ours.containsAll(theirs) || theirs.containsAll(ours);
  }

  /** A new species of a known genus, or a new genus, is no sign: any sample may bring one. */
  private Term.Sign signOfUnknown(PlainName plain, Term.Genus genus) {
    if (!genus.forms().contains(plain.form())) {
      return plain.form() == PlainName.Form.SPLIT ? Term.Sign.SPLIT : Term.Sign.DIFFERS;
    }
    boolean differs =
        plain.species() == null
            ? plain.form() == PlainName.Form.VARIANT || genus.speciesShare() > 1 - FEW_SPECIES
            : genus.speciesShare() == 0
                || Arrays.stream(genus.shares().indexes())
                    .anyMatch(at -> Objects.equals(plain.species(), plainNames.get(at).species()));
    return differs ? Term.Sign.DIFFERS : Term.Sign.NONE;
  }
}
