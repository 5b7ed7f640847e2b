package org.taxamix.core.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Read counts of samples by taxa. Immutable and sparse: memory follows the non-zero cells.
 *
 * <pre>{@code
 * CountTable table = CountTable.builder().add("S1", Map.of("Bacteroides", 5120, "Prevotella", 37)).build();
 * }</pre>
 */
public final class CountTable {
  /** Above this many reads in a sample, double precision no longer resolves the bound. */
  public static final long MAX_READS = 100_000_000_000L;

  /** Each cell is its taxon and then its count, seven bits to a byte: a quarter of two arrays. */
  private record Row(String id, byte[] cells, long reads) {}

  private static final int MOST_CELL_BYTES = 11;

  private final List<String> taxa;
  private final List<Row> rows;

  private CountTable(List<String> taxa, List<Row> rows) {
    this.taxa = List.copyOf(taxa);
    this.rows = List.copyOf(rows);
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Taxon names in the order of first mention, including any that have no reads. */
  public List<String> taxa() {
    return taxa;
  }

  /** The number of samples. */
  public int size() {
    return rows.size();
  }

  public String sampleId(int sample) {
    return rows.get(sample).id();
  }

  public long reads(int sample) {
    return rows.get(sample).reads();
  }

  /** Visits the non-zero cells of a sample. */
  public void forEachCount(int sample, CellVisitor visitor) {
    byte[] cells = rows.get(sample).cells();
    for (int at = 0; at < cells.length; ) {
      int taxon = cells[at] & 0x7f;
      for (int shift = 7; cells[at++] < 0; shift += 7) {
        taxon |= (cells[at] & 0x7f) << shift;
      }
      long count = cells[at] & 0x7f;
      for (int shift = 7; cells[at++] < 0; shift += 7) {
        count |= (cells[at] & 0x7fL) << shift;
      }
      visitor.visit(taxon, count);
    }
  }

  /** A copy of a sample's non-zero counts, by taxon name. */
  public Map<String, Long> counts(int sample) {
    Map<String, Long> counts = new LinkedHashMap<>();
    forEachCount(sample, (taxon, count) -> counts.merge(taxa.get(taxon), count, Long::sum));
    return counts;
  }

  /** The given samples, in the given order, over the same taxa. */
  public CountTable select(int... samples) {
    return new CountTable(taxa, Arrays.stream(samples).mapToObj(rows::get).toList());
  }

  /** The samples whose index passes the test. */
  public CountTable filter(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /** Receives one non-zero cell; {@code taxon} indexes {@link CountTable#taxa()}. */
  @FunctionalInterface
  public interface CellVisitor {
    void visit(int taxon, long count);
  }

  /** Collects samples one at a time. Not thread-safe. */
  public static final class Builder {
    private final Map<String, Integer> taxa = new LinkedHashMap<>();
    private final Set<String> ids = new HashSet<>();
    private final List<Row> rows = new ArrayList<>();
    private byte[] cells = new byte[0];

    private Builder() {}

    /** The index of a taxon, which is added if it is new. */
    public int taxon(String name) {
      Integer known = taxa.get(name);
      if (known != null) {
        return known;
      }
      taxa.put(name, taxa.size());
      return taxa.size() - 1;
    }

    /**
     * Adds a sample from counts by taxon name.
     *
     * @throws InputException if the id repeats or a count is negative, fractional or too large
     */
    public Builder add(String sampleId, Map<String, ? extends Number> counts) {
      int[] indexes = new int[counts.size()];
      long[] values = new long[counts.size()];
      int cell = 0;
      for (Map.Entry<String, ? extends Number> entry : counts.entrySet()) {
        if (entry.getValue().doubleValue() != Math.rint(entry.getValue().doubleValue())) {
          throw new InputException(
              "Sample '%s' has %s reads of '%s'. Give whole read counts."
                  .formatted(sampleId, entry.getValue(), entry.getKey()));
        }
        indexes[cell] = taxon(entry.getKey());
        values[cell++] = entry.getValue().longValue();
      }
      return add(sampleId, indexes, values);
    }

    /**
     * Adds a sample from parallel arrays, which are copied. Zeros are dropped.
     *
     * @param indexes distinct values returned by {@link #taxon}
     * @throws InputException if the id repeats or a count is negative or too large
     */
    public Builder add(String sampleId, int[] indexes, long[] counts) {
      if (indexes.length != counts.length) {
        throw new IllegalArgumentException("Give one count for each taxon index");
      }
      if (cells.length < MOST_CELL_BYTES * counts.length) {
        cells = new byte[MOST_CELL_BYTES * counts.length];
      }
      int end = 0;
      long reads = 0;
      for (int cell = 0; cell < counts.length; cell++) {
        long count = counts[cell];
        if (count < 0) {
          throw new InputException(
              "Sample '%s' has a negative count. Give read counts.".formatted(sampleId));
        }
        if (count > MAX_READS - reads) {
          throw new InputException(
              "Sample '%s' has more than %d reads, the limit. Scale its counts down."
                  .formatted(sampleId, MAX_READS));
        }
        if (count > 0) {
          end = write(count, write(Objects.checkIndex(indexes[cell], taxa.size()), end));
          reads += count;
        }
      }
      if (!ids.add(sampleId)) {
        throw new InputException(
            "Sample '%s' appears twice. Give each sample its own id.".formatted(sampleId));
      }
      rows.add(new Row(sampleId, Arrays.copyOf(cells, end), reads));
      return this;
    }

    /** Returns where the number ends. */
    private int write(long number, int start) {
      int at = start;
      long rest = number;
      for (; rest > 0x7f; rest >>>= 7) {
        cells[at++] = (byte) (rest | 0x80);
      }
      cells[at] = (byte) rest;
      return at + 1;
    }

    public CountTable build() {
      return new CountTable(List.copyOf(taxa.keySet()), rows);
    }
  }
}
