rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'taxamix_drift_status{cohort="gut",instance="a"}', values: "0 1 2"}
      - {series: 'taxamix_drift_status{cohort="gut",instance="b"}', values: "0 1 2"}
      - {series: 'taxamix_refit_failing{cohort="gut"}', values: "1+0x40"}
      - {series: 'taxamix_rejected_total{cause="invalid"}', values: "0 0 0 1"}
      - {series: taxamix_records_skipped_total, values: "0 0 0 0"}
    alert_rule_test:
      - {eval_time: 1m, alertname: TaxamixCohortDrift}
      - eval_time: 2m
        alertname: TaxamixCohortDrift
        exp_alerts:
          - exp_labels: {severity: info, cohort: gut}
            exp_annotations: {summary: "Cohort gut has drifted."}
      - {eval_time: 20m, alertname: TaxamixRefitFailing}
      - eval_time: 35m
        alertname: TaxamixRefitFailing
        exp_alerts:
          - exp_labels: {severity: warning, cohort: gut}
            exp_annotations: {summary: "Refits of gut are failing."}
      - {eval_time: 2m, alertname: TaxamixRejections}
      - eval_time: 3m
        alertname: TaxamixRejections
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Records were rejected or could not be read."}
