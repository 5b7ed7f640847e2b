package org.taxamix.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.format.Formats;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.sheet.Fact;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/** How to read tables. What is not set is worked out from the content, or not done. Immutable. */
public final class ReadOptions {
  public static final ReadOptions DEFAULTS = builder().build();

  final @Nullable String format;
  final @Nullable String samples;
  final @Nullable Path taxonomy;
  final @Nullable Rank rank;
  final @Nullable String label;
  final @Nullable Long depth;
  final @Nullable String depthColumn;
  final @Nullable Path metadata;
  final Map<Fact, String> columns;
  final @Nullable Path aliases;
  final @Nullable Predicate<String> knownTaxon;
  final long maxBytes;

  private ReadOptions(Builder values) {
    format = values.format;
    samples = values.samples;
    taxonomy = values.taxonomy;
    rank = values.rank;
    label = values.label;
    depth = values.depth;
    depthColumn = values.depthColumn;
    metadata = values.metadata;
    columns = values.columns;
    aliases = values.aliases;
    knownTaxon = values.knownTaxon;
    maxBytes = values.maxBytes;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** The taxonomy, sample sheet and aliases that are set: files that are no count tables. */
  public List<Path> companionFiles() {
    return Stream.of(taxonomy, metadata, aliases).filter(Objects::nonNull).toList();
  }

  public Builder toBuilder() {
    Builder copy = new Builder();
    copy.format = format;
    copy.samples = samples;
    copy.taxonomy = taxonomy;
    copy.rank = rank;
    copy.label = label;
    copy.depth = depth;
    copy.depthColumn = depthColumn;
    copy.metadata = metadata;
    copy.columns = columns;
    copy.aliases = aliases;
    copy.knownTaxon = knownTaxon;
    return copy.maxBytes(maxBytes);
  }

  /**
   * Sets options one by one; null unsets. A value that is not allowed throws {@link
   * InputException}.
   */
  public static final class Builder {
    private @Nullable String format;
    private @Nullable String samples;
    private @Nullable Path taxonomy;
    private @Nullable Rank rank;
    private @Nullable String label;
    private @Nullable Long depth;
    private @Nullable String depthColumn;
    private @Nullable Path metadata;
    private Map<Fact, String> columns = Map.of();
    private @Nullable Path aliases;
    private @Nullable Predicate<String> knownTaxon;
    private long maxBytes = Source.DEFAULT_MAX_BYTES;

    private Builder() {}

    /** The format, when it is not to be recognised from the content. */
    public Builder format(@Nullable String value) {
      format = value == null ? null : Formats.usualName(value);
      return this;
    }

    /** {@code rows} or {@code columns}: where a wide table has its samples. */
    public Builder samples(@Nullable String value) {
      samples = value == null ? null : side(value);
      return this;
    }

    /** A file that gives each feature its lineage. */
    public Builder taxonomy(@Nullable Path value) {
      taxonomy = value;
      return this;
    }

    /** The rank to collapse to, such as {@code genus}. */
    public Builder rank(@Nullable String value) {
      rank = value == null ? null : namedRank(value);
      return this;
    }

    /** The distance label to take from a mothur shared file. */
    public Builder label(@Nullable String value) {
      label = value;
      return this;
    }

    /** The reads a sample that proportions stand for. */
    public Builder depth(@Nullable Long value) {
      depth = value == null ? null : checkedDepth(value);
      return this;
    }

    /** The column of the sample sheet that gives each sample its own {@link #depth}. */
    public Builder depthColumn(@Nullable String value) {
      depthColumn = value;
      return this;
    }

    /** A sample sheet with subject, run and date. */
    public Builder metadata(@Nullable Path value) {
      metadata = value;
      return this;
    }

    /**
     * The sample sheet's columns, each as {@code ROLE=HEADING} for id, subject, run, time or role.
     * An empty heading means that no column has it. Roles that are not named are recognised.
     */
    public Builder columns(@Nullable List<String> value) {
      columns = value == null ? Map.of() : Fact.headings(value);
      return this;
    }

    /** A table of old and new taxon names. */
    public Builder aliases(@Nullable Path value) {
      aliases = value;
      return this;
    }

    /** True for a name that the model knows, which is evidence of orientation. */
    public Builder knownTaxon(@Nullable Predicate<String> value) {
      knownTaxon = value;
      return this;
    }

    /** The limit on a file's size after decompression; by default 4 GiB. */
    public Builder maxBytes(long value) {
      if (value < 1) {
        throw new InputException("The size limit must be at least one byte.");
      }
      maxBytes = value;
      return this;
    }

    public ReadOptions build() {
      if (depthColumn != null && metadata == null) {
        throw new InputException(
            "--depth %s is not a number, so it names a column. Give its sample sheet with --metadata."
                .formatted(Names.quote(depthColumn)));
      }
      return new ReadOptions(this);
    }

    private static String side(String value) {
      String side = value.toLowerCase(Locale.ROOT);
      if (!side.equals("rows") && !side.equals("columns")) {
        throw new InputException(
            "--samples %s is unknown. Choose rows or columns.".formatted(Names.quote(side)));
      }
      return side;
    }

    private static Rank namedRank(String value) {
      Rank named = Rank.named(value);
      if (named == null) {
        throw new InputException(
            "--rank %s is unknown. Choose from %s."
                .formatted(Names.quote(value), Arrays.toString(Rank.values())));
      }
      return named;
    }

    private static long checkedDepth(long value) {
      if (value < 1 || value > CountTable.MAX_READS) {
        throw new InputException(
            "--depth must be between 1 and %d reads.".formatted(CountTable.MAX_READS));
      }
      return value;
    }
  }
}
