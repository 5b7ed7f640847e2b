package org.taxamix.io.internal.counts;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.counts.FeatureMapping.Fate;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.sample.Names;

/**
 * Tells counts from proportions. The model weighs a sample by its reads, so shares that passed for
 * counts would give confident nonsense.
 *
 * @param totals each sample's sum, in which no read counts twice
 * @param factors what makes each sample's values reads
 */
public record ReadScale(double[] totals, double[] factors) {
  /** Shares that were rounded for print add up to a little more or less than the whole. */
  private static final double SLACK = 1.02;

  /** Percentages made whole by a factor of a million. Nobody rarefies to this depth. */
  private static final double SCALED_PERCENT = 1e8;

  /** Percentages of the commoner taxa alone still come to this much in some sample. */
  private static final double MOST_OF_HUNDRED = 80;

  public static ReadScale of(
      ParsedTable parsed, List<Fate> fates, @Nullable Depths depth, Consumer<String> notes) {
    double[] totals = new double[parsed.samples().size()];
    boolean[] fractional = new boolean[totals.length];
    boolean[] nested = new boolean[fates.size()];
    boolean cumulative = false;
    for (int feature = 0; feature < nested.length; feature++) {
      nested[feature] = fates.get(feature).nested();
      cumulative |= nested[feature];
    }
    boolean anyFractional = false;
    for (int at = 0; at < totals.length; at++) {
      ParsedTable.Sample sample = parsed.samples().get(at);
      for (int cell = 0; cell < sample.size; cell++) {
        totals[at] += nested[sample.features[cell]] ? 0 : sample.values[cell];
        fractional[at] |= sample.values[cell] != (long) sample.values[cell];
      }
      anyFractional |= fractional[at];
    }
    String sign = null;
    if (parsed.is(Trait.PROPORTIONS)) {
      sign = "this " + parsed.description() + " holds no read counts";
    } else if (Arrays.stream(totals).anyMatch(total -> total > 0)
        && Arrays.stream(totals)
            .allMatch(total -> total == 0 || Math.abs(total / SCALED_PERCENT - 1) < 1e-4)) {
      sign = "every sample adds up to 100 times a million";
    } else if (!parsed.is(Trait.ESTIMATES) && (anyFractional || depth != null || cumulative)) {
      sign = signOfShares(parsed, totals, fractional, anyFractional);
    }
    double[] factors = new double[totals.length];
    Arrays.fill(factors, 1);
    if (depth == null && sign != null) {
      throw new InputException(
          "The values are proportions or percentages, not counts: %s. Give the table of read counts, or --depth N to treat each sample as N reads, or --depth COLUMN to take each N from --metadata."
              .formatted(sign));
    }
    if (depth != null && (sign != null || (anyFractional && !parsed.is(Trait.ESTIMATES)))) {
      Arrays.setAll(
          factors,
          at ->
              totals[at] > 0
                  ? depth.bySampleId().applyAsLong(parsed.samples().get(at).id) / totals[at]
                  : 1);
      notes.accept(
          "proportions were scaled to %s (--depth) and rounded".formatted(depth.description()));
    } else if (anyFractional) {
      notes.accept("fractional counts were rounded to whole reads");
    } else if (depth != null) {
      notes.accept("the values are counts, so --depth was not used");
    }
    return new ReadScale(totals, factors);
  }

  private static @Nullable String signOfShares(
      ParsedTable parsed, double[] totals, boolean[] fractional, boolean anyFractional) {
    double most = Arrays.stream(totals).max().orElse(0);
    double least = Arrays.stream(totals).filter(total -> total > 0).min().orElse(0);
    if (!anyFractional) {
      return least == most && (most == 1 || most == 100)
          ? "every sample adds up to " + Math.round(most)
          : null;
    }
    if (most <= SLACK) {
      return "no sample adds up to more than 1";
    }
    if (most <= 100 * SLACK && most >= MOST_OF_HUNDRED) {
      return "no sample adds up to more than 100";
    }
    double power = Math.pow(10, Math.rint(Math.log10(most)));
    if (power > 100 && most < power * 1.0001 && least > power * 0.9999) {
      return "every sample adds up to " + Math.round(power);
    }
    for (int at = 0; at < totals.length; at++) {
      if (fractional[at] && Math.abs(totals[at] - 1) < 1e-3 && parsed.samples().get(at).size > 1) {
        return "the sample " + Names.quote(parsed.samples().get(at).id) + " adds up to 1";
      }
    }
    return null;
  }
}
