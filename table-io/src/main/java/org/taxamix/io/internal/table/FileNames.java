package org.taxamix.io.internal.table;

import java.util.regex.Pattern;

/** Takes a sample id from the name of a report that holds none. */
public final class FileNames {
  private static final Pattern TOOL_SUFFIXES =
      Pattern.compile(
          "(?i)(?<=.)(?:\\.(?:gz|bz2|xz|txt|tsv|csv|tab|tabular|out|xlsx)|[._-](?:k2?report2?|report|kraken2?|bracken|metaphlan\\d?|mpa|profile|rel-abundance)){1,8}$");

  private FileNames() {}

  /** {@code runs/S1.kraken2.report.txt.gz} is sample {@code S1}. */
  public static String sampleId(String path) {
    String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return TOOL_SUFFIXES.matcher(name).replaceFirst("");
  }

  /** The same, also without the name of the tool that wrote it. */
  public static String sampleId(String path, String tool) {
    return sampleId(sampleId(path).replaceFirst("(?i)(?<=.)[._-]" + tool + "$", ""));
  }
}
