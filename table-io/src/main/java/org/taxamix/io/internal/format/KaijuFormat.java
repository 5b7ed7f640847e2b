package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.Spaces;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.FileNames;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.NcbiPath;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.ParsedTable.Trait;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** The output of kaiju2table: a line for each input file and taxon of one rank. */
final class KaijuFormat implements SheetFormat {
  private static final Set<String> NAME = Set.of("taxonname", "taxonpath");
  private static final String ABOVE = "cannot be assigned to";

  @Override
  public List<String> names() {
    return List.of("kaiju", "kaiju2table");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return sheet.has("file", "percent", "reads") && sheet.column(NAME) != Sheet.ABSENT;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    return new Reader(sheet).read();
  }

  private static String sampleId(String path) {
    return FileNames.sampleId(path, "kaiju");
  }

  private static final class Reader {
    private final Sheet sheet;
    private final int file;
    private final int name;
    private final int taxid;
    private final Set<String> files = new HashSet<>();
    private final Set<Integer> depths = new HashSet<>();
    private boolean fullPaths;

    /** The rank that the table was made for, which only its line of leftovers states. */
    private @Nullable Rank rank;

    Reader(Sheet sheet) {
      this.sheet = sheet;
      file = sheet.column("file");
      name = sheet.column(NAME);
      taxid = sheet.column(Headings.TAXON_NUMBER);
    }

    ParsedTable read() throws IOException {
      sheet.forEachWholeRow(this::survey);
      // Files of one name in different folders are different samples.
      boolean distinct =
          files.stream().map(KaijuFormat::sampleId).distinct().count() == files.size();
      return new LongFormat.Reader(sheet, file, name, sheet.column("reads"))
          .read(
              new ParsedTable("kaiju2table output", Trait.ESTIMATES, Trait.OWN_READS),
              path -> distinct ? sampleId(path) : path,
              this::feature);
    }

    private void survey(Row row) {
      files.add(row.text(file));
      String text = row.text(name);
      List<String> path = path(row);
      if (text.startsWith(ABOVE)) {
        rank = Rank.named(text.substring(text.lastIndexOf(' ') + 1));
      } else if (path.size() > 1 && !isViral(path)) {
        depths.add(path.size());
        // Option -l gives every path the same ranks; -p gives each its own nodes.
        fullPaths |= NcbiPath.isOne(path) || depths.size() > 1;
      }
    }

    private List<String> path(Row row) {
      return Stream.of(row.text(name).split(";")).map(Spaces::plain).toList();
    }

    /** Viruses are listed at whatever rank their reads reached. */
    private static boolean isViral(List<String> path) {
      return !path.isEmpty() && path.get(0).equals("Viruses");
    }

    private Feature feature(Row row) {
      String text = row.text(name);
      if (text.equals("unclassified")) {
        return Feature.UNCLASSIFIED;
      }
      if (text.startsWith(ABOVE) || text.startsWith("belong to a")) {
        return Feature.leftOut(Names.quote(text));
      }
      return Feature.of(text.replaceFirst("(?<=.);$", ""), lineage(path(row)))
          .withTaxid(row, taxid);
    }

    private @Nullable Lineage lineage(List<String> path) {
      return fullPaths ? NcbiPath.ranked(path, isViral(path) ? null : rank) : null;
    }
  }
}
