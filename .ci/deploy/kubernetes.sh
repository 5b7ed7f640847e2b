# shellcheck shell=bash disable=SC2154
# A real API server, controllers and scheduler. There is no kubelet, so no container starts, and this
# script says when a pod is ready.
need etcd kube-apiserver kube-controller-manager kube-scheduler kubectl openssl prometheus

etcd=http://127.0.0.1:$(free_port)
peer=http://127.0.0.1:$(free_port)
"${bounded[@]}" etcd --data-dir etcd --listen-client-urls "$etcd" --advertise-client-urls "$etcd" \
  --listen-peer-urls "$peer" --initial-advertise-peer-urls "$peer" --initial-cluster "default=$peer" >etcd.log 2>&1 &
openssl genrsa -out accounts.key 2048 2>/dev/null
token=$(openssl rand -hex 16)
echo "$token,admin,admin,system:masters" >tokens.csv
port=$(free_port)
"${bounded[@]}" kube-apiserver --etcd-servers "$etcd" --bind-address 127.0.0.1 --secure-port "$port" \
  --advertise-address 127.0.0.1 --endpoint-reconciler-type none --service-cluster-ip-range 198.51.100.0/24 \
  --cert-dir certificates --token-auth-file tokens.csv --authorization-mode RBAC \
  --service-account-key-file accounts.key --service-account-signing-key-file accounts.key --service-account-issuer check \
  --disable-admission-plugins TaintNodesByCondition >apiserver.log 2>&1 &
export KUBECONFIG=$PWD/kubeconfig KUBECACHEDIR=$PWD/cache
cat >kubeconfig <<YAML
apiVersion: v1
kind: Config
clusters: [{name: check, cluster: {server: "https://127.0.0.1:$port", certificate-authority: "$PWD/certificates/apiserver.crt"}}]
users: [{name: check, user: {token: "$token"}}]
contexts: [{name: check, context: {cluster: check, user: check}}]
current-context: check
YAML
await "the API server answers" kubectl get --raw /readyz
await "it has the namespace" kubectl label namespace default pod-security.kubernetes.io/{enforce,warn}=restricted
"${bounded[@]}" kube-controller-manager --kubeconfig kubeconfig --secure-port 0 --leader-elect=false \
  --controllers statefulset,serviceaccount,persistentvolume-binder >controllers.log 2>&1 &
"${bounded[@]}" kube-scheduler --kubeconfig kubeconfig --secure-port 0 --leader-elect=false >scheduler.log 2>&1 &
await "the controllers run" kubectl get serviceaccount default
expect "the restricted level refuses a plain pod" "1 1" \
  "$(status_of kubectl run plain --image none) $(grep -c 'violates PodSecurity "restricted' output)"

# The large node has more to spare than the small one, also with both pods on it.
for node in large:64 small:2; do
  kubectl create -f - >/dev/null <<YAML
apiVersion: v1
kind: Node
metadata: {name: ${node%:*}, labels: {kubernetes.io/hostname: ${node%:*}}}
status: {allocatable: {cpu: "${node#*:}", memory: $((${node#*:} * 2))Gi, pods: "10"}}
---
apiVersion: v1
kind: PersistentVolume
metadata: {name: disk-${node#*:}}
spec: {capacity: {storage: 20Gi}, accessModes: [ReadWriteOnce], hostPath: {path: /unused}}
YAML
done

expect "the manifests are accepted without a warning" 0 \
  "$(status_of kubectl apply --validate=strict --warnings-as-errors -f "$dist/deploy/kubernetes")"
of_pod() {
  kubectl get pod "taxamix-$1" -o json | jq -er "$2"
}
await "the first pod is admitted and placed" of_pod 0 .spec.nodeName
await "so is the second" of_pod 1 .spec.nodeName
expect "they are on two nodes" "large small" "$({ of_pod 0 .spec.nodeName; of_pod 1 .spec.nodeName; } | sort | xargs)"

set_ready() {
  kubectl patch pod "taxamix-$1" --subresource status --type merge >/dev/null \
    -p '{"status": {"phase": "Running", "podIP": "127.0.0.1", "conditions": [{"type": "Ready", "status": "'"$2"'"}]}}'
}
set_ready 0 True
set_ready 1 True

# Its last rule sends each scrape to this Prometheus itself, since no pod listens.
prometheus=127.0.0.1:$(free_port)
cp "$dist/deploy/prometheus/alerts.yml" .
echo none >read-token
sed -e "s#- role: pod#&\n        kubeconfig_file: $KUBECONFIG#; s#/run/secrets/taxamix#$PWD#" "$dist/deploy/prometheus/kubernetes.yml" >prometheus.yml
echo "      - {target_label: __address__, replacement: '$prometheus'}" >>prometheus.yml
"${bounded[@]}" prometheus --config.file prometheus.yml --storage.tsdb.path series --web.listen-address "$prometheus" >prometheus.log 2>&1 &
finds_pods() {
  curl -fsS "http://$prometheus/api/v1/targets" | jq -e '[.data.activeTargets[] | [.labels.job, .labels.instance, .discoveredLabels.__address__]]
    | sort == [["taxamix", "taxamix-0", "127.0.0.1:8080"], ["taxamix", "taxamix-1", "127.0.0.1:8080"]]'
}
await "Prometheus finds both pods" finds_pods

expect "readiness includes the standbys" "/health/ready?standbys=true" "$(of_pod 0 '.spec.containers[0].readinessProbe.httpGet.path')"
kubectl rollout restart statefulset taxamix >/dev/null
await "a rollout stops one pod" of_pod 1 .metadata.deletionTimestamp
kubectl delete pod taxamix-1 --force >/dev/null 2>&1
await "it replaces that pod" of_pod 1 .spec.nodeName
set_ready 1 False
sleep 10
expect "it leaves the other while the new one is not ready" 1 "$(status_of of_pod 0 .metadata.deletionTimestamp)"
set_ready 1 True
await "it goes on once that is ready" of_pod 0 .metadata.deletionTimestamp
