package org.taxamix.io.internal.grid;

import java.util.List;
import java.util.regex.Pattern;
import org.taxamix.core.data.InputException;

/** Knows, by their start, the files that people take for tables, and says what to give instead. */
final class OtherFiles {
  private static final String SEQUENCES =
      "This holds sequences, not counts. Run a profiler or a denoiser such as DADA2, and give its table.";

  private record Kind(Pattern start, String message) {
    Kind(String start, String message) {
      this(Pattern.compile(start), message);
    }
  }

  private static final List<Kind> ALL =
      List.of(
          new Kind(
              "\320\317\21\340",
              "This is an old .xls or a password-protected workbook. Save it as plain .xlsx or CSV."),
          new Kind("X\n\0|RDX", "This is an R data file. Export the table with write.csv()."),
          new Kind("\\(\265/", "This is compressed with zstd. Decompress it first."),
          new Kind(
              "(?s).{257}ustar", "This is a tar archive. Unpack it, and name the files in it."),
          new Kind(
              "%PDF|\211PNG|\377\330\377",
              "This is a document or a picture, not a table. Give TSV, CSV or xlsx."),
          new Kind(
              "(?i)\\s*<(?:!doctype|html|\\?xml)",
              "This is a web page or XML, not a table. If it was downloaded, fetch the raw file."),
          new Kind(
              "\\(+[^\t\n,]*:[-\\d.eE]+[,)]",
              "This is a tree, not a table. Give the table of counts."),
          new Kind(">[^\n]*\n[ACGTUNacgtun.-]{10}", SEQUENCES),
          new Kind("@[^\n]*\n[ACGTUNacgtun]{4,}\r?(?:\n\\+|$)|@(?:HD|SQ)\t|BAM\1", SEQUENCES));

  private OtherFiles() {}

  /** Takes the first bytes, one character each. */
  static void refuse(String start) {
    for (Kind kind : ALL) {
      if (kind.start().matcher(start).lookingAt()) {
        throw new InputException(kind.message());
      }
    }
  }
}
