package org.taxamix.app;

import java.util.List;
import java.util.Random;

/** An invented scheme of vaginal types, written as VALENCIA writes its own. */
public final class Vaginal {
  public static final String CENTROIDS =
      """
      sub_CST,Lactobacillus_crispatus,Lactobacillus_iners,Gardnerella_vaginalis,Atopobium_vaginae,g_Lactobacillus,g_Streptococcus,g_Bacteroides
      I-A,0.94,0.02,0.01,0,0.02,0.005,0.005
      I-B,0.6,0.25,0.05,0.03,0.02,0.05,0
      III-A,0.02,0.9,0.04,0.01,0.02,0.01,0
      IV-B,0.01,0.12,0.55,0.27,0,0.04,0.01
      """;

  private static final List<String> TAXA =
      List.of(
          "Lactobacillus_crispatus",
          "Lactobacillus_iners",
          "Gardnerella_vaginalis",
          "Atopobium_vaginae");
  private static final double[][] SHARES = {{96, 2, 1, 1}, {2, 92, 4, 2}, {1, 12, 58, 29}};

  private Vaginal() {}

  /** A table whose samples take these types in turn: 0 is I-A, 1 is III-A and 2 is IV-B. */
  public static String run(String prefix, int samples, int... types) {
    Random random = new Random(prefix.hashCode());
    StringBuilder table = new StringBuilder("sample_id\t" + String.join("\t", TAXA) + "\n");
    for (int i = 0; i < samples; i++) {
      table.append(prefix).append(i);
      for (double share : SHARES[types[i % types.length]]) {
        table.append('\t').append(Math.round(50 * share * Math.exp(0.2 * random.nextGaussian())));
      }
      table.append('\n');
    }
    return table.toString();
  }
}
