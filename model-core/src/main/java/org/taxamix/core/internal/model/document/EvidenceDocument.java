package org.taxamix.core.internal.model.document;

import static org.taxamix.core.internal.model.document.Tree.object;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.internal.model.GroupingEvidence;
import org.taxamix.core.internal.model.ModelCheck;
import org.taxamix.core.internal.model.Silhouette;
import org.taxamix.core.model.Grouping;
import org.taxamix.core.model.Separation;

/** The fields that say how clusters were found. */
final class EvidenceDocument {
  private EvidenceDocument() {}

  /** No fields if there is no evidence. */
  static Map<String, Object> write(@Nullable GroupingEvidence evidence) {
    if (evidence == null) {
      return Map.of();
    }
    ModelCheck check = evidence.check();
    return object(
        "grouping", evidence.grouping().toString(),
        "modelCheck",
            check == null
                ? null
                : object(
                    "statistic", check.statistic(),
                    "expected", check.expected(),
                    "pValue", check.pValue(),
                    "level", check.level(),
                    "passed", check.passed()),
        "separation", evidence.separation().verdict().toString(),
        "separationMeasure", evidence.separation().measure().toString(),
        "separationFigure", evidence.separation().figure(),
        "silhouettes",
            evidence.silhouettes().stream()
                .map(
                    row ->
                        object(
                            "clusters", row.clusters(),
                            "silhouette", row.width(),
                            "expected", row.expected()))
                .toList());
  }

  static @Nullable GroupingEvidence read(Node root) {
    if (!root.get("grouping").isPresent()) {
      return null;
    }
    Grouping grouping = root.get("grouping").choice(Grouping.class);
    if (grouping == Grouping.AUTO) {
      throw root.get("grouping").invalid("mixture or composition");
    }
    Node check = root.get("modelCheck");
    return new GroupingEvidence(
        grouping,
        check.isPresent()
            ? new ModelCheck(
                check.get("statistic").number(0, 1),
                check.get("expected").number(0, 1),
                check.get("pValue").number(0, 1),
                check.get("level").number(0, 1))
            : null,
        new Separation(
            root.get("separation").choice(Separation.Verdict.class),
            root.get("separationMeasure").choice(Separation.Measure.class),
            root.get("separationFigure").number(-2, 2)),
        root.get("silhouettes")
            .each(
                row ->
                    new Silhouette(
                        row.get("clusters").count(),
                        row.get("silhouette").number(-1, 1),
                        row.get("expected").number(-1, 1))));
  }
}
