package org.taxamix.core.internal.monitoring.qc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.scoring.naming.Term;
import org.taxamix.core.model.Diagnosis;
import org.taxamix.core.model.Flag;
import org.taxamix.core.model.Naming;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;
import org.taxamix.core.model.Verdict;

/** Flags what one sample shows by itself under a model, each flag with its reason. Thread-safe. */
public final class SampleInspection {
  static final String REAGENTS = "reagents";
  private static final String FOREIGN = "foreign";

  /** A sample fails with this much from another source, and is a warning with less. */
  static final double SPOILT = 0.25;

  private static final double MOSTLY_OFF_TARGET = 0.5;

  private final ModelContent model;
  private final List<String> ids;
  private final Sources sources;

  public SampleInspection(ModelContent model) {
    this.model = model;
    ids = model.clusterIds();
    sources = new Sources(model);
  }

  /** {@code scores} has one for each sample, and they all have reads. */
  public List<Diagnosis> of(CountTable table, List<Score> scores) {
    SampleShares shares = shares(table, Set.of());
    return IntStream.range(0, table.size())
        .mapToObj(i -> inspect(shares, i, scores.get(i)).diagnosis())
        .toList();
  }

  SampleShares shares(CountTable table, Set<String> contaminants) {
    return new SampleShares(model, sources.blend(), table, contaminants);
  }

