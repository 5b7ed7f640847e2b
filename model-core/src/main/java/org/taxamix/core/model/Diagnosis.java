package org.taxamix.core.model;

import java.util.List;
import java.util.Map;

/**
 * What is wrong with one sample, and why.
 *
 * @param cluster empty for a sample without reads
 * @param source the largest of what does not belong in it: another type's id, {@code reagents} or
 *     {@code foreign}; else empty
 * @param sourceShare of its reads on target; zero without a source
 * @param reason a sentence for each flag, and for an ambiguous sample; else empty
 * @param shannon its diversity, in nats
 * @param blend the sample as shares of the types, by id. What they leave is like none of them
 */
public record Diagnosis(
    String sampleId,
    String cluster,
    Verdict verdict,
    List<Flag> flags,
    String source,
    double sourceShare,
    String reason,
    double shannon,
    Map<String, Double> blend) {}
