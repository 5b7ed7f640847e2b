# For the Prometheus Operator. Apply it in the service's namespace, with the labels that your Prometheus selects.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: taxamix
spec:
  # The alerts look for job="taxamix", which is this label's value.
  jobLabel: app
  selector: {matchLabels: {app: taxamix}}
  podMetricsEndpoints:
    - port: http
      authorization: {credentials: {name: taxamix, key: read-token}}
      relabelings: [{sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance}]
