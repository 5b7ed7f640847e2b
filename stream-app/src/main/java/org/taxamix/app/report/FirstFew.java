package org.taxamix.app.report;

import java.util.List;
import java.util.stream.Collectors;
import org.taxamix.io.sample.Names;

/** A few of many names, for a message. */
public final class FirstFew {
  public static final int SHOWN = 3;

  private FirstFew() {}

  public static String of(List<String> names) {
    return of(names, names.size());
  }

  /** {@code first} are the first of {@code total}. */
  public static String of(List<String> first, long total) {
    long more = total - Math.min(SHOWN, first.size());
    return first.stream().limit(SHOWN).map(Names::quote).collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
