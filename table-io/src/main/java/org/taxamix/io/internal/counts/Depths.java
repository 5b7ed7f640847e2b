package org.taxamix.io.internal.counts;

import java.util.function.ToLongFunction;

/**
 * The reads that each sample's proportions stand for.
 *
 * @param description completes "scaled to"
 */
public record Depths(String description, ToLongFunction<String> bySampleId) {
  public static Depths of(long reads) {
    return new Depths(reads + " reads a sample", id -> reads);
  }
}
