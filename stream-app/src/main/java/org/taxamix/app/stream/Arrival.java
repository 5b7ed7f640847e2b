package org.taxamix.app.stream;

import org.taxamix.avro.Sample;

/**
 * A checked sample on the partition of its key.
 *
 * @param encoded the sample in single-object encoding
 * @param order when it was submitted, in microseconds
 */
record Arrival(Sample sample, byte[] encoded, long order) {}
