package org.taxamix.core.internal.scoring.naming;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.stats.SparseVector;
import org.taxamix.core.internal.stats.Vectors;

/**
 * The taxa that several namings express alike, so that a fit can span them without finding the
 * namings as its types. Each sample is paired with the most similar one of the other naming. A
 * taxon that still differs within the pairs is the databases' doing, and goes to Other.
 */
public final class SharedTaxa {
  private static final int MAX_PAIRED = 300;

  /** The Bhattacharyya coefficient from which two samples are of one kind of community. */
  private static final double ALIKE = 0.7;

  /** A taxon differs if its fourth root does by all three: standard errors, spreads, and share. */
  private static final double ERRORS = 2;

  private static final double SPREADS = 0.25;
  private static final double MATERIAL = 0.1;

  private final CountTable table;

  /** The shared taxon, from zero, that each of the table's would go to. */
  private final int[] shared;

  private final List<String> names = new ArrayList<>();
  private final BitSet unshared = new BitSet();
  private final BitSet used = new BitSet();

  /**
   * Compares each naming with the first.
   *
   * @param namings the rows of each, in an order that makes any prefix a fair subsample
   */
  public SharedTaxa(CountTable table, List<int[]> namings) {
    this.table = table;
    namings.stream()
        .flatMapToInt(Arrays::stream)
        .forEach(row -> table.forEachCount(row, (taxon, count) -> used.set(taxon)));
    List<PlainName> plain = table.taxa().stream().map(PlainName::parse).toList();
    boolean bySpecies = namings.stream().allMatch(rows -> speciesShare(rows, plain) > 0.5);
    shared = new int[plain.size()];
    Map<String, Integer> byKey = new HashMap<>();
    int[] alphabetical =
        IntStream.range(0, shared.length)
            .boxed()
            .sorted(Comparator.comparing(table.taxa()::get))
            .mapToInt(taxon -> taxon)
            .toArray();
    for (int taxon : alphabetical) {
      String written = table.taxa().get(taxon);
      String genus = plain.get(taxon).genus();
      String species = bySpecies ? plain.get(taxon).species() : null;
      String key =
          species != null ? species : genus != null ? genus : TaxonName.parse(written).key();
      if (byKey.putIfAbsent(key, names.size()) == null) {
        names.add(species != null || genus == null ? written : plain.get(taxon).genusLabel());
      }
      shared[taxon] = requireNonNull(byKey.get(key));
    }
    for (int[] rows : namings.subList(1, namings.size())) {
      compare(namings.get(0), rows);
    }
  }

  /** Where each name of those rows goes. */
  public Map<String, String> synonyms() {
    Map<String, String> synonyms = new HashMap<>();
    for (int taxon = 0; taxon < shared.length; taxon++) {
      if (used.get(taxon)) {
        synonyms.put(
            table.taxa().get(taxon),
            unshared.get(shared[taxon]) ? Panel.OTHER : names.get(shared[taxon]));
      }
    }
    return synonyms;
  }

  private double speciesShare(int[] rows, List<PlainName> plain) {
    double[] share = new double[1];
    for (int row : rows) {
      double scale = 1.0 / (double) table.reads(row) / rows.length;
      table.forEachCount(
          row,
          (taxon, count) ->
              share[0] += plain.get(taxon).species() == null ? 0 : scale * (double) count);
    }
    return share[0];
  }

  private void compare(int[] ours, int[] theirs) {
    BitSet inOurs = seen(ours);
    BitSet inTheirs = seen(theirs);
    BitSet inBoth = (BitSet) inOurs.clone();
    inBoth.and(inTheirs);
    List<SparseVector> one = shares(ours);
    List<SparseVector> other = shares(theirs);
    Pairs pairs = new Pairs(names.size());
    pairs.add(one, other, inBoth, 1);
    pairs.add(other, one, inBoth, -1);
    for (int taxon = 0; taxon < names.size(); taxon++) {
      boolean inOneOnly = inOurs.get(taxon) != inTheirs.get(taxon);
      if (inBoth.get(taxon) ? pairs.differ(taxon) : inOneOnly && !pairs.isMostlyUnpaired(taxon)) {
        unshared.set(taxon);
      }
    }
  }

