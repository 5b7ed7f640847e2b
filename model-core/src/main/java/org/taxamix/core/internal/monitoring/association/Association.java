package org.taxamix.core.internal.monitoring.association;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * How one column goes with the types. Both kinds of column share one statistic: the mean square of
 * the correlations between its scores and the types' indicators. That is Pearson's φ² for a
 * category, and Kruskal and Wallis's η² for a number.
 */
public final class Association {
  private static final int DRAWS = 999;

  /** With this many draws as large as the data's, their share is a good enough p-value. */
  private static final int ENOUGH_EXCEEDING = 30;

  /** More subjects would only find effects that are too small to matter. */
  private static final int MAX_SUBJECTS = 1000;

  private final Column column;
  private final int[] types;
  private final int[] subjects;
  private final int[] rows;
  private final double[] typeShares;
  private final double[] levelShares;
  private final double[] ranks;

  /** Types and subjects are numbered from zero, for each sample. */
  public Association(Column column, int[] types, int[] subjects) {
    this.column = column;
    this.types = types;
    this.subjects = subjects;
    rows = column.rows();
    ranks = column.isNumeric() ? column.rankScores() : new double[0];
    typeShares = new double[Arrays.stream(types).max().orElse(0) + 1];
    levelShares = new double[Math.max(1, column.levels().size())];
    for (int row : rows) {
      typeShares[types[row]] += 1.0 / rows.length;
      levelShares[level(row)] += 1.0 / rows.length;
    }
  }

  public int samples() {
    return rows.length;
  }

  public int subjects() {
    return (int) Arrays.stream(rows).map(row -> subjects[row]).distinct().count();
  }

  /**
   * The statistic less what chance gives. It ranks columns by how much of the types they explain.
   */
  public double strength() {
    double[] sums = new double[levelShares.length * typeShares.length];
    Arrays.stream(rows).forEach(row -> add(row, residuals(row), 1.0 / rows.length, sums));
    return Math.max(
        0, square(sums) - (double) freedom(levelShares) * freedom(typeShares) / (rows.length - 1));
  }

  /** From 0 to 1: Cramér's V, or the correlation ratio of the ranks. */
  public double effect() {
    return Math.min(1, Math.sqrt(strength() / Math.min(freedom(levelShares), freedom(typeShares))));
  }

  /**
   * Each subject counts once. A fact that is fixed for a subject is shuffled among the subjects.
   * For one that varies, each subject's whole contribution has its sign flipped, which allows any
   * dependence between its visits.
   */
  public double pValue() {
    Map<Integer, List<Integer>> bySubject =
        Arrays.stream(rows)
            .boxed()
            .collect(
                Collectors.groupingBy(row -> subjects[row], TreeMap::new, Collectors.toList()));
    Random random = new Random(1);
    List<List<Integer>> all = new ArrayList<>(bySubject.values());
    Collections.shuffle(all, random);
    List<List<Integer>> units = all.subList(0, Math.min(MAX_SUBJECTS, all.size()));
    ToDoubleFunction<Boolean> statistic =
        column.isConstantWithin(subjects) ? shuffling(units, random) : flipping(units, random);
    double observed = statistic.applyAsDouble(false);
    double[] drawn = new double[DRAWS];
    int exceeding = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      drawn[draw] = statistic.applyAsDouble(true);
      exceeding += drawn[draw] >= observed * (1 - 1e-9) - 1e-12 ? 1 : 0;
      if (exceeding >= ENOUGH_EXCEEDING && draw >= DRAWS / 5) {
        return exceeding / (draw + 1.0);
      }
    }
    return Math.max(
        (double) exceeding / DRAWS,
        Math.max(gammaTail(drawn, observed), Math.pow(0.5, units.size() - 1)));
  }

  /**
   * The draws alone cannot give a p-value small enough to survive a correction for many columns.
   */
  private static double gammaTail(double[] drawn, double observed) {
    double mean = Arrays.stream(drawn).average().orElseThrow();
    double variance =
        Arrays.stream(drawn).map(value -> (value - mean) * (value - mean)).average().orElseThrow();
    return variance > 0
        ? GammaDistribution.of(mean * mean / variance, variance / mean)
            .survivalProbability(observed)
        : 1;
  }

  private ToDoubleFunction<Boolean> shuffling(List<List<Integer>> units, Random random) {
    List<double[]> means = new ArrayList<>();
    for (List<Integer> unit : units) {
      double[] mean = new double[typeShares.length];
      for (int row : unit) {
        double[] own = residuals(row);
        Arrays.setAll(mean, type -> mean[type] + own[type] / unit.size());
      }
      means.add(mean);
    }
    // Subjects with many samples set the shares, so the subjects' means need centring anew.
    for (int type = 0; type < typeShares.length; type++) {
      int own = type;
      double centre = means.stream().mapToDouble(mean -> mean[own]).average().orElseThrow();
      means.forEach(mean -> mean[own] -= centre);
    }
    return atRandom -> {
      if (atRandom) {
        Collections.shuffle(means, random);
      }
      double[] sums = new double[levelShares.length * typeShares.length];
      for (int unit = 0; unit < units.size(); unit++) {
        add(units.get(unit).get(0), means.get(unit), 1, sums);
      }
      return square(sums);
    };
  }

  private ToDoubleFunction<Boolean> flipping(List<List<Integer>> units, Random random) {
    List<double[]> parts = new ArrayList<>();
    for (List<Integer> unit : units) {
      double[] part = new double[levelShares.length * typeShares.length];
      for (int row : unit) {
        double[] residuals = residuals(row);
        add(row, residuals, 1.0 / unit.size(), part);
        for (int cell = 0; !column.isNumeric() && cell < part.length; cell++) {
          part[cell] -=
              levelShares[cell / residuals.length]
                  * residuals[cell % residuals.length]
                  / unit.size();
        }
      }
      parts.add(part);
    }
    return atRandom -> {
      double[] sums = new double[levelShares.length * typeShares.length];
      for (double[] part : parts) {
        double sign = atRandom && random.nextBoolean() ? -1 : 1;
        for (int cell = 0; cell < sums.length; cell++) {
          sums[cell] += sign * part[cell];
        }
      }
      return square(sums);
    };
  }

  /** A sample's type as indicators, less their means. */
  private double[] residuals(int row) {
    return IntStream.range(0, typeShares.length)
        .mapToDouble(type -> (types[row] == type ? 1 : 0) - typeShares[type])
        .toArray();
  }

  private int level(int row) {
    return column.isNumeric() ? 0 : (int) column.values()[row];
  }

  private void add(int row, double[] residuals, double weight, double[] sums) {
    double score = weight * (column.isNumeric() ? ranks[row] : 1);
    for (int type = 0; type < residuals.length; type++) {
      sums[level(row) * residuals.length + type] += score * residuals[type];
    }
  }

  private double square(double[] sums) {
    double total = 0;
    for (int cell = 0; cell < sums.length; cell++) {
      double expected =
          levelShares[cell / typeShares.length] * typeShares[cell % typeShares.length];
      total += expected > 0 ? sums[cell] * sums[cell] / expected : 0;
    }
    return total;
  }

  private static int freedom(double[] shares) {
    return (int) Math.max(1, Arrays.stream(shares).filter(share -> share > 0).count() - 1);
  }
}
