package org.taxamix.core.internal.monitoring.association;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One fact about each sample, as a category or a number.
 *
 * @param values a number, or the index of a level; NaN where it is missing
 * @param levels the commonest first; empty for a number
 */
public record Column(String name, double[] values, List<String> levels) {
  /** With no more values than this, numbers are codes or doses, and read best as categories. */
  private static final int FEW_NUMBERS = 6;

  private static final int MAX_LEVELS = 200;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|na|n/a|nan|null|#n/a|missing(:.*)?|not (applicable|collected|provided|available)");
  private static final Pattern ID_HEADING =
      Pattern.compile("(?i:(.*[ _.-])?(id|barcode|accession))|.*[a-z]I[dD]");

  public static Column ofNumbers(String name, double[] values) {
    return new Column(name, values, List.of());
  }

  /** Empty if the texts are all alike, or tell samples apart as an id does. */
  public static Optional<Column> parse(String name, List<String> texts) {
    List<String> present = present(texts);
    if (present.stream().distinct().count() <= FEW_NUMBERS
        || !present.stream().allMatch(NUMBER.asMatchPredicate())) {
      return ofCategories(name, texts);
    }
    double[] values =
        texts.stream()
            .map(String::strip)
            .mapToDouble(text -> isMissing(text) ? Double.NaN : Double.parseDouble(text))
            .toArray();
    double[] distinct =
        Arrays.stream(values).filter(Double::isFinite).distinct().sorted().toArray();
    boolean numbersRows =
        distinct.length == present.size()
            && Arrays.stream(distinct).allMatch(value -> value == Math.rint(value))
            && distinct[distinct.length - 1] - distinct[0] < 1.2 * distinct.length;
    return numbersRows || distinct.length < 2 || ID_HEADING.matcher(name).matches()
        ? Optional.empty()
        : Optional.of(ofNumbers(name, values));
  }

  /** The same for texts that are never numbers. */
  public static Optional<Column> ofCategories(String name, List<String> texts) {
    List<String> present = present(texts);
    Map<String, Long> sizes =
        present.stream()
            .collect(Collectors.groupingBy(text -> text, TreeMap::new, Collectors.counting()));
    if (sizes.size() < 2 || sizes.size() > Math.min(MAX_LEVELS, present.size() / 2)) {
      return Optional.empty();
    }
    List<String> levels =
        sizes.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .toList();
    return Optional.of(
        new Column(
            name,
            texts.stream()
                .map(String::strip)
                .mapToDouble(text -> isMissing(text) ? Double.NaN : levels.indexOf(text))
                .toArray(),
            levels));
  }

  private static List<String> present(List<String> texts) {
    return texts.stream().map(String::strip).filter(text -> !isMissing(text)).toList();
  }

  private static boolean isMissing(String text) {
    return MISSING.matcher(text).matches();
  }

  public boolean isNumeric() {
    return levels.isEmpty();
  }

  /** The samples that have a value. */
  int[] rows() {
    return IntStream.range(0, values.length).filter(i -> Double.isFinite(values[i])).toArray();
  }

  /** Whether each of its levels is one subject, so that it is only another name for them. */
  public boolean namesSubjects(int[] subjects) {
    return !isNumeric()
        && Arrays.stream(rows()).map(i -> subjects[i]).distinct().count() == levels.size()
        && isConstantWithin(subjects);
  }

  boolean isConstantWithin(int[] subjects) {
    Map<Integer, Double> first = new HashMap<>();
    return Arrays.stream(rows())
        .allMatch(i -> first.computeIfAbsent(subjects[i], own -> values[i]) == values[i]);
  }

  /** Each number's mid-rank, centred and scaled to a variance of one; NaN where it is missing. */
  double[] rankScores() {
    double[] sorted =
        Arrays.stream(values).filter(Double::isFinite).map(value -> value + 0.0).sorted().toArray();
    Map<Double, Double> ranks = new HashMap<>();
    double squares = 0;
    for (int from = 0, to = 0; from < sorted.length; from = to) {
      while (to < sorted.length && sorted[to] == sorted[from]) {
        to++;
      }
      double centred = (from + to - sorted.length) / 2.0;
      ranks.put(sorted[from], centred);
      squares += (to - from) * centred * centred;
    }
    double spread = Math.sqrt(squares / sorted.length) + 1e-100;
    return Arrays.stream(values)
        .map(value -> ranks.getOrDefault(value + 0.0, Double.NaN) / spread)
        .toArray();
  }
}
