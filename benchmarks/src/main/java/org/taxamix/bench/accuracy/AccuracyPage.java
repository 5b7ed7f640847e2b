package org.taxamix.bench.accuracy;

import java.io.IOException;
import org.taxamix.bench.Page;

/** Sets our results beside the paper's tables and a peer's, and writes docs/accuracy.md. */
public final class AccuracyPage {
  private AccuracyPage() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Page page = new Page("Accuracy", "accuracy");
    page.paragraph(
        """
        The paper is Fang and Subedi, *Clustering microbiome data using mixtures of logistic normal
        multinomial models* (arXiv:2011.06682). ARI is the adjusted Rand index: 1 is perfect and 0 is
        chance. Every fit uses the default options unless its section says otherwise.
        """);
    Simulations simulations = new Simulations(page);
    simulations.selection();
    simulations.singleClusters();
    RealCohorts.beside(page);
    RealCohorts.whole(page);
    HardCases.small(page);
    HardCases.rare(page);
    HardCases.shallow(page);
    FirstDay.measure(page);
    Monitoring.supervised(page);
    KnownTypes.measure(page);
    OtherLabs.measure(page);
    SigningOff.measure(page);
    Monitoring.typicality(page);
    Monitoring.drift(page);
    new RepeatedSubjects(page).measure();
    SheetColumns.measure(page);
    simulations.estimates();
    page.save("accuracy.md");
  }
}
