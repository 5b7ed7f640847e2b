# Needs a Kafka cluster, the image from deploy/Dockerfile, and a token:
#   kubectl create secret generic taxamix --from-literal=token=choose-one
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
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 50
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: taxamix
          image: taxamix:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: TAXAMIX_KAFKA_BOOTSTRAP_SERVERS, value: "kafka:9092"}
            # The pod's name outlives the pod, so a restarted one takes its partitions straight back.
            - {name: TAXAMIX_INSTANCE_ID, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
            - {name: TAXAMIX_HTTP_TOKEN, valueFrom: {secretKeyRef: {name: taxamix, key: token}}}
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          startupProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 5, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 20, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /health/ready, port: http}, periodSeconds: 5, timeoutSeconds: 5}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes: [{name: tmp, emptyDir: {}}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 20Gi}}
