package org.taxamix.app.service.kafka.records;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.taxamix.core.data.CountTable;

/**
 * A sample's counts in two arrays, checked and summed up once. Immutable. It is made to be walked;
 * a lookup by name walks it too.
 */
final class Counts extends AbstractMap<String, Long> {
  private final Taxon[] taxa;
  private final long[] counts;
  private final long reads;
  private final long digest;

  private Counts(Taxon[] taxa, long[] counts, long reads, long digest) {
    this.taxa = taxa;
    this.counts = counts;
    this.reads = reads;
    this.digest = digest;
  }

  /** Keeps the arrays. Empty if a name or count is not valid, or a name may repeat. */
  static Optional<Counts> of(Taxon[] taxa, long[] counts) {
    long reads = 0;
    long digest = 0;
    long[] seen = new long[Integer.highestOneBit(4 * taxa.length + 1)];
    for (int cell = 0; cell < taxa.length; cell++) {
      if (!taxa[cell].isValid()
          || counts[cell] < 0
          || counts[cell] > CountTable.MAX_READS - reads
          || !isFirst(taxa[cell].hash() | 1, seen)) {
        return Optional.empty();
      }
      reads += counts[cell];
      digest += Taxon.digest(taxa[cell].hash(), counts[cell]);
    }
    return Optional.of(new Counts(taxa, counts, reads, digest));
  }

  /** A producer can choose names that collide, so a long search counts as a repeat. */
  private static boolean isFirst(long hash, long[] seen) {
    for (int probe = 0; probe < Long.SIZE; probe++) {
      int slot = ((int) (hash >>> Integer.SIZE) + probe) & (seen.length - 1);
      if (seen[slot] == 0 || seen[slot] == hash) {
        boolean first = seen[slot] == 0;
        seen[slot] = hash;
        return first;
      }
    }
    return false;
  }

  long reads() {
    return reads;
  }

  long digest() {
    return digest;
  }

  @Override
  public int size() {
    return taxa.length;
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super Long> visitor) {
    for (int cell = 0; cell < taxa.length; cell++) {
      visitor.accept(taxa[cell].name(), counts[cell]);
    }
  }

  @Override
  public Set<Entry<String, Long>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return taxa.length;
      }

      @Override
      public Iterator<Entry<String, Long>> iterator() {
        return new Cells();
      }
    };
  }

  private final class Cells implements Iterator<Entry<String, Long>> {
    private int cell;

    @Override
    public boolean hasNext() {
      return cell < taxa.length;
    }

    @Override
    public Entry<String, Long> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return Map.entry(taxa[cell].name(), counts[cell++]);
    }
  }
}
