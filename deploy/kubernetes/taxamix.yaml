# Needs a Kafka cluster, the image from deploy/Dockerfile, a token, and another for Prometheus:
#   kubectl create secret generic taxamix --from-literal=token=choose-one --from-literal=read-token=choose-another
apiVersion: v1
kind: Service
metadata:
  name: taxamix
spec:
  selector: {app: taxamix}
  ports: [{name: http, port: 8080}]
---
apiVersion: v1
kind: Service
metadata:
  name: taxamix-pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: taxamix}
  ports: [{name: http, port: 8080}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: taxamix
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: taxamix}}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: taxamix
spec:
  serviceName: taxamix-pods
  replicas: 2
  podManagementPolicy: Parallel
  selector: {matchLabels: {app: taxamix}}
  template:
    metadata:
      labels: {app: taxamix}
      # A scrape needs a token. See deploy/prometheus/kubernetes.yml, or pod-monitor.yaml beside it.
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080", prometheus.io/path: /metrics}
    spec:
      # A standby is of use on another node. Where there is none, the pods still start.
      topologySpreadConstraints:
        - {topologyKey: kubernetes.io/hostname, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway, labelSelector: {matchLabels: {app: taxamix}}}
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 50
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: taxamix
          image: taxamix:0.3.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: TAXAMIX_KAFKA_BOOTSTRAP_SERVERS, value: "kafka:9092"}
            # The pod's name outlives the pod, so a restarted one takes its partitions straight back.
            - {name: TAXAMIX_INSTANCE_ID, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
            - {name: TAXAMIX_HTTP_TOKEN, valueFrom: {secretKeyRef: {name: taxamix, key: token}}}
            - {name: TAXAMIX_HTTP_READ_TOKEN, valueFrom: {secretKeyRef: {name: taxamix, key: read-token, optional: true}}}
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          startupProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 5, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 20, timeoutSeconds: 5}
          # A rollout or a drain stops the next pod once this one is ready, so that includes its standbys.
          readinessProbe: {httpGet: {path: "/health/ready?standbys=true", port: http}, periodSeconds: 5, timeoutSeconds: 5}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes: [{name: tmp, emptyDir: {}}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 20Gi}}
