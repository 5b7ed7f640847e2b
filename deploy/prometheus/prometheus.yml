global:
  scrape_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: taxamix
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ["taxamix-1:8080", "taxamix-2:8080"]
