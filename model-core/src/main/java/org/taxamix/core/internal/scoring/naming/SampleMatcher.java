package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.Lazy;
import org.taxamix.core.internal.stats.SparseVector;

/** Matches names for a fitted model, which meets another naming in plain genera. */
public final class SampleMatcher implements TaxonMatcher {
  private final Panel panel;
  private final OffTarget offTarget;
  private final Supplier<Vocabulary> vocabulary;

  /** {@code abundances} are the model's mean shares, by position. */
  public SampleMatcher(Panel panel, double[] abundances, OffTarget offTarget) {
    this.panel = panel;
    this.offTarget = offTarget;
    // A service parses many versions that it never scores with.
    vocabulary = new Lazy<>(() -> new Vocabulary(panel, abundances, offTarget));
  }

  @Override
  public Panel panel() {
    return panel;
  }

  @Override
  public OffTarget offTarget() {
    return offTarget;
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary.get();
  }

  @Override
  public boolean findsNoMatch(String name) {
    return vocabulary().term(name).findsNoMatch();
  }

  @Override
  public List<String> notesOn(CountTable table) {
    return MatchNotes.on(table, this);
  }

  @Override
  public TermRows rows(CountTable table) {
    return new TermRows(table, table.taxa().stream().map(vocabulary()::term).toArray(Term[]::new));
  }

  @Override
  public double[] project(Map<String, Long> counts) {
    Term[] terms = new Term[counts.size()];
    long[] reads = new long[terms.length];
    Vocabulary own = vocabulary();
    NameMatch names = new NameMatch();
    int cell = 0;
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      terms[cell] = own.term(count.getKey());
      reads[cell] = count.getValue();
      names.add(terms[cell], reads[cell++]);
    }
    SparseVector.Sum sum = new SparseVector.Sum(panel.taxa().size() + 1);
    boolean foreign = isForeign(names);
    for (cell = 0; cell < terms.length; cell++) {
      place(terms[cell], reads[cell], foreign, sum, panel.taxa().size());
    }
    return panel.project(sum.take());
  }

  @Override
  public MatchedSample.Reads reads(Map<String, Long> counts) {
    return reads(vocabulary().match(counts));
  }

  private boolean isForeign(NameMatch names) {
    return vocabulary().isTranslatable() && names.isForeign();
  }

  private MatchedSample.Reads reads(NameMatch names) {
    boolean foreign = isForeign(names);
    return new MatchedSample.Reads(
        names.reads(),
        names.onTargetReads(),
        names.matchedShare(foreign),
        names.isUnmatched(foreign),
        foreign || names.isRolledUp() || !panel.synonyms().isEmpty());
  }

  /**
   * A foreign genus is spread over the model's taxa of that genus, in their usual proportions.
   *
   * @param rest the position for unknown names, and for all that come after it
   */
  private static void place(
      Term term, long count, boolean foreign, SparseVector.Sum sum, int rest) {
    Term.Genus genus = term.genus();
    if (foreign && genus != null && !(term.isKnown() && term.plain().species() != null)) {
      SparseVector shares = genus.shares();
      for (int part = 0; part < shares.size(); part++) {
        sum.add(
            Math.min(rest, shares.indexes()[part]),
            Math.rint((double) count * shares.values()[part]));
      }
    } else if (!term.offTarget()) {
      sum.add(term.isKnown() ? Math.min(rest, term.position()) : rest, (double) count);
    }
  }

  /** The samples of one table. */
  public final class TermRows implements Rows {
    private final CountTable table;
    private final Term[] terms;

    private TermRows(CountTable table, Term[] terms) {
      this.table = table;
      this.terms = terms;
    }

    /** Of each of the table's taxa. */
    Term term(int taxon) {
      return terms[taxon];
    }

    private NameMatch names(int sample) {
      NameMatch names = new NameMatch();
      table.forEachCount(sample, (taxon, count) -> names.add(terms[taxon], count));
      return names;
    }

    boolean isForeign(int sample) {
      return SampleMatcher.this.isForeign(names(sample));
    }

    @Override
    public MatchedSample.Reads reads(int sample) {
      return SampleMatcher.this.reads(names(sample));
    }

    @Override
    public List<MatchedSample> match(int from, int to) {
      int unknown = panel.known().size();
      SparseVector.Sum sum = new SparseVector.Sum(unknown + 1);
      List<MatchedSample> samples = new ArrayList<>(to - from);
      for (int i = from; i < to; i++) {
        NameMatch names = names(i);
        boolean foreign = SampleMatcher.this.isForeign(names);
        table.forEachCount(i, (taxon, count) -> place(terms[taxon], count, foreign, sum, unknown));
        samples.add(
            new MatchedSample(
                sum.take(), SampleMatcher.this.reads(names), foreign ? foreign(i) : null));
      }
      return samples;
    }

    private MatchedSample.Foreign foreign(int sample) {
      List<PlainName> names = new ArrayList<>();
      DoubleStream.Builder counts = DoubleStream.builder();

      table.forEachCount(
          sample,
          (taxon, count) -> {
            if (!terms[taxon].offTarget()) {
              names.add(terms[taxon].plain());
              counts.add((double) count);
            }
          });
      return new MatchedSample.Foreign(
          new PlainCounts(
              names,
              new SparseVector(
                  IntStream.range(0, names.size()).toArray(), counts.build().toArray())),
          Database.of(table, sample));
    }
  }
}
