package org.taxamix.core.internal.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.model.FitOptions;

/**
 * Where a model came from.
 *
 * @param samples how many it was trained on
 * @param options the fit options, under their command-line names
 * @param credit whose data it describes, if it is published for others to use
 */
public record Provenance(
    String productVersion,
    long seed,
    int samples,
    Map<String, String> options,
    @Nullable String credit) {
  public static final Provenance UNKNOWN = new Provenance("unknown", 0, 0, Map.of(), null);

  public static Provenance of(FitOptions options, int samples) {
    Map<String, String> named = new LinkedHashMap<>();
    named.put(
        "clusters",
        options.minClusters()
            + (options.maxClusters() == options.minClusters() ? "" : "-" + options.maxClusters()));
    named.put("grouping", options.grouping().toString());
    named.put("covariance", options.family().toString());
    named.put("criterion", options.criterion().toString());
    named.put(
        "taxa",
        !options.panel().isEmpty()
            ? "listed"
            : options.taxa() == FitOptions.ALL_TAXA ? "all" : Integer.toString(options.taxa()));
    named.put("reference", options.reference().orElse("auto"));
    named.put(
        "off-target",
        options.offTarget().equals(FitOptions.DEFAULT_OFF_TARGET)
            ? "default"
            : options.offTarget().isEmpty() ? "none" : "listed");
    named.put("min-reads", Long.toString(options.minReads()));
    named.put("select", options.differential() ? "differential" : "abundant");
    named.put("supervised", Boolean.toString(options.supervised()));
    named.put("refine", Boolean.toString(options.refine()));
    named.put("stability", Integer.toString(options.stability()));
    return new Provenance(currentVersion(), options.seed(), samples, named, null);
  }

  public Provenance credited(String text) {
    return new Provenance(productVersion, seed, samples, options, text);
  }

  public Provenance withOptions(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(options);
    all.putAll(more);
    return new Provenance(productVersion, seed, samples, all, credit);
  }

  public static String currentVersion() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
