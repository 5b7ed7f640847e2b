package org.taxamix.io.internal.sheet;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Sheet;

/** The columns that give subject, run, time and role: those that the user named, or by heading. */
public final class FactColumns {
  private static final String PERSON =
      "(?:host|study|submitted)?(?:subject|subj|patient|participant|individual|donor|person|volunteer|mouse)";
  private static final String NUMBER = "(?:id|identifier|no|nr|num|number|code|name)";
  private static final Pattern SUBJECT =
      Pattern.compile(
          "%s%s?|(?:host|animal|infant|child|baby|rat|pig)(?:id|no|number)|usubjid"
              .formatted(PERSON, NUMBER));
  private static final Pattern RUN =
      Pattern.compile("(?:(?:seq|sequencing)?(?:run|batch))" + NUMBER + "?");

  /** An archive's run is one library, not the samples that were sequenced together. */
  private static final Pattern ACCESSION = Pattern.compile("[SED]RR\\d{6,}");

  /** Elsewhere these can be answers, but they are nobody's id and no day. */
  private static final Set<String> UNKNOWN =
      Set.of("unknown", "none", "nd", "n.d.", "n.a.", "tbd", "-", "--", "?", ".");

  final int id;
  final int subject;
  final int run;
  final int role;
  final TimeColumn time;
  private final SheetRows cells;

  public FactColumns(SheetRows cells, int id) {
    this.cells = cells;
    this.id = id;
    Sheet sheet = cells.sheet();
    subject = find(Fact.SUBJECT, headed(sheet, Headings.SUBJECT, SUBJECT));
    run =
        find(
            Fact.RUN,
            headed(sheet, Headings.RUN, RUN)
                .filter(
                    column ->
                        column != id
                            && !cells.values(column).allMatch(ACCESSION.asMatchPredicate())));
    role =
        find(
            Fact.ROLE,
            IntStream.range(0, sheet.width())
                .filter(column -> sheet.name(column).equalsIgnoreCase("role")));
    time = TimeColumn.find(cells, id);
  }

  /** The column of subjects in any sheet, or {@link Sheet#ABSENT}. */
  public static int subjectIn(Sheet sheet) {
    return headed(sheet, Headings.SUBJECT, SUBJECT).findFirst().orElse(Sheet.ABSENT);
  }

  /** Whether a cell that should hold a subject, a run or a time has none. */
  public static boolean isUnknown(Row row, int column) {
    return row.isMissing(column) || UNKNOWN.contains(row.text(column).toLowerCase(Locale.ROOT));
  }

  private static IntStream headed(Sheet sheet, Set<String> usual, Pattern others) {
    return IntStream.concat(
        IntStream.range(0, sheet.width()).filter(column -> usual.contains(sheet.key(column))),
        IntStream.range(0, sheet.width())
            .filter(column -> others.matcher(sheet.key(column)).matches()));
  }

  /** Templates leave columns unfilled, so the first that says something counts. */
  private int find(Fact fact, IntStream candidates) {
    Integer chosen = cells.chosen().get(fact);
    return chosen != null
        ? chosen
        : candidates
            .filter(column -> !cells.chosen().containsValue(column) || column == id)
            .filter(column -> cells.values(column).findAny().isPresent())
            .findFirst()
            .orElse(Sheet.ABSENT);
  }

  /** The columns that give any of them. */
  public List<Integer> found() {
    return Stream.of(subject, run, role, time.column)
        .filter(column -> column != Sheet.ABSENT)
        .toList();
  }

  /** Which column became what. */
  @Override
  public String toString() {
    return "id from %s, subject from %s, run from %s, time from %s, role from %s"
        .formatted(
            cells.heading(id),
            cells.heading(subject),
            cells.heading(run),
            time,
            cells.heading(role));
  }
}
