package org.taxamix.io.internal.format;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.sample.Names;

/** The list of formats. Compression, encoding and separator are detected apart from them. */
public final class Formats {
  /** In the order that they are tried: the most particular first, and the wide table last. */
  private static final List<TableFormat> ALL =
      List.of(
          new BiomFormat(),
          new QzaFormat(),
          new JsonFormat(),
          new CamiFormat(),
          new CombinedKrakenFormat(),
          new KrakenFormat(),
          new KronaFormat(),
          new MetaphlanFormat(),
          new MotusFormat(),
          new MothurCountFormat(),
          new MothurSummaryFormat(),
          new KrakenUniqFormat(),
          new KrakenReadsFormat(),
          new MothurSharedFormat(),
          new KaijuFormat(),
          new CentrifugeFormat(),
          new CzidFormat(),
          new OneCodexFormat(),
          new GmrepoFormat(),
          new SinglemFormat(),
          new MgnifyFormat(),
          new BrackenFormat(),
          new TaxpastaFormat(),
          new EmuFormat(),
          new Epi2meFormat(),
          new BarplotFormat(),
          new LongFormat(),
          new WideFormat());

  /** These name a kind of file, and leave its layout to be recognised. */
  private static final List<String> ANY_LAYOUT =
      List.of(
          "auto",
          "tsv",
          "csv",
          "xlsx",
          "r-write.csv",
          "r-write.table",
          "dada2",
          "ampliseq",
          "biom-tsv");

  private Formats() {}

  /**
   * The usual name for a value of {@code --format}; null if it leaves the layout open.
   *
   * @throws InputException if no format has this name
   */
  public static @Nullable String usualName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (ANY_LAYOUT.contains(lower)) {
      return null;
    }
    for (TableFormat format : ALL) {
      if (format.names().contains(lower)) {
        return format.names().get(0);
      }
    }
    throw new InputException(
        "--format %s is unknown. Choose from %s.".formatted(Names.quote(name), choices()));
  }

  /** The usual name of each format that has one. */
  private static List<String> choices() {
    return Stream.concat(
            ANY_LAYOUT.stream().limit(2),
            ALL.stream().flatMap(format -> format.names().stream().limit(1)).sorted())
        .toList();
  }

  public static ParsedTable read(Source source, FormatOptions options) throws IOException {
    TableInput input = new TableInput(source, options);
    return recognised(input).read(input);
  }

  static TableFormat recognised(TableInput input) throws IOException {
    String asked = input.options().format();
    for (TableFormat format : ALL) {
      if ((asked == null || format.answersTo(asked)) && format.recognises(input)) {
        return format;
      }
    }
    throw new InputException(
        "The content does not have the layout of --format %s. Leave the option out to have the format recognised."
            .formatted(asked));
  }
}
