apiVersion: 1
providers:
  - {name: taxamix, type: file, options: {path: /etc/grafana/dashboards}}
