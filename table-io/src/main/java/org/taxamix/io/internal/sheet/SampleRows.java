package org.taxamix.io.internal.sheet;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.data.StudyTime;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;
import org.taxamix.io.sample.SampleJson;

/** Makes one sample's facts of its rows. It has several where a sheet lists each lane or run. */
public final class SampleRows {
  /** Headings of what tells one lane, run or file of a sample from another. */
  private static final Pattern OF_LANE =
      Pattern.compile(
          ".*(?:lane|fastq|flowcell|barcode|file|ftp|md5).*|(?:i[57])?index.*|(?:forward|reverse|short|long)reads\\d?|r[12]|fq[12]|read[12]|(?:seq|sequencing)?run(?:id|name|prefix|accession)?|experiment(?:accession)?");

  private static final String ROLE = "role";

  private final SheetRows cells;
  private final FactColumns columns;

  /** For each column in which a sample's rows differ, the first such cell. */
  private final Map<Integer, Row> differing = new TreeMap<>();

  private int merged;

  public SampleRows(SheetRows cells, FactColumns columns) {
    this.cells = cells;
    this.columns = columns;
  }

  /**
   * The facts on which the rows agree. A missing cell agrees with any.
   *
   * @throws InputException if they differ in subject, time or role, or in anything without being
   *     lanes
   */
  public SampleFacts facts(List<Row> rows) {
    merged += rows.size() > 1 ? 1 : 0;
    Sheet sheet = cells.sheet();
    String subject = agreed(rows, columns.subject, row -> id(row, columns.subject, "subject id"));
    Instant date = agreed(rows, columns.time.column, columns.time::date);
    String run = agreed(rows, columns.run, row -> id(row, columns.run, "run id"));
    Map<String, String> metadata = new LinkedHashMap<>();
    for (int each = 0; each < sheet.width(); each++) {
      int column = each;
      boolean taken =
          column == columns.id
              || column == columns.subject
              || column == columns.run
              || (date != null && columns.time.takes(column));
      String value =
          taken || sheet.name(column).isEmpty()
              ? null
              : agreed(rows, column, row -> text(row, column));
      if (value != null) {
        metadata.put(key(column), value);
      }
    }
    String time = agreed(rows, columns.time.column, columns.time::number);
    if (time != null) {
      metadata.put(StudyTime.KEY, time);
    }
    String role = agreed(rows, columns.role, row -> text(row, columns.role));
    if (role != null && !cells.sheet().name(columns.role).equalsIgnoreCase(ROLE)) {
      metadata.put(ROLE, role);
    }
    return new SampleFacts(null, date, subject, run, metadata);
  }

  /** A column that is called role, and is not the one that gives it, must not pass for it. */
  private String key(int column) {
    String name = cells.sheet().name(column);
    return cells
        .sheet()
        .header()
        .at(
            cells.sheet().headerCell(column),
            () ->
                Names.id(
                    "metadata key",
                    name.equalsIgnoreCase(ROLE) && column != columns.role
                        ? "sheet_" + name
                        : name));
  }

  private <T> @Nullable T agreed(List<Row> rows, int column, Function<Row, @Nullable T> read) {
    T agreed = null;
    Row source = rows.get(0);
    for (Row row : column == Sheet.ABSENT ? List.<Row>of() : rows) {
      T value = read.apply(row);
      if (agreed == null) {
        agreed = value;
        source = row;
      } else if (value != null && !value.equals(agreed)) {
        if (column == columns.subject
            || column == columns.time.column
            || column == columns.role
            || !areLanes(source, row)) {
          throw row.error(
              column,
              "The sample id %s is a duplicate, with %s under %s here and %s on line %d. Make its rows agree, or give each sample its own id."
                  .formatted(
                      Names.quote(row.text(columns.id)),
                      Names.quote(row.text(column)),
                      cells.heading(column),
                      Names.quote(source.text(column)),
                      source.line()));
        }
        differing.putIfAbsent(column, row);
        return null;
      }
    }
    return agreed;
  }

  private boolean areLanes(Row one, Row other) {
    return IntStream.range(0, cells.sheet().width())
        .anyMatch(
            column ->
                !one.text(column).equals(other.text(column))
                    && (column == columns.run
                        || OF_LANE.matcher(cells.sheet().key(column)).matches()));
  }

  private static @Nullable String id(Row row, int column, String kind) {
    return FactColumns.isUnknown(row, column)
        ? null
        : row.at(column, () -> Names.id(kind, row.text(column)));
  }

  private static @Nullable String text(Row row, int column) {
    if (row.text(column).length() > SampleJson.MAX_METADATA_LENGTH) {
      throw row.error(
          column,
          "The value is longer than %d characters, the limit. Shorten it."
              .formatted(SampleJson.MAX_METADATA_LENGTH));
    }
    return row.isMissing(column) ? null : row.text(column);
  }

  /** Says what became of the samples that had several rows. */
  public void noteMerging() {
    if (merged == 0) {
      return;
    }
    String cellsLeftOut =
        differing.entrySet().stream()
            .limit(20)
            .map(
                cell ->
                    "%s (line %d, column %d)"
                        .formatted(
                            cells.heading(cell.getKey()),
                            cell.getValue().line(),
                            cell.getKey() + 1))
            .collect(Collectors.joining(", "));
    cells
        .sheet()
        .note(
            "%d samples have several rows, which were read as one".formatted(merged)
                + (differing.isEmpty()
                    ? ""
                    : ", without what differs between them: " + cellsLeftOut));
  }
}