  /** The pairs of types, among those of some samples, in which a blend cannot be told. */
  Optional<String> noteOnBlends(Set<String> seen) {
    if (model.rules().sources() == null) {
      return Optional.of(
          "Blends of types cannot be told, since the model does not say how pure its types are. One that this release fits does.");
    }
    List<String> pairs = new ArrayList<>();
    for (int type = 0; type < ids.size(); type++) {
      int own = type;
      List<String> others =
          IntStream.range(0, ids.size())
              .filter(other -> other != own && !sources.canTell(own, other))
              .mapToObj(ids::get)
              .map(Wording::type)
              .toList();
      if (seen.contains(ids.get(type)) && !others.isEmpty()) {
        pairs.add(String.join(" or ", others) + " in " + Wording.type(ids.get(type)));
      }
    }
    return pairs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Some types are too mixed by nature for a blend to be told: "
                + Wording.some(pairs)
                + ".");
  }

  Findings inspect(SampleShares shares, int row, Score score) {
    Findings findings = new Findings(score.sampleId());
    findings.cluster = score.cluster();
    findings.shannon = shares.shannon(row);
    double reads = Math.rint((double) score.reads() * (1 - score.offTargetShare()));
    if (score.offTargetShare() >= MOSTLY_OFF_TARGET) {
      findings.flag(
          Flag.OFF_TARGET,
          Verdict.WARN,
          "%s of its reads are off target: %s."
              .formatted(
                  Wording.percent(score.offTargetShare()),
                  Wording.shares(shares.counts(row, Term::offTarget, (double) score.reads()))));
    }
    boolean shallow = reads < (double) Math.max(1, model.minReads());
    if (shallow) {
      findings.flag(
          Flag.LOW_DEPTH,
          Verdict.FAIL,
          "It has %s on target and needs %d, so sequence it again."
              .formatted(Wording.counted((long) reads, "read"), model.minReads()));
    }
    if (score.status() == Status.UNMATCHED) {
      List<TaxonShare> unknown = shares.counts(row, Term::findsNoMatch, Math.max(1, reads));
      findings.flag(
          Flag.UNMATCHED,
          Verdict.FAIL,
          "Only %s of its reads reach the model's taxa, so check its rank and database%s."
              .formatted(
                  Wording.percent(score.matchedShare()).replace("under ", ""),
                  unknown.isEmpty() ? "" : "; it never saw " + Wording.shares(unknown)));
    }
    if (reads > 0) {
      boolean translated = score.naming() == Naming.TRANSLATED;
      List<TaxonShare> sample = shares.of(row, translated);
      Sources.Found found = sources.in(sample, ids.indexOf(score.cluster()), translated, reads);
      findings.blend = new LinkedHashMap<>();
      IntStream.range(0, ids.size())
          .forEach(type -> findings.blend.put(ids.get(type), found.shares()[type]));
      if (!shallow) {
        explain(sample, found, score, findings);
      }
    }
    return findings;
  }

  private void explain(
      List<TaxonShare> sample, Sources.Found found, Score score, Findings findings) {
    String host = Wording.type(ids.get(found.host()));
    double[] usual = sources.blend().mean(found.host());
    boolean matched = score.status() != Status.UNMATCHED;
    // Plain genera hide the species that such types differ by.
    boolean blurred =
        score.naming() == Naming.TRANSLATED && model.matcher().vocabulary().hasSpecies();
    if (found.other() != Sources.NONE && matched && !blurred) {
      double[] theirs = sources.blend().mean(found.other());
      List<TaxonShare> telling =
          sample.stream()
              .filter(taxon -> Math.min(taxon.share(), taxon.in(theirs)) > 2 * taxon.in(usual))
              .toList();
      String other = ids.get(found.other());
      double share = found.shares()[found.other()];
      String rest =
          ids.get(found.host()).equals(score.cluster()) ? "" : ", and the rest like " + host;
      add(
          findings,
          Flag.MIXED,
          other,
          share,
          "looks like " + Wording.type(other) + rest,
          Wording.beside(telling, usual));
    }
    if (!found.reagents().isEmpty()) {
      add(
          findings,
          Flag.REAGENTS,
          REAGENTS,
          TaxonShare.sum(found.reagents()),
          "is in taxa that reagents bring",
          Wording.beside(found.reagents(), usual));
    }
    if (!found.foreign().isEmpty() && matched) {
      add(
          findings,
          Flag.ATYPICAL,
          FOREIGN,
          TaxonShare.sum(found.foreign()),
          "is in taxa that belong to no type",
          Wording.beside(found.foreign(), usual));
    } else if (score.status() == Status.ATYPICAL) {
      findings.flag(
          Flag.ATYPICAL,
          Verdict.WARN,
          findings.source.isEmpty()
              ? "It is unlike every type, and differs from %s most in %s."
                  .formatted(host, Wording.beside(differences(sample, usual), usual))
              : "So it is unlike every type.");
    }
    if (score.status() == Status.AMBIGUOUS) {
      findings.remark(
          score.probabilities().entrySet().stream()
              .sorted(
                  Map.Entry.<String, Double>comparingByValue()
                      .reversed()
                      .thenComparing(Map.Entry.comparingByKey()))
              .limit(2)
              .map(
                  type ->
                      Wording.type(type.getKey()) + " (" + Wording.percent(type.getValue()) + ")")
              .collect(Collectors.joining(" and ", "It lies between ", ".")));
    }
  }

  static void add(
      Findings findings, Flag flag, String source, double share, String predicate, String taxa) {
    findings.source(source, share);
    findings.flag(
        flag,
        share >= SPOILT ? Verdict.FAIL : Verdict.WARN,
        Wording.percent(share) + " " + predicate + (taxa.isEmpty() ? "" : ": " + taxa) + ".");
  }

  /** The taxa whose root shares are farthest from a type's, also those that the sample lacks. */
  private List<TaxonShare> differences(List<TaxonShare> sample, double[] usual) {
    BitSet present = new BitSet();
    sample.forEach(taxon -> Arrays.stream(taxon.places().indexes()).forEach(present::set));
    return Stream.concat(
            sample.stream(),
            IntStream.range(0, usual.length)
                .filter(at -> !present.get(at))
                .mapToObj(at -> sources.blend().at(at, 0)))
        .sorted(
            Comparator.comparingDouble(
                taxon -> -Math.abs(Math.sqrt(taxon.share()) - Math.sqrt(taxon.in(usual)))))
        .limit(Wording.NAMED)
        .toList();
  }
}
