package org.taxamix.io.internal.sheet;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.sample.Names;

/** What a column of a sample sheet can say of a sample. */
public enum Fact {
  ID,
  SUBJECT,
  RUN,
  TIME,
  ROLE;

  /**
   * Reads values of {@code --column}. An empty heading means that no column has the fact.
   *
   * @throws InputException if one is not ROLE=HEADING, or two disagree
   */
  public static Map<Fact, String> headings(List<String> choices) {
    Map<Fact, String> headings = new EnumMap<>(Fact.class);
    for (String choice : choices) {
      String[] parts = choice.split("=", 2);
      String heading = parts.length < 2 ? "" : Row.clean(parts[1]);
      Fact fact =
          Stream.of(values())
              .filter(each -> parts.length == 2 && each.name().equalsIgnoreCase(parts[0].strip()))
              .filter(each -> each != ID || !heading.isEmpty())
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "--column %s is not ROLE=HEADING. Write id, subject, run, time or role, then = and a heading of the sheet."
                              .formatted(Names.quote(choice))));
      if (!headings.computeIfAbsent(fact, unset -> heading).equals(heading)) {
        throw new InputException("--column names two columns for %s. Keep one.".formatted(fact));
      }
    }
    return headings;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
