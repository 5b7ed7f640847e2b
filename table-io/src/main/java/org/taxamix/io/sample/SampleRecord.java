package org.taxamix.io.sample;

import java.util.Map;
import org.taxamix.core.data.SampleFacts;

/** One sample as it is submitted: its id, its reads by taxon name, and what else is known. */
public record SampleRecord(String sampleId, Map<String, Long> counts, SampleFacts facts) {}
