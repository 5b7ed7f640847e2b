package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.SourceLimits;
import org.taxamix.core.internal.model.taxa.Panel;
import org.taxamix.core.internal.scoring.naming.PlainName;
import org.taxamix.core.internal.stats.Vectors;

/** Finds what a sample holds beside its own type: another type, reagents or foreign taxa. */
final class Sources {
  /** Where a type's own samples hold more than this of another, a blend cannot be told. */
  private static final double TOO_MIXED = 0.35;

  /** Another type than the assigned one is the host from this weight. */
  private static final double MOST = 0.5;

  /** No less than these shares is reported, however pure a type is. */
  private static final double LEAST_BLEND = 0.08;

  private static final double LEAST_FOREIGN = 0.1;
  private static final double LEAST_REAGENTS = 0.04;

  /** Another lab's pipeline moves shares too, so a translated sample needs this many times more. */
  private static final double TRANSLATED = 2;

  /** A taxon is out of place at this multiple of its ceiling, and from these shares. */
  private static final double FAR_OVER = 2;

  /** A taxon with a higher ceiling is some type's own, and may bloom without being foreign. */
  private static final double RARE = 0.01;

  private static final double FOREIGN_TAXON = 0.01;
  private static final double REAGENT_TAXON = 0.001;

  /**
   * What was found.
   *
   * @param host the type that most of the sample is of. A contaminant can draw its cluster away
   * @param shares of the types
   * @param other the type that it is mixed with, or {@link #NONE}
   * @param reagents empty unless there is too much of them, as is {@code foreign}
   */
  record Found(
      int host, double[] shares, int other, List<TaxonShare> reagents, List<TaxonShare> foreign) {}

  static final int NONE = -1;

  private final TypeBlend blend;
  private final SourceLimits limits;
  private final double[] highest;

  Sources(ModelContent model) {
    blend =
        new TypeBlend(
            model, model.clusters().stream().flatMap(type -> type.profiles().stream()).toList());
    SourceLimits measured = model.rules().sources();
    limits = measured != null ? measured : assumed(model.clusters().size());
    highest = highest(limits.ceilings());
  }

  /** For a model that holds only means: wide ceilings, and no blends. */
  private SourceLimits assumed(int types) {
    DoubleFunction<double[]> each =
        limit -> DoubleStream.generate(() -> limit).limit(types).toArray();
    return new SourceLimits(
        IntStream.range(0, types)
            .mapToObj(
                type ->
                    Arrays.stream(blend.mean(type))
                        .map(mean -> Math.min(1, 10 * mean + 0.02))
                        .toArray())
            .toList(),
        Collections.nCopies(types, each.apply(1)),
        each.apply(2 * LEAST_FOREIGN),
        each.apply(2 * LEAST_REAGENTS));
  }

  TypeBlend blend() {
    return blend;
  }

  /** By position, the highest of the types' ceilings. */
  static double[] highest(List<double[]> ceilings) {
    return IntStream.range(0, ceilings.get(0).length)
        .mapToDouble(
            at ->
                ceilings.stream().mapToDouble(own -> at < own.length ? own[at] : 0).max().orElse(0))
        .toArray();
  }

  boolean canTell(int type, int other) {
    return limits.blends().get(type)[other] <= TOO_MIXED;
  }

  static List<TaxonShare> reagents(List<TaxonShare> sample, double[] ceilings) {
    return sample.stream()
        .filter(
            taxon ->
                taxon.reagent() && taxon.share() > FAR_OVER * taxon.in(ceilings) + REAGENT_TAXON)
        .toList();
  }

  static List<TaxonShare> foreign(List<TaxonShare> sample, double[] ceilings) {
    return sample.stream()
        .filter(taxon -> !taxon.reagent() && !taxon.taxon().equals(Panel.OTHER))
        .filter(taxon -> taxon.in(ceilings) < RARE)
        .filter(taxon -> taxon.share() > FAR_OVER * taxon.in(ceilings) + FOREIGN_TAXON)
        .toList();
  }

  Found in(List<TaxonShare> sample, int cluster, boolean translated, double reads) {
    double[] weights = blend.weights(sample);
    int largest = Vectors.largest(weights);
    int host =
        weights[largest] > Math.max(MOST, limits.blends().get(cluster)[largest])
            ? largest
            : cluster;
    double scale = translated ? TRANSLATED : 1;
    int other = NONE;
    for (int type = 0; type < weights.length; type++) {
      if (type != host
          && canTell(host, type)
          && exceeds(weights[type], limits.blends().get(host)[type], scale * LEAST_BLEND, reads)
          && (other == NONE || weights[type] > weights[other])) {
        other = type;
      }
    }
    List<TaxonShare> reagents = reagents(sample, limits.ceilings().get(host));
    if (!exceeds(
        TaxonShare.sum(reagents), limits.reagents()[host], scale * LEAST_REAGENTS, reads)) {
      reagents = List.of();
    }
    // Taxa that no type has draw the blend to whichever has the most traces.
    // Where a classifier stopped at the family, the reads may well be of the type's own genera.
    List<TaxonShare> foreign =
        foreign(sample, highest).stream()
            .filter(taxon -> !PlainName.isUnresolved(taxon.taxon()))
            .toList();
    if (translated) {
      foreign = foreign.stream().filter(taxon -> taxon.share() > LEAST_FOREIGN).toList();
    }
    if (!exceeds(TaxonShare.sum(foreign), limits.foreign()[host], scale * LEAST_FOREIGN, reads)) {
      foreign = List.of();
    } else {
      List<TaxonShare> rest = new ArrayList<>(sample);
      rest.removeAll(foreign);
      double[] without = blend.weights(rest);
      boolean stays =
          other != NONE
              && exceeds(
                  without[other], limits.blends().get(host)[other], scale * LEAST_BLEND, reads);
      other = stays ? other : NONE;
      weights = without;
    }
    double typed = Math.max(0, 1 - TaxonShare.sum(reagents) - TaxonShare.sum(foreign));
    return new Found(
        host,
        Arrays.stream(weights).map(weight -> weight * typed).toArray(),
        other,
        reagents,
        foreign);
  }

  /** By more than counting noise. */
  private static boolean exceeds(double share, double limit, double least, double reads) {
    return share - Math.sqrt(Math.max(0, share * (1 - share)) / reads) > Math.max(limit, least);
  }
}
