# For a Prometheus in the cluster, which may list and watch pods. Mount the read-token of the
# taxamix secret at the path below, and name the namespace if it is not default.
global:
  scrape_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: taxamix
    authorization:
      credentials_file: /run/secrets/taxamix/read-token
    kubernetes_sd_configs:
      - role: pod
        # Any pod that is found gets the token, so it looks no further than ours.
        namespaces: {names: [default]}
        selectors: [{role: pod, label: app=taxamix}]
    relabel_configs:
      - {source_labels: [__meta_kubernetes_pod_annotation_prometheus_io_scrape], regex: "true", action: keep}
      # A pod keeps its name through a restart, and not its address.
      - {source_labels: [__meta_kubernetes_pod_name], target_label: instance}
