package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** Reads a mothur shared file, which may stack one table for each distance label. */
final class MothurSharedFormat implements SheetFormat {
  private static final int LABEL = 0;
  private static final int GROUP = 1;
  private static final int WIDTH = 2;
  private static final int FIRST_OTU = 3;

  @Override
  public List<String> names() {
    return List.of("mothur", "mothur-shared", "shared");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.key(LABEL).equals("label")
        && sheet.key(GROUP).equals("group")
        && sheet.key(WIDTH).startsWith("num");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    String wanted = options.label();
    Set<String> labels = new LinkedHashSet<>();
    ParsedTable parsed = new ParsedTable("mothur shared file, samples in rows");
    Row[] header = {sheet.header()};
    sheet.forEachRow(
        row -> {
          // Some versions repeat the header for each label.
          if (row.text(LABEL).equals("label")) {
            header[0] = row;
            return;
          }
          labels.add(row.text(LABEL));
          if (wanted == null ? labels.size() == 1 : wanted.equals(row.text(LABEL))) {
            addSample(sheet, header[0], row, parsed);
          }
        });
    if (wanted == null ? labels.size() > 1 : !labels.contains(wanted)) {
      throw new InputException(
          "The file has tables for the labels %s. Choose one of them with --label."
              .formatted(labels.stream().limit(30).map(Names::quote).toList()));
    }
    if (labels.size() > 1) {
      sheet.note("read the label %s and left out %d more".formatted(wanted, labels.size() - 1));
    }
    return parsed;
  }

  private static void addSample(Sheet sheet, Row header, Row row, ParsedTable parsed)
      throws IOException {
    int otus = row.width() - FIRST_OTU;
    if (sheet.count(row, WIDTH) != otus || row.width() > header.width()) {
      throw row.error(
          WIDTH,
          "The row declares %s OTUs and holds %d, under a header of %d. Check that the file was not cut off or edited."
              .formatted(row.text(WIDTH), otus, header.width() - FIRST_OTU));
    }
    for (int otu = parsed.features().size(); otu < otus; otu++) {
      int column = FIRST_OTU + otu;
      header.at(column, () -> parsed.addFeature(Feature.of(header.text(column), null)));
    }
    ParsedTable.Sample sample = row.at(GROUP, () -> parsed.addSample(row.text(GROUP)));
    for (int otu = 0; otu < otus; otu++) {
      sample.add(otu, sheet.count(row, FIRST_OTU + otu));
    }
  }
}
