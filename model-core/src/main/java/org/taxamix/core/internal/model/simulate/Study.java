package org.taxamix.core.internal.model.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taxamix.core.internal.model.mixture.Component;
import org.taxamix.core.internal.model.mixture.Covariance;

/** The two simulation studies of Fang and Subedi, with the parameters of their tables. */
public record Study(List<Component> mixture, int samples) {
  public static final long MIN_READS = 5000;
  public static final long MAX_READS = 10_000;

  public static Study one() {
    return new Study(
        List.of(
            component(0.6, "5 2 1", "1 .4 0  .4 1.2 -.5  0 -.5 1"),
            component(0.4, "1 3 2", "1.4 .2 -.65  .2 1 0  -.65 0 1")),
        1000);
  }

  public static Study two() {
    return new Study(
        List.of(
            component(
                3 / 9.0,
                "5 2 1 2 3",
                "2 -.2 .8 -1 0  -.2 1 -.2 0 -.4  .8 -.2 1.4 .6 0  -1 0 .6 1.6 .2  0 -.4 0 .2 1.2"),
            component(
                4 / 9.0,
                "2 3 4 1 2",
                "1.4 .65 .4 0 0  .65 1 .2 0 .4  .4 .2 1 .6 0  0 0 .6 1.2 .8  0 .4 0 .8 2"),
            component(
                2 / 9.0, "1 1 1 1 1", "1 0 0 0 0  0 1 0 0 0  0 0 1 0 0  0 0 0 1 0  0 0 0 0 1")),
        900);
  }

  /** t1, t2, ...; the last is the reference. */
  public List<String> taxa() {
    return IntStream.rangeClosed(1, mixture.get(0).mean().length + 1)
        .mapToObj(k -> "t" + k)
        .toList();
  }

  public TableSampler simulator() {
    return new TableSampler(taxa(), mixture, MIN_READS, MAX_READS);
  }

  /** The same clusters in other proportions. */
  public Study withWeights(double... weights) {
    return new Study(
        IntStream.range(0, mixture.size())
            .mapToObj(g -> mixture.get(g).withWeight(weights[g]))
            .toList(),
        samples);
  }

  private static Component component(double weight, String mean, String covariance) {
    return new Component(
        weight, numbers(mean), new Covariance.Dense(numbers(covariance), numbers(mean).length));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" +")).mapToDouble(Double::parseDouble).toArray();
  }
}
