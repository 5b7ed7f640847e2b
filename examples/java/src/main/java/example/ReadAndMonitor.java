package example;

import java.nio.file.Path;
import java.util.List;
import org.taxamix.core.DriftDetector;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.model.DriftResult;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;
import org.taxamix.io.ReadOptions;
import org.taxamix.io.Reading;
import org.taxamix.io.Tables;

/**
 * Fits a model to one table, in any supported format, then scores another and tests it for drift.
 */
public final class ReadAndMonitor {
  private ReadAndMonitor() {}

  public static void main(String[] args) {
    Reading baseline = Tables.read(List.of(Path.of(args[0])), ReadOptions.DEFAULTS);
    Reading later = Tables.read(List.of(Path.of(args[1])), ReadOptions.DEFAULTS);
    baseline.notes().forEach(System.err::println);

    Model model =
        new Fitter(FitOptions.builder().facts(baseline.factsById()).build()).fit(baseline.table());
    List<Score> scores = new Scorer(model).score(later.table());
    DriftResult drift = new DriftDetector(model).compare(later.table(), later.facts());
    System.out.printf(
        "%d clusters, %d samples scored, %s%n",
        model.clusters().size(), scores.size(), drift.status());
  }
}
