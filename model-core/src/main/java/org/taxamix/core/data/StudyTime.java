package org.taxamix.core.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The metadata that place a sample in time by a number, such as its day in the study. */
public final class StudyTime {
  /** The key that comes before all others. A column that the user names as the time gets it. */
  public static final String KEY = "study_time";

  private static final String UNIT = "(?:hour|day|week|month|year)s?";

  /** Of headings in lower case and without punctuation, the likeliest first. */
  private static final List<Pattern> HEADINGS =
      Stream.of(
              "studytime",
              UNIT
                  + "(?:since|from)(?:(?:experiment|study)?start|baseline|birth|enroll?ment|epoch)",
              "day",
              "days",
              "time",
              "timepoint",
              "week",
              "month",
              "visit",
              "(?:study|experiment|collection|sampling|visit)(?:day|week)s?|"
                  + UNIT
                  + "(?:of(?:life|study)|(?:post|after).+)",
              "(?:hour|week|month)s|(?:day|week|visit|timepoint)(?:no|nr|num|number)|time(?:in)?"
                  + UNIT)
          .map(Pattern::compile)
          .toList();

  private StudyTime() {}

  /** Those of the keys that name such a time, in any case and punctuation, the likeliest first. */
  public static List<String> among(Collection<String> keys) {
    Map<Integer, List<String>> byLikelihood = new TreeMap<>();
    for (String key : keys) {
      String plain = key.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
      IntStream.range(0, HEADINGS.size())
          .filter(at -> HEADINGS.get(at).matcher(plain).matches())
          .findFirst()
          .ifPresent(at -> byLikelihood.computeIfAbsent(at, any -> new ArrayList<>()).add(key));
    }
    return byLikelihood.values().stream().flatMap(equals -> equals.stream().sorted()).toList();
  }
}
