package org.taxamix.core.internal.scoring;

import java.util.ArrayList;
import java.util.List;
import org.taxamix.core.internal.content.Baseline;
import org.taxamix.core.internal.content.Cluster;

/** Measures what is normal from placed samples. */
public final class Baselines {
  /** A cluster with fewer samples takes its norm from its parameters. */
  private static final int MIN_MEMBERS = 5;

  private Baselines() {}

  public static Baseline measure(List<Cluster> clusters, List<Placement> placements) {
    List<Baseline.Norm> norms = new ArrayList<>();
    for (int c = 0; c < clusters.size(); c++) {
      int cluster = c;
      List<double[]> members =
          placements.stream()
              .filter(placement -> placement.cluster() == cluster)
              .map(Placement::centred)
              .toList();
      double share = (double) members.size() / placements.size();
      norms.add(
          members.size() < MIN_MEMBERS
              ? Baseline.Norm.implied(clusters.get(c), share)
              : norm(members, share));
    }
    double oddness = placements.stream().mapToDouble(Placement::oddness).sum();
    long atypical =
        placements.stream()
            .filter(placement -> placement.typicality() < Placement.ATYPICAL)
            .count();
    return new Baseline(
        placements.size(),
        oddness / placements.size(),
        (double) atypical / placements.size(),
        norms);
  }

  private static Baseline.Norm norm(List<double[]> members, double share) {
    double[] centre = new double[members.get(0).length];
    double[] variance = new double[centre.length];
    for (double[] member : members) {
      for (int k = 0; k < centre.length; k++) {
        centre[k] += member[k] / members.size();
      }
    }
    for (double[] member : members) {
      for (int k = 0; k < centre.length; k++) {
        variance[k] += (member[k] - centre[k]) * (member[k] - centre[k]) / (members.size() - 1);
      }
    }
    return new Baseline.Norm(share, centre, variance);
  }
}
