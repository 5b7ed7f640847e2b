package org.taxamix.io.sample;

import org.taxamix.core.data.InputException;

/** The limits on users' names, the same for files, HTTP and Kafka. */
public final class Names {
  public static final String DEFAULT_COHORT = "default";
  public static final int MAX_COHORT_LENGTH = 100;
  public static final int MAX_ID_LENGTH = 500;

  /** Long enough for a whole ribosomal operon used as a feature name. */
  public static final int MAX_TAXON_LENGTH = 10_000;

  private Names() {}

  public static String cohort(String name) {
    if (name.equals(".") || name.equals("..")) {
      throw new InputException("A cohort cannot be named '.' or '..'. Choose another name.");
    }
    return checked("cohort name", name, MAX_COHORT_LENGTH);
  }

  /** Checks a sample, subject or run id; {@code kind} says which. */
  public static String id(String kind, String id) {
    return checked(kind, id, MAX_ID_LENGTH);
  }

  public static String taxon(String name) {
    return checked("taxon name", name, MAX_TAXON_LENGTH);
  }

  /** Users' text, shortened and made safe to quote in a message or log line. */
  public static String quote(String text) {
    String head = text.length() > 60 ? text.substring(0, 57) + "..." : text;
    return "'" + head.replaceAll("\\p{Cc}", "?") + "'";
  }

  private static String checked(String kind, String text, int limit) {
    if (text.isBlank()) {
      throw new InputException("A " + kind + " is empty. Give it a value.");
    }
    if (text.length() > limit) {
      throw new InputException(
          "The %s %s is longer than %d characters, the limit. Shorten it."
              .formatted(kind, quote(text), limit));
    }
    for (int at = 0; at < text.length(); at++) {
      if (Character.isISOControl(text.charAt(at))) {
        throw new InputException(
            "The %s %s holds a tab, line break or control character. Remove it."
                .formatted(kind, quote(text)));
      }
    }
    return text;
  }
}
