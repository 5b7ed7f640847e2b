package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.taxamix.core.data.TaxonName;
import org.taxamix.core.internal.model.taxa.TaxonLabel;
import org.taxamix.core.internal.scoring.naming.PlainName;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Verdict;

/**
 * A mock community beside its expected composition, in plain genera so that any database serves.
 */
final class MockComparison {
  /** Extraction and primers alone often give a Bray-Curtis distance of 0.3. */
  private static final double FAR = 0.4;

  private static final double NOTABLE = 0.01;

  /** A taxon is missing under this part of its expected share. */
  private static final double MISSING = 0.05;

  private static final double MUCH_UNEXPECTED = 0.1;

  private final Map<String, TaxonShare> expected;

  MockComparison(Map<String, ? extends Number> composition) {
    expected = byGenus(composition);
  }

  private static Map<String, TaxonShare> byGenus(Map<String, ? extends Number> values) {
    double total = values.values().stream().mapToDouble(Number::doubleValue).sum();
    Map<String, TaxonShare> genera = new TreeMap<>();
    new TreeMap<>(values)
        .forEach(
            (taxon, value) ->
                genera.merge(
                    Objects.requireNonNullElseGet(
                        PlainName.parse(taxon).genus(), () -> TaxonName.parse(taxon).key()),
                    new TaxonShare(taxon, value.doubleValue() / total, TaxonShare.NOWHERE, false),
                    (one, other) ->
                        new TaxonShare(
                            one.taxon(), one.share() + other.share(), TaxonShare.NOWHERE, false)));
    return genera;
  }

  void judge(Map<String, Long> counts, Findings findings) {
    Map<String, TaxonShare> seen = byGenus(counts);
    double overlap = 0;
    List<TaxonShare> missing = new ArrayList<>();
    for (Map.Entry<String, TaxonShare> wanted : expected.entrySet()) {
      TaxonShare found = seen.remove(wanted.getKey());
      double share = found == null ? 0 : found.share();
      overlap += Math.min(share, wanted.getValue().share());
      if (wanted.getValue().share() >= NOTABLE && share < MISSING * wanted.getValue().share()) {
        missing.add(wanted.getValue());
      }
    }
    List<TaxonShare> others = List.copyOf(seen.values());
    List<TaxonShare> unexpected =
        others.stream().filter(taxon -> taxon.share() >= NOTABLE).toList();
    String text =
        String.format(
                Locale.ROOT,
                "The mock is at a Bray-Curtis distance of %.2f from its expected composition",
                Math.max(0, 1 - overlap))
            + (missing.isEmpty()
                ? ""
                : "; it lacks "
                    + Wording.some(
                        missing.stream().map(taxon -> TaxonLabel.of(taxon.taxon())).toList()))
            + (unexpected.isEmpty() ? "" : "; unexpected are " + Wording.shares(unexpected))
            + ".";
    if (1 - overlap > FAR || TaxonShare.sum(others) > MUCH_UNEXPECTED) {
      findings.flag(Flag.MOCK_OFF, Verdict.FAIL, text);
    } else if (!missing.isEmpty()) {
      findings.flag(Flag.MOCK_OFF, Verdict.WARN, text);
    } else {
      findings.remark(text);
    }
  }
}
