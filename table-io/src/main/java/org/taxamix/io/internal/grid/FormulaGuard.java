package org.taxamix.io.internal.grid;

/**
 * Keeps text from running as a spreadsheet formula by putting an apostrophe before it. Text that
 * already looks guarded gets one more, so that {@link #remove} undoes {@link #add} exactly.
 */
public final class FormulaGuard {
  private FormulaGuard() {}

  public static String add(String text) {
    return needsGuard(text) ? "'" + text : text;
  }

  /** The same with a space, for readers that strip it. */
  public static String pad(String text) {
    return needsGuard(text) ? " " + text : text;
  }

  static String remove(String text) {
    return text.startsWith("'") && needsGuard(text) ? text.substring(1) : text;
  }

  private static boolean needsGuard(String text) {
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next != '\'' && next > ' ') {
        return next == '=' || next == '+' || next == '-' || next == '@';
      }
    }
    return false;
  }
}
