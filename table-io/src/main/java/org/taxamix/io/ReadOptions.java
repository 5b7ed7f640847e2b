package org.taxamix.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.format.Format;
import org.taxamix.io.internal.table.Rank;
import org.taxamix.io.sample.Names;

/**
 * How to read tables. What is null is worked out from the content, or not done.
 *
 * @param format the format, when it is not to be recognised from the content
 * @param samples {@code rows} or {@code columns}: where a wide table has its samples
 * @param taxonomy a file that gives each feature its lineage
 * @param rank the rank to collapse to
 * @param label the distance label to take from a mothur shared file
 * @param depth the reads a sample that proportions stand for
 * @param metadata a sample sheet with subject, run and date
 * @param aliases a table of old and new taxon names
 * @param knownTaxon true for a name that the model knows, which is evidence of orientation
 * @param maxBytes the limit on a file's size after decompression
 */
public record ReadOptions(
    @Nullable String format,
    @Nullable String samples,
    @Nullable Path taxonomy,
    @Nullable String rank,
    @Nullable String label,
    @Nullable Long depth,
    @Nullable Path metadata,
    @Nullable Path aliases,
    @Nullable Predicate<String> knownTaxon,
    long maxBytes) {
  public static final long DEFAULT_MAX_BYTES = 4L << 30;
  public static final ReadOptions DEFAULTS = builder().build();

  /** Throws an {@link InputException} for a value that is not allowed. */
  public ReadOptions {
    if (format != null) {
      format = Format.parse(format).toString();
    }
    if (samples != null) {
      samples = samples.toLowerCase(Locale.ROOT);
      if (!samples.equals("rows") && !samples.equals("columns")) {
        throw new InputException(
            "--samples %s is unknown. Choose rows or columns.".formatted(Names.quote(samples)));
      }
    }
    if (rank != null && Rank.named(rank) == null) {
      throw new InputException(
          "--rank %s is unknown. Choose from %s."
              .formatted(Names.quote(rank), Arrays.toString(Rank.values())));
    }
    if (depth != null && (depth < 1 || depth > CountTable.MAX_READS)) {
      throw new InputException(
          "--depth must be between 1 and %d reads.".formatted(CountTable.MAX_READS));
    }
    if (maxBytes < 1) {
      throw new InputException("The size limit must be at least one byte.");
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .format(format)
        .samples(samples)
        .taxonomy(taxonomy)
        .rank(rank)
        .label(label)
        .depth(depth)
        .metadata(metadata)
        .aliases(aliases)
        .knownTaxon(knownTaxon)
        .maxBytes(maxBytes);
  }

  public Format chosenFormat() {
    return format == null ? Format.AUTO : Format.parse(format);
  }

  public @Nullable Rank chosenRank() {
    return rank == null ? null : Rank.named(rank);
  }

  /** Collects options; {@link #build} checks them. */
  public static final class Builder {
    private @Nullable String format;
    private @Nullable String samples;
    private @Nullable Path taxonomy;
    private @Nullable String rank;
    private @Nullable String label;
    private @Nullable Long depth;
    private @Nullable Path metadata;
    private @Nullable Path aliases;
    private @Nullable Predicate<String> knownTaxon;
    private long maxBytes = DEFAULT_MAX_BYTES;

    private Builder() {}

    public Builder format(@Nullable String format) {
      this.format = format;
      return this;
    }

    public Builder samples(@Nullable String samples) {
      this.samples = samples;
      return this;
    }

    public Builder taxonomy(@Nullable Path taxonomy) {
      this.taxonomy = taxonomy;
      return this;
    }

    public Builder rank(@Nullable String rank) {
      this.rank = rank;
      return this;
    }

    public Builder label(@Nullable String label) {
      this.label = label;
      return this;
    }

    public Builder depth(@Nullable Long depth) {
      this.depth = depth;
      return this;
    }

    public Builder metadata(@Nullable Path metadata) {
      this.metadata = metadata;
      return this;
    }

    public Builder aliases(@Nullable Path aliases) {
      this.aliases = aliases;
      return this;
    }

    public Builder knownTaxon(@Nullable Predicate<String> knownTaxon) {
      this.knownTaxon = knownTaxon;
      return this;
    }

    public Builder maxBytes(long maxBytes) {
      this.maxBytes = maxBytes;
      return this;
    }

    public ReadOptions build() {
      return new ReadOptions(
          format, samples, taxonomy, rank, label, depth, metadata, aliases, knownTaxon, maxBytes);
    }
  }
}
