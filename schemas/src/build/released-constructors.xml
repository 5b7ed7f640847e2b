<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds to each generated class that has gained fields the constructor that earlier releases had. -->
<project default="add">
  <macrodef name="constructor">
    <attribute name="of"/>
    <text name="code"/>
    <sequential>
      <!-- The pattern also takes in an earlier build's addition, so a second run changes nothing. -->
      <replaceregexp file="${generated}/@{of}.java" flags="s"
                     match="(public @{of}\(\) \{\})(?:\n\n  /\*\* As released.*?\})?"
                     replace="\1&#10;&#10;  /** As released; the later fields take their defaults. */@{code}"/>
    </sequential>
  </macrodef>

  <target name="add">
    <constructor of="Assignment"><![CDATA[
  public Assignment(String sampleId, String cohort, String cluster, String clusterName, Double probability,
      String status, Double typicality, Double logBound, Long reads, Double matchedShare, Integer modelVersion,
      java.util.Map<String, Double> probabilities, java.util.List<Float> panelShares, String countsDigest,
      java.time.Instant submittedAt, java.time.Instant assignedAt, String previousCluster, String previousSampleId,
      java.time.Instant collectedAt, String subjectId, String runId, java.util.Map<String, String> metadata) {
    this(sampleId, cohort, cluster, clusterName, probability, status, typicality, logBound, reads, matchedShare,
        modelVersion, probabilities, panelShares, countsDigest, submittedAt, assignedAt, previousCluster,
        previousSampleId, collectedAt, subjectId, runId, metadata, null, null, null, null);
  }]]></constructor>
    <constructor of="DriftReport"><![CDATA[
  public DriftReport(String cohort, Long number, String status, String firstSampleId, String lastSampleId,
      Integer samples, Integer testedSamples, Integer baselineVersion, Double atypicalShare,
      java.util.List<DriftTest> tests, java.util.List<ClusterShift> clusters, java.util.List<TaxonShift> taxa,
      java.util.List<RunSummary> runs, java.time.Instant createdAt, java.time.Instant lastSubmittedAt) {
    this(cohort, number, status, firstSampleId, lastSampleId, samples, testedSamples, baselineVersion,
        atypicalShare, tests, clusters, taxa, runs, createdAt, lastSubmittedAt, false, java.util.List.of());
  }]]></constructor>
  </target>
</project>
