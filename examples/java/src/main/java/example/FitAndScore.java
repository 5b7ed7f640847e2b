package example;

import java.util.Map;
import java.util.Random;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;
import org.taxamix.core.model.Score;

/** Fits two made-up community types with model-core, and scores a new sample. */
public final class FitAndScore {
  private FitAndScore() {}

  public static void main(String[] args) {
    Random random = new Random(1);
    CountTable.Builder table = CountTable.builder();
    for (int i = 0; i < 100; i++) {
      int high = (int) (4000 * Math.exp(0.3 * random.nextGaussian()));
      int low = (int) (100 * Math.exp(0.3 * random.nextGaussian()));
      table.add(
          "S" + i,
          Map.of(
              "Bacteroides",
              i < 60 ? high : low,
              "Prevotella",
              i < 60 ? low : high,
              "Blautia",
              (int) (900 * Math.exp(0.3 * random.nextGaussian()))));
    }
    Model model = new Fitter(FitOptions.builder().clusters(1, 4).build()).fit(table.build());
    Score score =
        new Scorer(model)
            .score("new", Map.of("Bacteroides", 90, "Prevotella", 4200, "Blautia", 1000));
    System.out.println("Cluster " + score.cluster() + " of " + model.clusterIds());
  }
}
