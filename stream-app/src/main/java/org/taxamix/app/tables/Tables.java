package org.taxamix.app.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taxamix.app.sample.SampleInfo;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;

/** Reads TSV and CSV count tables with samples in rows. */
public final class Tables {
  private Tables() {}

  public static Reading read(List<Path> files, ReadOptions options) {
    CountTable.Builder table = CountTable.builder();
    files.forEach(file -> add(file.toString(), rows(file), table));
    return reading(table.build());
  }

  public static Reading read(String displayName, byte[] content, ReadOptions options) {
    CountTable.Builder table = CountTable.builder();
    add(displayName, rows(new String(content, UTF_8)), table);
    return reading(table.build());
  }

  static List<List<String>> rows(Path file) {
    try {
      return rows(Files.readString(file));
    } catch (IOException e) {
      throw new InputException(file + " cannot be read. Check the path.", e);
    }
  }

  private static List<List<String>> rows(String text) {
    return CsvReader.builder()
        .fieldSeparator(text.contains("\t") ? '\t' : ',')
        .ofCsvRecord(text)
        .stream()
        .map(CsvRecord::getFields)
        .toList();
  }

  private static void add(String name, List<List<String>> rows, CountTable.Builder table) {
    for (int line = 1; line < rows.size(); line++) {
      Map<String, Double> counts = new LinkedHashMap<>();
      for (int column = 1; column < rows.get(0).size(); column++) {
        try {
          counts.put(rows.get(0).get(column), Double.valueOf(rows.get(line).get(column)));
        } catch (NumberFormatException e) {
          throw new InputException(
              "%s, line %d, column %d: not a count.".formatted(name, line + 1, column + 1), e);
        }
      }
      table.add(rows.get(line).get(0), counts);
    }
  }

  private static Reading reading(CountTable table) {
    return new Reading(
        table,
        Collections.nCopies(table.size(), SampleInfo.NONE),
        List.of(table.size() + " samples, " + table.taxa().size() + " taxa"));
  }
}
