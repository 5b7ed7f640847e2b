package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.stats.Quantiles;
import org.taxamix.core.model.Contaminant;

/**
 * What blanks show: the reagents' taxa, by the prevalence method of Davis et al. 2018 (Microbiome
 * 6:226), and reads that leaked from samples.
 */
final class Blanks {
  /** The default threshold of decontam. */
  private static final double LEVEL = 0.1;

  /** A taxon is the samples' own with this mean share of them. */
  private static final double SAMPLES_OWN = 0.005;

  /** A blank is as deep as a sample from this share of their median depth. */
  private static final double DEEP = 0.1;

  static final double MOSTLY = 0.5;

  /** By taxon: how many of some rows have it, and its mean share of them. */
  private record Tally(int rows, int[] present, double[] shares) {}

  private final CountTable table;
  private final Tally samples;
  private final double medianReads;
  private final List<Contaminant> contaminants;
  private Tally blanks;

  /** Takes the rows that have reads. */
  Blanks(CountTable table, int[] blankRows, int[] sampleRows) {
    this.table = table;
    samples = tally(sampleRows);
    medianReads =
        sampleRows.length == 0
            ? 0
            : Quantiles.median(
                Arrays.stream(sampleRows).mapToDouble(row -> (double) table.reads(row)).toArray());
    blanks = tally(blankRows);
    // A blank that is really a sample says nothing of the reagents.
    blanks =
        tally(
            Arrays.stream(blankRows)
                .filter(row -> !isDeep(row) || TaxonShare.sum(samplesOwn(row)) < MOSTLY)
                .toArray());
    contaminants =
        IntStream.range(0, table.taxa().size())
            .filter(
                taxon ->
                    blanks.present()[taxon] >= Math.min(2, Math.max(1, blanks.rows()))
                        && p(taxon) < LEVEL)
            .mapToObj(
                taxon ->
                    new Contaminant(
                        table.taxa().get(taxon),
                        p(taxon),
                        (double) blanks.present()[taxon] / blanks.rows(),
                        (double) samples.present()[taxon] / samples.rows(),
                        blanks.shares()[taxon],
                        samples.shares()[taxon]))
            .sorted(
                Comparator.comparingDouble((Contaminant one) -> -one.blankShare())
                    .thenComparing(Contaminant::taxon))
            .toList();
  }

  private Tally tally(int[] rows) {
    Tally tally =
        new Tally(rows.length, new int[table.taxa().size()], new double[table.taxa().size()]);
    for (int row : rows) {
      double scale = 1.0 / (double) table.reads(row) / rows.length;
      table.forEachCount(
          row,
          (taxon, count) -> {
            tally.present()[taxon]++;
            tally.shares()[taxon] += scale * (double) count;
          });
    }
    return tally;
  }

  private double p(int taxon) {
    if (blanks.rows() == 0 || samples.rows() == 0) {
      return 1;
    }
    int found = blanks.present()[taxon];
    HypergeometricDistribution chance =
        HypergeometricDistribution.of(
            blanks.rows() + samples.rows(), found + samples.present()[taxon], blanks.rows());
    return chance.survivalProbability(found) + chance.probability(found) / 2;
  }

  /** The largest in the blanks first. */
  List<Contaminant> contaminants() {
    return contaminants;
  }

  /** How many blanks the contaminants rest on. */
  int used() {
    return blanks.rows();
  }

  boolean isDeep(int row) {
    return samples.rows() > 0 && (double) table.reads(row) >= DEEP * medianReads;
  }

  /** A blank's taxa that are plentiful in the samples, and no more prevalent in blanks. */
  List<TaxonShare> samplesOwn(int row) {
    List<TaxonShare> own = new ArrayList<>();
    table.forEachCount(
        row,
        (taxon, count) -> {
          if (samples.shares()[taxon] >= SAMPLES_OWN && p(taxon) >= LEVEL) {
            own.add(
                new TaxonShare(
                    table.taxa().get(taxon),
                    (double) count / (double) table.reads(row),
                    TaxonShare.NOWHERE,
                    false));
          }
        });
    return own;
  }
}
