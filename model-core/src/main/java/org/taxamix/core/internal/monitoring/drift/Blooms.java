package org.taxamix.core.internal.monitoring.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.kernel.Observations;
import org.taxamix.core.internal.model.Baseline;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.monitoring.subjects.Visits;
import org.taxamix.core.internal.scoring.naming.Vocabulary;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.DriftStatus;

/**
 * Finds taxa that were rare or unseen in the baseline and are plentiful now, which is the usual
 * sign of an infection or a contaminant. The panel cannot show them, since it has only common taxa.
 */
public final class Blooms {
  private static final double PLENTIFUL = 0.02;

  /** A taxon was rare if it was plentiful in no more than this share of the subjects. */
  private static final double RARE = 0.05;

  private static final int KEPT_BY_SHARE = 200;
  private static final int MOST_KEPT = 2000;

  /** Stands in for a share of zero in a fold change. */
  private static final double TRACE = 1e-4;

  /** One taxon that bloomed. */
  record Bloom(DriftResult.TaxonMove move, DriftResult.TaxonShares shares) {}

  /** Sums over subjects, under the name of the taxon's largest member. */
  private static final class Tally {
    private String name = "";
    private double largest;
    private double share;
    private double plentiful;

    /** Of the sample at hand. */
    private long reads;
  }

  private Blooms() {}

  /** What a baseline keeps of its samples. */
  public static Baseline.Taxa measure(ModelContent model, CountTable table, Visits visits) {
    int units = visits.subjects().size();
    List<Map.Entry<String, Tally>> ranked =
        tally(model, table, visits).entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                        (Map.Entry<String, Tally> taxon) -> -taxon.getValue().share)
                    .thenComparing(Map.Entry::getKey))
            .toList();
    Map<String, Baseline.Abundance> kept = new TreeMap<>();
    for (Map.Entry<String, Tally> taxon : ranked) {
      Tally own = taxon.getValue();
      if (kept.size() < (own.plentiful > 0 ? MOST_KEPT : KEPT_BY_SHARE)) {
        kept.put(
            taxon.getKey(),
            new Baseline.Abundance(rounded(own.share / units), rounded(own.plentiful / units)));
      }
    }
    return new Baseline.Taxa(
        Arrays.stream(onPanel(model.matcher().project(table), visits))
            .map(Blooms::rounded)
            .toArray(),
        kept);
  }

  private static double rounded(double share) {
    return Math.rint(1e6 * share) / 1e6;
  }

  /** Each of the panel's taxa's mean share, with every subject counted once. */
  static double[] onPanel(Observations counts, Visits visits) {
    double[] weights = visits.weights();
    double[] shares = new double[counts.dimension() + 1];
    for (int i = 0; i < weights.length; i++) {
      double[] own = counts.counts(i);
      double scale = weights[i] / visits.subjects().size() / Math.max(1, counts.total(i));
      Arrays.setAll(shares, k -> shares[k] + scale * own[k]);
    }
    return shares;
  }

  private static Map<String, Tally> tally(ModelContent model, CountTable table, Visits visits) {
    Vocabulary vocabulary = model.matcher().vocabulary();
    Tally[] ofTaxon = new Tally[table.taxa().size()];
    double[] weights = visits.weights();
    Map<String, Tally> tallies = new HashMap<>();
    Tally offTarget = tallies.computeIfAbsent("", key -> new Tally());
    List<Tally> present = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      table.forEachCount(
          i,
          (taxon, count) -> {
            String name = table.taxa().get(taxon);
            if (ofTaxon[taxon] == null) {
              // By a plain key, so that another spelling is no bloom.
              ofTaxon[taxon] =
                  tallies.computeIfAbsent(vocabulary.plainKey(name), key -> new Tally());
            }
            Tally own = ofTaxon[taxon];
            if (own.reads == 0) {
              present.add(own);
            }
            own.reads += count;
            if (count > own.largest) {
              own.name = name;
              own.largest = (double) count;
            }
          });
      double reads = (double) Math.max(1, table.reads(i) - offTarget.reads);
      for (Tally own : present) {
        own.share += weights[i] * (double) own.reads / reads;
        own.plentiful += (double) own.reads >= PLENTIFUL * reads ? weights[i] : 0;
        own.reads = 0;
      }
      present.clear();
    }
    tallies.remove("");
    return tallies;
  }

  /** The surest and then the largest first. */
  static List<Bloom> in(
      ModelContent model, Baseline baseline, PlacedSamples samples, int multiplicity) {
    Baseline.Taxa before = baseline.taxa();
    if (before == null || !model.panel().synonyms().isEmpty()) {
      return List.of();
    }
    Visits visits = samples.visits();
    int units = visits.subjects().size();
    Map<String, Tally> now = tally(model, samples.table(), visits);
    long tested = now.values().stream().filter(taxon -> taxon.plentiful > 0).count();
    List<Bloom> blooms = new ArrayList<>();
    now.forEach(
        (key, own) -> {
          Baseline.Abundance usual =
              before.byName().getOrDefault(key, new Baseline.Abundance(0, 0));
          double gain = own.plentiful / units - usual.plentiful();
          if (usual.plentiful() > RARE || gain <= 0 || own.share / units <= usual.share()) {
            return;
          }
          double p =
              Math.min(
                  1,
                  (double) multiplicity
                      * tested
                      * ProportionTest.excess(own.plentiful, units, usual.plentiful(), baseline));
          DriftStatus status = Thresholds.judge(p, gain, ProportionTest.SHARE);
          if (status != DriftStatus.STABLE) {
            blooms.add(
                new Bloom(
                    new DriftResult.TaxonMove(
                        own.name,
                        Math.log((own.share / units + TRACE) / (usual.share() + TRACE))
                            / Math.log(2),
                        p,
                        status),
                    new DriftResult.TaxonShares(own.name, usual.share(), own.share / units, true)));
          }
        });
    blooms.sort(
        Comparator.comparing((Bloom one) -> one.move().status())
            .thenComparingDouble(one -> one.shares().share())
            .thenComparing(one -> one.move().taxon())
            .reversed());
    return blooms;
  }
}
