# Each alert's remedy is in docs/operations.md.
groups:
  - name: taxamix
    rules:
      - alert: TaxamixDown
        expr: up{job="taxamix"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: TaxamixNotReady
        expr: taxamix_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} has not been ready for ten minutes."}
      - alert: TaxamixBacklog
        expr: max(taxamix_backlog) > 10000
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Scoring is falling behind."}
      - alert: TaxamixStreamFailures
        expr: increase(taxamix_stream_failures_total[10m]) > 2
        labels: {severity: critical}
        annotations: {summary: "Stream threads keep failing on {{ $labels.instance }}."}
      - alert: TaxamixRefitFailing
        expr: max by (cohort) (taxamix_refit_failing) == 1
        for: 30m
        labels: {severity: warning}
        annotations: {summary: "Refits of {{ $labels.cohort }} are failing."}
      - alert: TaxamixSamplesWaiting
        expr: sum(taxamix_samples_waiting) > 1000
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Many samples wait for a first model."}
      - alert: TaxamixRejections
        expr: sum(increase(taxamix_rejected_total[15m])) + sum(increase(taxamix_records_skipped_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Records were rejected or could not be read."}
      - alert: TaxamixSamplesExpired
        # Not an increase: a loss is usually counted at start, before the first scrape.
        expr: max(taxamix_samples_expired_total) > 0
        labels: {severity: critical}
        annotations: {summary: "Retention removed samples before they were read."}
      - alert: TaxamixDiskShort
        expr: taxamix_disk_short == 1
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} refuses uploads for lack of disk space."}
      - alert: TaxamixCohortDrift
        expr: max by (cohort) (taxamix_drift_status) == 2
        labels: {severity: info}
        annotations: {summary: "Cohort {{ $labels.cohort }} has drifted."}
