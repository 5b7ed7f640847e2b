package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** The output of kaiju2table: a line for each input file and taxon of one rank. */
final class KaijuFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("kaiju", "kaiju2table");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("file", "percent", "reads", "taxonname");
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    int file = sheet.column("file");
    int name = sheet.column("taxonname");
    Set<String> files = new HashSet<>();
    sheet.forEachWholeRow(row -> files.add(row.text(file)));
    // Files of one name in different folders are different samples.
    boolean distinct = files.stream().map(KaijuFormat::sampleId).distinct().count() == files.size();
    return new LongFormat.Reader(sheet, file, name, sheet.column("reads"))
        .read(
            new ParsedTable("kaiju2table output", ParsedTable.Trait.ESTIMATES),
            path -> distinct ? sampleId(path) : path,
            row -> feature(row.text(name)));
  }

  private static String sampleId(String path) {
    return FileNames.sampleId(path, "kaiju");
  }

  private static Feature feature(String name) {
    if (name.equals("unclassified")) {
      return Feature.UNCLASSIFIED;
    }
    boolean isTaxon = !name.startsWith("cannot be assigned to") && !name.startsWith("belong to a");
    return isTaxon
        ? Feature.of(name.replaceFirst("(?<=.);$", ""), null)
        : Feature.leftOut(Names.quote(name));
  }
}
