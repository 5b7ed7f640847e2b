package org.taxamix.core.data;

/** The one rule for what counts as a space in users' text, in readers and in matching alike. */
public final class Spaces {
  private Spaces() {}

  /** Any Unicode space, control character up to the space, or mark that has no width. */
  public static boolean isSpace(char letter) {
    return letter <= ' ' || Character.isSpaceChar(letter) || hasNoWidth(letter);
  }

  /** The text with every Unicode space as a plain one, and none at either end. */
  public static String plain(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); at++) {
      char letter = text.charAt(at);
      if (!hasNoWidth(letter)) {
        plain.append(Character.isSpaceChar(letter) ? ' ' : letter);
      }
    }
    return plain.toString().strip();
  }

  private static boolean hasNoWidth(char letter) {
    return letter == '\ufeff' || letter == '\u200b';
  }
}
