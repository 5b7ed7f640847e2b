package org.taxamix.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.simulate.Study;
import org.taxamix.core.internal.model.simulate.TableSampler;

/** Draws count tables from a model, or from one of the paper's two studies. Immutable. */
public final class Simulator {
  /** A table, and the id of the cluster that drew each of its samples. */
  public record Simulation(CountTable table, List<String> clusters) {}

  private final List<String> taxa;
  private final List<Component> mixture;

  /** The cluster of each component. */
  private final List<String> owners;

  private final long minReads;
  private final long maxReads;

  private Simulator(
      List<String> taxa,
      List<Component> mixture,
      List<String> owners,
      long minReads,
      long maxReads) {
    this.taxa = taxa;
    this.mixture = mixture;
    this.owners = owners;
    this.minReads = minReads;
    this.maxReads = maxReads;
  }

  /** Over the model's own taxa, at the paper's 5,000 to 10,000 reads. */
  public static Simulator of(Model model) {
    if (model.hasCentroids()) {
      throw new InputException(
          "Centroids have no spread to draw samples from. Give a model that fit wrote.");
    }
    return new Simulator(
        model.taxa(),
        model.content.mixture(),
        Arrays.stream(model.content.owners()).mapToObj(model.clusterIds()::get).toList(),
        Study.MIN_READS,
        Study.MAX_READS);
  }

  /** Study 1, with two clusters of four taxa, or study 2, with three of six. */
  public static Simulator ofStudy(int number) {
    if (number != 1 && number != 2) {
      throw new InputException("The paper has studies 1 and 2. Choose one of them.");
    }
    Study study = number == 1 ? Study.one() : Study.two();
    return new Simulator(
        study.taxa(),
        study.mixture(),
        IntStream.rangeClosed(1, study.mixture().size()).mapToObj(Integer::toString).toList(),
        Study.MIN_READS,
        Study.MAX_READS);
  }

  public List<String> taxa() {
    return taxa;
  }

  /** The same clusters in other proportions, which need not sum to one. */
  public Simulator withWeights(double... weights) {
    List<String> ids = owners.stream().distinct().toList();
    double total = Arrays.stream(weights).sum();
    if (weights.length != ids.size()
        || !(total > 0 && Double.isFinite(total))
        || Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
      throw new InputException(
          "--weights needs " + ids.size() + " numbers, one for each cluster, and none negative.");
    }
    int[] cluster = owners.stream().mapToInt(ids::indexOf).toArray();
    double[] present = new double[ids.size()];
    IntStream.range(0, cluster.length).forEach(g -> present[cluster[g]] += mixture.get(g).weight());
    List<Component> reweighted =
        IntStream.range(0, cluster.length)
            .mapToObj(
                g -> {
                  double within = mixture.get(g).weight() / Math.max(present[cluster[g]], 1e-300);
                  return mixture.get(g).withWeight(within * weights[cluster[g]] / total);
                })
            .toList();
    return new Simulator(taxa, reweighted, owners, minReads, maxReads);
  }

  /** Depths are uniform between these two. */
  public Simulator withReads(long least, long most) {
    if (least < 1 || most < least || most > CountTable.MAX_READS) {
      throw new InputException(
          "Reads must be a rising range within 1-" + CountTable.MAX_READS + ".");
    }
    return new Simulator(taxa, mixture, owners, least, most);
  }

  /** Samples named prefix1, prefix2, ... in random order, in the clusters' exact proportions. */
  public Simulation draw(int samples, String prefix, long seed) {
    TableSampler.Simulation drawn =
        new TableSampler(taxa, mixture, minReads, maxReads).draw(samples, prefix, seed);
    return new Simulation(
        drawn.table(), Arrays.stream(drawn.components()).mapToObj(owners::get).toList());
  }
}
