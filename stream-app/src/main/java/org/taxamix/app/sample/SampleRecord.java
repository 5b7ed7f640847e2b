package org.taxamix.app.sample;

import java.util.Map;

/** One sample as it is submitted: its id, its reads by taxon name, and what else is known. */
public record SampleRecord(String sampleId, Map<String, Long> counts, SampleInfo info) {}
