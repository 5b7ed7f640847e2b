package org.taxamix.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Grid;
import org.taxamix.io.internal.grid.Row;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.Sheet;
import org.taxamix.io.sample.Names;

/**
 * Reads a table of centroids as a model: one row a type, one column a taxon, in proportions or
 * percentages. Columns headed {@code parent} and {@code name} are optional. Each failure is an
 * {@link InputException} that names the file, the place and the remedy.
 */
public final class CentroidTable {
  private static final int MAX_TYPES = 200;
  private static final int MAX_CELLS = 500_000;
  private static final long MAX_BYTES = 64L << 20;

  /** Rounding and a trimmed tail take a row's sum this far from the whole. */
  private static final double LEAST_SUM = 0.9;

  private static final double MOST_SUM = 1.05;

  /** VALENCIA's file has no column for the CST, which its program takes from the sub-CST. */
  private static final Pattern SUB_CST = Pattern.compile("(I|III)-[AB]|(IV-C)\\d|(II|IV-[AB]|V)");

  private record Type(Row row, String id, double[] values) {
    double sum() {
      return Arrays.stream(values).sum();
    }
  }

  private final Sheet sheet;
  private final int parent;
  private final int name;
  private final Map<String, Integer> taxa = new LinkedHashMap<>();
  private final Map<String, Type> types = new LinkedHashMap<>();

  private CentroidTable(Source source) throws IOException {
    sheet = new Sheet(Grid.of(source));
    parent = afterIds("parent", "cst");
    name = afterIds("name");
    for (int column = 1; column < sheet.width(); column++) {
      if (column != parent && column != name) {
        addTaxon(column);
      }
    }
    if (taxa.size() < 2) {
      throw new InputException(
          "This is neither a model.json nor a table of centroids, which has a row for each type and a column for each taxon.");
    }
    sheet.forEachRow(this::addType);
  }

  /** Reads the content of a file, for which {@code displayName} stands in errors. */
  public static Model read(String displayName, byte[] content) {
    return Source.read(
        displayName, content, MAX_BYTES, source -> new CentroidTable(source).model());
  }

  private int afterIds(String... keys) {
    return IntStream.range(1, sheet.width())
        .filter(column -> List.of(keys).contains(sheet.key(column)))
        .findFirst()
        .orElse(Sheet.ABSENT);
  }

  private void addTaxon(int column) {
    int cell = sheet.headerCell(column);
    String taxon = sheet.header().at(cell, () -> Names.taxon(sheet.name(column)));
    if (taxa.put(taxon, column) != null) {
      throw sheet
          .header()
          .error(cell, "The taxon %s has two columns. Add them up.".formatted(Names.quote(taxon)));
    }
  }

  private void addType(Row row) throws IOException {
    sheet.requireHeadings(row);
    if (types.size() == MAX_TYPES || (types.size() + 1L) * taxa.size() > MAX_CELLS) {
      throw row.error(
          "A table of centroids may have %d rows and %d cells. Give one row a type and one column a taxon; a count table is no model."
              .formatted(MAX_TYPES, MAX_CELLS));
    }
    double[] values = new double[taxa.size()];
    int at = 0;
    for (int column : taxa.values()) {
      if (!row.isEmpty(column) && (!row.isNumber(column) || row.text(column).startsWith("-"))) {
        throw row.error(
            column,
            "%s is not a proportion. A table of centroids has a number from 0 to 1 there."
                .formatted(Names.quote(row.text(column))));
      }
      values[at++] = sheet.count(row, column);
    }
    String id = row.at(0, () -> Names.id("type's id", row.text(0)));
    if (types.put(id, new Type(row, id, values)) != null) {
      throw row.error(0, "The type %s has two rows. Keep one.".formatted(Names.quote(id)));
    }
  }

  private Model model() {
    if (types.size() < 2) {
      throw new InputException(
          "A table of centroids needs two types or more, one a row. Check that it was not cut off.");
    }
    long percentages = types.values().stream().filter(type -> isWhole(type.sum() / 100)).count();
    double whole = 2 * percentages > types.size() ? 100 : 1;
    boolean valencia =
        parent == Sheet.ABSENT && types.keySet().stream().allMatch(SUB_CST.asMatchPredicate());
    List<Map<String, Object>> clusters = new ArrayList<>();
    for (Type type : types.values()) {
      requireWhole(type, whole);
      Map<String, Object> cluster = new LinkedHashMap<>();
      cluster.put("id", type.id());
      cluster.put(
          "centroid",
          Arrays.stream(type.values()).map(value -> Math.min(1, value / whole)).boxed().toList());
      text(type, name).ifPresent(text -> cluster.put("name", text));
      (valencia
              ? Optional.of(SUB_CST.matcher(type.id()).replaceFirst("$1$2$3"))
              : text(type, parent))
          .ifPresent(text -> cluster.put("parent", text));
      clusters.add(cluster);
    }
    return Model.fromDocument(
        Map.of(
            "formatVersion",
            2,
            "centroidTaxa",
            List.copyOf(taxa.keySet()),
            "clusters",
            clusters,
            "warnings",
            sheet.grid().source().notes().stream()
                .map(note -> "In the table of centroids, " + note + ".")
                .toList()));
  }

  private static Optional<String> text(Type type, int column) {
    Row row = type.row();
    return column == Sheet.ABSENT || row.isMissing(column)
        ? Optional.empty()
        : Optional.of(row.at(column, () -> Names.id("name", row.text(column))));
  }

  private static boolean isWhole(double sum) {
    return sum >= LEAST_SUM && sum <= MOST_SUM;
  }

  private void requireWhole(Type type, double whole) {
    if (isWhole(type.sum() / whole)) {
      return;
    }
    boolean transposed =
        IntStream.range(0, taxa.size())
            .mapToDouble(at -> types.values().stream().mapToDouble(one -> one.values()[at]).sum())
            .allMatch(sum -> isWhole(sum) || isWhole(sum / 100));
    String remedy =
        transposed
            ? "The columns do, so transpose the table: one row a type, one column a taxon."
            : type.sum() < whole
                ? "Check the row, or add a column Other with the rest."
                : "Give each type's proportions; a count table is no model.";
    throw type.row()
        .error(
            String.format(
                Locale.ROOT,
                "The centroid %s sums to %.3f, and should sum to %.0f. %s",
                Names.quote(type.id()),
                type.sum(),
                whole,
                remedy));
  }
}
