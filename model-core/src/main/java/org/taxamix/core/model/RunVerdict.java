package org.taxamix.core.model;

import java.util.List;

/**
 * Whether one sequencing run can be released.
 *
 * @param runId empty for the samples that name no run
 * @param reasons why it does not pass, the worst first
 * @param notes what else was found, and what could not be checked
 * @param samples all of them, with the controls, in their order
 */
public record RunVerdict(
    String runId,
    Verdict verdict,
    List<String> reasons,
    List<String> notes,
    List<Diagnosis> samples) {}
