package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import org.taxamix.io.internal.table.ParsedTable;

/**
 * One kind of file: its names, how to recognise it and how to read it. {@link Formats} lists all.
 */
interface TableFormat {
  /**
   * The values of {@code --format} that mean it, the usual one first. A format with none is tried
   * whatever was asked for, because it would pass for another.
   */
  List<String> names();

  /** Whether to try it when the format of this usual name was asked for. */
  default boolean answersTo(String name) {
    return names().isEmpty() || names().get(0).equals(name);
  }

  /** It is asked only if no format before it in the list said yes. */
  boolean recognises(TableInput input) throws IOException;

  /** The features and values as the file has them. */
  ParsedTable read(TableInput input) throws IOException;
}
