package org.taxamix.core.internal.scoring.naming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.Lazy;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * Matches names for a table of centroids. A sample in the table's own naming is matched by exact
 * names and loses no reads, which is the rule that such tables are published with. Any other is
 * translated.
 */
public final class CentroidMatcher implements TaxonMatcher {
  private final Panel panel;
  private final OffTarget offTarget;
  private final Supplier<Vocabulary> vocabulary;
  private final Supplier<CentroidNames> names;

  /**
   * A sample as the centroids see it.
   *
   * @param counts by position; each unknown name has one of its own past the last
   * @param alternatives the counts if the reads that stop at a genus were all of one of the species
   *     that tell its types apart
   * @param naming the database of a translated sample; else null
   */
  public record Match(
      SparseVector counts,
      MatchedSample.Reads reads,
      List<SparseVector> alternatives,
      @Nullable Database naming) {}

  /** {@code centroids} are shares by position. */
  public CentroidMatcher(Panel panel, List<double[]> centroids, OffTarget offTarget) {
    this.panel = panel;
    this.offTarget = offTarget;
    double[] abundances = new double[panel.known().size()];
    for (double[] centroid : centroids) {
      Arrays.setAll(abundances, at -> abundances[at] + centroid[at] / centroids.size());
    }
    vocabulary = new Lazy<>(() -> new Vocabulary(panel, abundances, offTarget));
    names = new Lazy<>(() -> new CentroidNames(panel, centroids, abundances, offTarget));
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

  CentroidNames names() {
    return names.get();
  }

  @Override
  public boolean findsNoMatch(String name) {
    CentroidNames.Target target = names().target(name);
    return !target.isPlaced() && !target.offTarget();
  }

  @Override
  public MatchedSample.Reads reads(Map<String, Long> counts) {
    return alone(counts).reads();
  }

  @Override
  public double[] project(Map<String, Long> counts) {
    return panel.project(alone(counts).counts());
  }

  private Match alone(Map<String, Long> counts) {
    return rows(CountTable.builder().add("sample", counts).build()).sample(0);
  }

  @Override
  public List<String> notesOn(CountTable table) {
    return new CentroidNotes(table, this).all();
  }

  @Override
  public TargetRows rows(CountTable table) {
    return new TargetRows(table);
  }

  private record Cell(String name, CentroidNames.Target target, long count) {
    boolean isKept(boolean translated) {
      return !(translated && target.offTarget());
    }

    boolean isMatched(boolean translated) {
      return target.unresolved() == null && (translated ? target.isPlaced() : target.isExact());
    }
  }

  /** The samples of one table. */
  public final class TargetRows implements Rows {
    private final CountTable table;
    private final List<CentroidNames.Target> targets;

    private TargetRows(CountTable table) {
      this.table = table;
      targets = table.taxa().stream().map(names()::target).toList();
    }

    CentroidNames.Target target(int taxon) {
      return targets.get(taxon);
    }

    @Override
    public MatchedSample.Reads reads(int sample) {
      return summarise(cells(sample));
    }

    @Override
    public List<MatchedSample> match(int from, int to) {
      return IntStream.range(from, to)
          .mapToObj(this::sample)
          .map(
              one ->
                  new MatchedSample(
                      one.counts().pooledFrom(panel.known().size()), one.reads(), null))
          .toList();
    }

    public Match sample(int sample) {
      List<Cell> cells = cells(sample);
      MatchedSample.Reads reads = summarise(cells);
      List<SparseVector> alternatives = new ArrayList<>();
      names()
          .leadingSpecies()
          .forEach(
              (genus, species) -> {
                if (cells.stream().anyMatch(cell -> genus.equals(cell.target().unresolved()))) {
                  species.forEach(
                      one ->
                          alternatives.add(place(cells, reads.translated(), Map.of(genus, one))));
                }
              });
      return new Match(
          place(cells, reads.translated(), Map.of()),
          reads,
          alternatives,
          reads.translated() ? Database.of(table, sample) : null);
    }

    /** By name, so that no sum depends on the order of a table's columns. */
    private List<Cell> cells(int sample) {
      List<Cell> cells = new ArrayList<>();
      table.forEachCount(
          sample,
          (taxon, count) ->
              cells.add(new Cell(table.taxa().get(taxon), targets.get(taxon), count)));
      cells.sort(Comparator.comparing(Cell::name));
      return cells;
    }
  }

  private static MatchedSample.Reads summarise(List<Cell> cells) {
    long all = sum(cells, cell -> true);
    long signs = sum(cells, cell -> cell.target().isSign());
    boolean translated =
        signs > 0
            && (double) signs
                >= NameMatch.MATERIAL * (double) sum(cells, cell -> cell.isKept(true));
    long onTarget = sum(cells, cell -> cell.isKept(translated));
    long matched = sum(cells, cell -> cell.isMatched(translated));
    return new MatchedSample.Reads(
        all,
        onTarget,
        (double) matched / (double) Math.max(1, onTarget),
        2 * matched < onTarget,
        translated);
  }

  private static long sum(List<Cell> cells, Predicate<Cell> kind) {
    return cells.stream().filter(kind).mapToLong(Cell::count).sum();
  }

  /** {@code supposed} gives a position for the reads that stop at a genus. */
  private SparseVector place(List<Cell> cells, boolean translated, Map<String, Integer> supposed) {
    int unknown = panel.known().size();
    SparseVector.Sum sum = new SparseVector.Sum(unknown + cells.size());
    for (Cell cell : cells) {
      CentroidNames.Target target = cell.target();
      Integer species = target.unresolved() == null ? null : supposed.get(target.unresolved());
      if (species != null) {
        sum.add(species, (double) cell.count());
      } else if (target.isExact()) {
        sum.add(target.exact(), (double) cell.count());
      } else if (translated && target.isPlaced()) {
        SparseVector shares = target.shares();
        for (int part = 0; part < shares.size(); part++) {
          sum.add(shares.indexes()[part], (double) cell.count() * shares.values()[part]);
        }
      } else if (cell.isKept(translated)) {
        sum.add(unknown++, (double) cell.count());
      }
    }
    return sum.take();
  }
}
