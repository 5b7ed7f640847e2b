package org.taxamix.core.internal.scoring.translation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.scoring.naming.PlainCounts;
import org.taxamix.core.internal.scoring.naming.PlainName;
import org.taxamix.core.internal.stats.SparseVector;

/**
 * The plain genera and species on which a model can meet another naming. As features they are
 * numbered from one, the genera first; feature zero has the reads that are in none of the genera.
 */
public final class PlainTaxa {
  static final int REST = 0;

  private static final int MAX_OF_A_RANK = 500;

  /** A taxon must be in this many samples, or in a twentieth of a small cohort. */
  private static final int MIN_SAMPLES = 3;

  private final List<String> genera;
  private final List<String> species;
  private final Map<String, Integer> features = new HashMap<>();

  public PlainTaxa(List<String> genera, List<String> species) {
    this.genera = genera;
    this.species = species;
    int next = REST + 1;
    for (String name : Stream.concat(genera.stream(), species.stream()).toList()) {
      features.put(name, next++);
    }
  }

  /** The commonest of some samples. */
  static PlainTaxa of(List<PlainCounts> samples, boolean withSpecies) {
    return new PlainTaxa(
        commonest(samples, PlainName::genus),
        withSpecies ? commonest(samples, PlainName::species) : List.of());
  }

  private static List<String> commonest(
      List<PlainCounts> samples, Function<PlainName, @Nullable String> rank) {
    Map<String, double[]> cellsAndShares = new HashMap<>();
    for (PlainCounts sample : samples) {
      double total = sample.counts().total();
      for (int cell = 0; cell < sample.counts().size(); cell++) {
        String name = rank.apply(sample.name(cell));
        if (name != null) {
          double[] sums = cellsAndShares.computeIfAbsent(name, key -> new double[2]);
          sums[0]++;
          sums[1] += sample.counts().values()[cell] / total;
        }
      }
    }
    return cellsAndShares.entrySet().stream()
        .filter(taxon -> taxon.getValue()[0] >= Math.min(MIN_SAMPLES, samples.size() / 20))
        .sorted(
            Comparator.<Map.Entry<String, double[]>>comparingDouble(taxon -> -taxon.getValue()[1])
                .thenComparing(Map.Entry::getKey))
        .limit(MAX_OF_A_RANK)
        .map(Map.Entry::getKey)
        .toList();
  }

  public List<String> genera() {
    return genera;
  }

  public List<String> species() {
    return species;
  }

  /** The features up to the last genus, or up to the last species. */
  public int width(boolean withSpecies) {
    return 1 + genera.size() + (withSpecies ? species.size() : 0);
  }

  /** A sample's shares of all its reads, by feature. A species counts for its genus too. */
  SparseVector shares(PlainCounts sample) {
    SparseVector.Sum sum = new SparseVector.Sum(width(true));
    for (int cell = 0; cell < sample.counts().size(); cell++) {
      PlainName name = sample.name(cell);
      double count = sample.counts().values()[cell];
      sum.add(features.getOrDefault(name.genus(), REST), count);
      Integer own = features.get(name.species());
      if (own != null) {
        sum.add(own, count);
      }
    }
    SparseVector counts = sum.take();
    double total = sample.counts().total();
    return counts.withValues(Arrays.stream(counts.values()).map(count -> count / total).toArray());
  }

  /** Whether most of a sample's reads in the genera are in the species too. */
  boolean reachesSpecies(SparseVector shares) {
    double balance = 0;
    for (int cell = 0; cell < shares.size(); cell++) {
      int feature = shares.indexes()[cell];
      balance += feature == REST ? 0 : (feature < width(false) ? -0.5 : 1) * shares.values()[cell];
    }
    return balance > 0;
  }
}