  private BitSet seen(int[] rows) {
    BitSet seen = new BitSet();
    Arrays.stream(rows)
        .forEach(row -> table.forEachCount(row, (taxon, count) -> seen.set(shared[taxon])));
    return seen;
  }

  private List<SparseVector> shares(int[] rows) {
    SparseVector.Sum sum = new SparseVector.Sum(names.size());
    List<SparseVector> shares = new ArrayList<>();
    for (int row : Arrays.copyOf(rows, Math.min(MAX_PAIRED, rows.length))) {
      table.forEachCount(row, (taxon, count) -> sum.add(shared[taxon], (double) count));
      SparseVector counts = sum.take();
      double reads = (double) table.reads(row);
      shares.add(
          counts.withValues(Arrays.stream(counts.values()).map(count -> count / reads).toArray()));
    }
    return shares;
  }

  /** Sums of fourth roots by taxon, over samples and their nearest in the other naming. */
  private static final class Pairs {
    private final double[] sums;
    private final double[] squares;
    private final double[] differences;
    private final double[] squaredDifferences;
    private final double[] unpaired;
    private int count;
    private int fewest = Integer.MAX_VALUE;

    Pairs(int width) {
      sums = new double[width];
      squares = new double[width];
      differences = new double[width];
      squaredDifferences = new double[width];
      unpaired = new double[width];
    }

    void add(List<SparseVector> samples, List<SparseVector> candidates, BitSet inBoth, int sign) {
      fewest = Math.min(fewest, samples.size());
      for (SparseVector sample : samples) {
        double[] own = dense(sample);
        double[] overlaps =
            candidates.stream().mapToDouble(other -> overlap(own, sample, other, inBoth)).toArray();
        int nearest = Vectors.largest(overlaps);
        boolean paired = overlaps[nearest] >= ALIKE;
        double[] other = dense(candidates.get(nearest));
        count += paired ? 1 : 0;
        for (int taxon = 0; taxon < own.length; taxon++) {
          double ours = Math.sqrt(Math.sqrt(own[taxon]));
          double theirs = Math.sqrt(Math.sqrt(other[taxon]));
          if (paired) {
            sums[taxon] += ours + theirs;
            squares[taxon] += ours * ours + theirs * theirs;
            differences[taxon] += sign * (ours - theirs);
            squaredDifferences[taxon] += (ours - theirs) * (ours - theirs);
          } else {
            unpaired[taxon] += ours;
          }
        }
      }
    }

    private double[] dense(SparseVector shares) {
      double[] dense = new double[sums.length];
      for (int cell = 0; cell < shares.size(); cell++) {
        dense[shares.indexes()[cell]] = shares.values()[cell];
      }
      return dense;
    }

    /** On the taxa that both namings have. */
    private static double overlap(
        double[] dense, SparseVector one, SparseVector other, BitSet inBoth) {
      double sum = 0;
      for (int cell = 0; cell < other.size(); cell++) {
        sum += Math.sqrt(other.values()[cell] * dense[other.indexes()[cell]]);
      }
      return sum / Math.sqrt(1e-12 + total(one, inBoth) * total(other, inBoth));
    }

    private static double total(SparseVector shares, BitSet taxa) {
      double total = 0;
      for (int cell = 0; cell < shares.size(); cell++) {
        total += taxa.get(shares.indexes()[cell]) ? shares.values()[cell] : 0;
      }
      return total;
    }

    boolean differ(int taxon) {
      if (count == 0) {
        return false;
      }
      double mean = sums[taxon] / (2 * count);
      double spread = Math.sqrt(Math.max(0, squares[taxon] / (2 * count) - mean * mean));
      double shift = Math.abs(differences[taxon] / count);
      double scatter = Math.sqrt(Math.max(0, squaredDifferences[taxon] / count - shift * shift));
      return shift > ERRORS * scatter / Math.sqrt(Math.min(count, fewest))
          && shift > SPREADS * spread
          && shift > MATERIAL * mean;
    }

    /** Whether it belongs to a kind of community that the other naming has no samples of. */
    boolean isMostlyUnpaired(int taxon) {
      return unpaired[taxon] > 4 * sums[taxon];
    }
  }
}
