package org.taxamix.app.service.kafka.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.avro.ClusterShift;
import org.taxamix.avro.DriftReport;
import org.taxamix.avro.TaxonShares;
import org.taxamix.avro.TaxonShift;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.model.DriftStatus;
import org.taxamix.io.sample.Names;

/** A drift report in a few sentences, for the dashboard and notifications alike. */
public final class DriftSummary {
  private static final double MANY_MISFITS = 0.1;
  private static final int NAMED = 2;

  private DriftSummary() {}

  /** {@code evidence} is null for a report of the first release. */
  public static String of(DriftReport report, @Nullable DriftEvidence evidence) {
    List<String> what = new ArrayList<>();
    if (report.getNamingChanged()) {
      what.add("The samples are named by another database than the baseline’s.");
    }
    if (hasMisfits(report)) {
      what.add(percent(report.getAtypicalShare()) + " of samples fit no baseline cluster.");
    } else {
      report.getTests().stream()
          .filter(test -> test.getName().equals("typicality") && moved(test.getStatus()))
          .forEach(test -> what.add("Samples fit the baseline less well."));
      report.getClusters().stream()
          .filter(cluster -> moved(cluster.getStatus()))
          .limit(NAMED)
          .forEach(cluster -> what.add(move(cluster)));
    }
    IntStream.range(0, report.getTaxa().size())
        .filter(at -> moved(report.getTaxa().get(at).getStatus()))
        .limit(NAMED)
        .forEach(at -> what.add(taxonMove(report, at)));
    if (evidence != null && evidence.causeRun() != null) {
      what.add(
          "Run %s alone accounts for it, which suggests an artefact of that run."
              .formatted(Names.quote(evidence.causeRun())));
    }
    int changed = evidence == null ? 0 : evidence.changedSubjects().size();
    if (changed > 0 && moved(report.getStatus())) {
      what.add(
          changed + (changed == 1 ? " subject" : " subjects") + " left their own normal range.");
    }
    if (!what.isEmpty()) {
      return String.join(" ", what);
    }
    if (moved(report.getStatus())) {
      return "No single cluster or taxon stands out.";
    }
    return hasTooFew(report, evidence) ? "Too few to tell." : "Nothing moved.";
  }

  /** Whether its {@code stable} says only that nothing could have shown. */
  public static boolean hasTooFew(DriftReport report, @Nullable DriftEvidence evidence) {
    return !moved(report.getStatus())
        && (report.getTests().isEmpty() || (evidence != null && evidence.hasTooFew()));
  }

  /** Samples that fit no cluster are counted in the nearest, which would then seem to grow. */
  public static boolean hasMisfits(DriftReport report) {
    return moved(report.getStatus()) && report.getAtypicalShare() >= MANY_MISFITS;
  }

  public static boolean moved(String status) {
    return !status.equals(DriftStatus.STABLE.toString());
  }

  private static String move(ClusterShift cluster) {
    return "Cluster %s went from %s to %s."
        .formatted(
            Names.quote(cluster.getName()),
            percent(cluster.getBaselineShare()),
            percent(cluster.getShare()));
  }

  private static String taxonMove(DriftReport report, int at) {
    TaxonShift taxon = report.getTaxa().get(at);
    String name =
        taxon.getTaxon().equals("Other")
            ? "The sum of the rarer taxa"
            : TaxonName.parse(taxon.getTaxon()).label();
    // Reports of earlier releases have no shares.
    if (at >= report.getShares().size()) {
      return name + (taxon.getLog2FoldChange() > 0 ? " rose" : " fell") + " against the rest.";
    }
    TaxonShares shares = report.getShares().get(at);
    return "%s %s from %s to %s of a sample."
        .formatted(
            name,
            shares.getShare() > shares.getBaselineShare() ? "rose" : "fell",
            percent(shares.getBaselineShare()),
            percent(shares.getShare()));
  }

  /** Rounded as the pages round the same figures in their tables. */
  private static String percent(double share) {
    if (share > 0 && share < 0.0005) {
      return "under 0.1%";
    }
    if (share >= 0.995 && share < 1) {
      return "over 99%";
    }
    return String.format(
        Locale.ROOT, share == 0 || share >= 0.0995 ? "%.0f%%" : "%.1f%%", 100 * share);
  }
}
