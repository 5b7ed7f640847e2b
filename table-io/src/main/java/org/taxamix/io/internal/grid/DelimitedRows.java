package org.taxamix.io.internal.grid;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import org.taxamix.core.data.InputException;

/** Rows of CSV and its relatives. */
record DelimitedRows(Source source, char separator) implements Grid.Rows {
  private static final int MAX_CELL_LENGTH = 1 << 20;

  @Override
  public void scan(Grid.Visitor visitor) throws IOException {
    Collector collector = new Collector(separator == ' ');
    boolean spaced = hasSpacesAroundQuotes();
    try (CsvReader<Row> rows =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(spaced)
            // RDP's names, as mothur writes them: "Bacteroidetes"_unclassified.
            .allowExtraCharsAfterClosingQuote(separator == '\t' && !spaced)
            .allowUnclosedQuote(false)
            .maxBufferSize(MAX_CELL_LENGTH)
            .build(collector, source.text())) {
      for (Row row : rows) {
        if (!visitor.visit(row)) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    } catch (CsvParseException e) {
      if (e.getCause() instanceof InputException refusal) {
        throw refusal;
      }
      throw collector.row.error(
          "A quote is misplaced or never closed, or a cell is longer than %d characters, the limit. Check the quotes."
              .formatted(MAX_CELL_LENGTH));
    }
  }

  /** The library allows {@code "a", "b"} only in its slower parser, which few files need. */
  private boolean hasSpacesAroundQuotes() throws IOException {
    CharBuffer buffer = CharBuffer.allocate(1 << 16);
    try (Reader text = source.text()) {
      text.read(buffer);
    }
    String start = buffer.flip().toString();
    return separator != ' ' && (start.contains(" \"") || start.contains("\" "));
  }

  /** Builds rows straight from the parser's buffer. */
  private static final class Collector extends CsvCallbackHandler<Row> {
    private final boolean aligned;
    private Row row = new Row(1, 0);

    /** With {@code aligned}, a run of separators counts as one. */
    Collector(boolean aligned) {
      this.aligned = aligned;
    }

    @Override
    protected void beginRecord(long line) {
      row = new Row(line, row.size());
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
      if (length > 0 || quoted || !aligned) {
        row.add(buffer, offset, length);
      }
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
      throw new IllegalStateException("Comments are read as data: a header may start with #");
    }

    @Override
    protected void setEmpty() {
      row.add("");
    }

    @Override
    protected RecordType getRecordType() {
      return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return row.size();
    }

    @Override
    protected Row buildRecord() {
      return row;
    }
  }
}
