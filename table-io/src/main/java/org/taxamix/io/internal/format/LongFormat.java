package org.taxamix.io.internal.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Headings;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.LineageColumns;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/** Reads a table with one line for each sample and taxon. */
final class LongFormat implements SheetFormat {
  @Override
  public List<String> names() {
    return List.of("long");
  }

  @Override
  public boolean recognises(Sheet sheet, FormatOptions options) {
    return reader(sheet, options) != null;
  }

  @Override
  public ParsedTable read(Sheet sheet, FormatOptions options) throws IOException {
    return requireNonNull(reader(sheet, options)).read();
  }

  private @Nullable Reader reader(Sheet sheet, FormatOptions options) {
    Reader headed = byHeadings(sheet);
    boolean inOrder = options.asksFor(this) && sheet.width() == 3 && !sheet.header().isNumber(2);
    return headed == null && inOrder ? new Reader(sheet, 0, 1, 2) : headed;
  }

  /** The reader for a sheet whose headings say that it is long, or else null. */
  private static @Nullable Reader byHeadings(Sheet sheet) {
    int sample = sheet.column(Headings.SAMPLE);
    int count = sheet.column(Headings.COUNT);
    if (sample == Sheet.ABSENT || count == Sheet.ABSENT) {
      return null;
    }
    int taxon = sheet.column(Headings.FEATURE);
    if (taxon == Sheet.ABSENT) {
      taxon = LineageColumns.of(sheet).finest();
    }
    for (int column = 0; taxon == Sheet.ABSENT && column < sheet.width(); column++) {
      boolean onlyOther =
          sheet.width() == 3 && column != sample && column != count && sheet.words(column) > 0;
      if (onlyOther || sheet.key(column).equals("name") || Headings.namesTaxa(sheet.key(column))) {
        taxon = column;
      }
    }
    return taxon == Sheet.ABSENT ? null : new Reader(sheet, sample, taxon, count);
  }

  /** Reads the lines, given the columns of the three. */
  record Reader(Sheet sheet, int sample, int taxon, int count) {
    ParsedTable read() throws IOException {
      LineageColumns lineages = LineageColumns.of(sheet);
      int taxid = sheet.column(Headings.TAXON_NUMBER);
      boolean namedByRanks = lineages.ranks().size() > 1 && lineages.include(taxon);
      return read(
          new ParsedTable(sheet.grid().kind() + " long table", ParsedTable.Trait.CHOSEN_TAXA),
          Function.identity(),
          row -> {
            Lineage lineage = taxon == lineages.whole() ? null : lineages.read(row);
            return Feature.of(
                    namedByRanks && lineage != null ? lineage.downTo(Rank.STRAIN) : row.text(taxon),
                    lineage)
                .withTaxid(row, taxid);
          });
    }

    ParsedTable read(
        ParsedTable parsed, Function<String, String> idOf, Function<Row, Feature> featureOf)
        throws IOException {
      sheet.forEachRow(
          row -> {
            sheet.requireHeadings(row);
            if (Headings.SUMMARY.contains(
                    Headings.key(row.text(sample).isEmpty() ? row.text(0) : row.text(sample)))
                || Headings.SUMMARY.contains(Headings.key(row.text(taxon)))) {
              sheet.note("left out rows of totals");
              return;
            }
            ParsedTable.Sample into =
                row.at(sample, () -> parsed.sample(idOf.apply(row.text(sample))));
            Feature feature = row.at(taxon, () -> featureOf.apply(row));
            int index = feature.leftOut() ? parsed.addFeature(feature) : parsed.feature(feature);
            into.add(index, sheet.count(row, count));
          });
      ParsedTable.Cell repeated = parsed.repeatedCell();
      if (repeated != null) {
        refuseSecond(repeated.sampleId(), repeated.feature(), idOf, featureOf);
      }
      return parsed;
    }

    /** Finds the line in a second pass, which costs less than remembering every line. */
    private void refuseSecond(
        String id, Feature feature, Function<String, String> idOf, Function<Row, Feature> featureOf)
        throws IOException {
      long[] first = {0};
      sheet.forEachRow(
          row -> {
            if (idOf.apply(row.text(sample)).equals(id)
                && ParsedTable.areSame(featureOf.apply(row), feature)) {
              if (first[0] > 0) {
                throw row.error(
                    taxon,
                    "The count of %s in sample %s is a duplicate of line %d. Add them up, or remove one."
                        .formatted(Names.quote(feature.name()), Names.quote(id), first[0]));
              }
              first[0] = row.line();
            }
          });
    }
  }
}
