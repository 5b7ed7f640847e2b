package org.taxamix.app.settings;

import java.util.Arrays;
import java.util.Locale;

/** What an upload does with a sample whose id is known, and has other counts. */
public enum IfKnown {
  REPLACE,
  REFUSE,
  KEEP_BOTH;

  public static IfKnown parse(String text) {
    String word =
        Values.oneOf(text, Arrays.stream(values()).map(IfKnown::toString).toArray(String[]::new));
    return valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
