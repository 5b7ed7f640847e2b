# shellcheck shell=bash disable=SC2154
# Two instances that log in to a broker with a plug-in, and a real Prometheus with the shipped rules.
need javac jar prometheus
taxamix=$dist/bin/taxamix
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

kafka=127.0.0.1:$(free_port)
controller=127.0.0.1:$(free_port)
cat >broker.properties <<PROPERTIES
process.roles=broker,controller
node.id=1
log.dirs=$PWD/broker
listeners=CLIENT://$kafka,CONTROLLER://$controller
listener.security.protocol.map=CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
inter.broker.listener.name=CLIENT
controller.listener.names=CONTROLLER
controller.quorum.voters=1@$controller
sasl.enabled.mechanisms=PLAIN
sasl.mechanism.inter.broker.protocol=PLAIN
listener.name.client.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="lab" password="right" user_lab="right";
offsets.topic.replication.factor=1
offsets.topic.num.partitions=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
transaction.state.log.num.partitions=1
PROPERTIES
"$java" -cp "$dist/lib/*" kafka.tools.StorageTool format -t AAAAAAAAAAAAAAAAAAAAAw -c broker.properties >broker.log 2>&1
"${bounded[@]}" "$java" -Xmx512m -XX:TieredStopAtLevel=1 -cp "$dist/lib/*" kafka.Kafka broker.properties >broker.log 2>&1 &
await "the broker listens" bash -c ": </dev/tcp/${kafka/://}"

mkdir 'plug ins'
javac -proc:none -cp "$dist/lib/*" -d classes "$here/FileLoginModule.java"
jar cf 'plug ins/login.jar' -C classes .
echo right >password
cat >taxamix.properties <<PROPERTIES
kafka.bootstrap.servers=$kafka
kafka.security.protocol=SASL_PLAINTEXT
kafka.sasl.mechanism=PLAIN
kafka.sasl.jaas.config=FileLoginModule required file="$PWD/password";
kafka.sasl.client.callback.handler.class=FileLoginModule\$Handler
http.token=chosen
http.read-token=for-prometheus
topics.partitions=2
topics.purgeable=true
PROPERTIES
expect "without the plug-in, check says how to add it" "1 1" \
  "$(status_of "$taxamix" check --config taxamix.properties) $(grep -c TAXAMIX_PLUGINS output)"
expect "a folder without jars is refused" 2 "$(TAXAMIX_PLUGINS=classes status_of "$taxamix" --version)"
plugged=(env "TAXAMIX_PLUGINS=$PWD/plug ins")
expect "with it, check logs in" 0 "$(status_of "${plugged[@]}" "$taxamix" check --config taxamix.properties)"

ports=("$(free_port)" "$(free_port)")
instances=()
start_instance() {
  local number=$1
  shift
  "${bounded[@]}" "${plugged[@]}" "JAVA_OPTS=-Xlog:class+load:file=classes-$number" "$taxamix" serve --config taxamix.properties \
    --data-dir "data-$number" --port "${ports[number]}" "$@" >"instance-$number.log" 2>&1 &
  instances[number]=$!
}
stop_instance() {
  kill "${instances[$1]}"
  wait "${instances[$1]}"
}
ready() {
  curl -fsS "http://127.0.0.1:${ports[$1]}/health/ready${2:-}"
}
for number in 0 1; do
  start_instance $number
  await "instance $number logs in and is ready" ready $number '?standbys=true'
done
client=(env "TAXAMIX_URL=http://127.0.0.1:${ports[0]}" TAXAMIX_HTTP_TOKEN=chosen "$taxamix")
"${client[@]}" models import body-sites --cohort gut >import.log 2>&1
"$taxamix" simulate --model body-sites -n 300 --prefix usual- >usual.tsv
"${client[@]}" send usual.tsv --cohort gut >assignments.tsv 2>send.log

# Only the addresses and the token's path differ from the shipped file.
printf for-prometheus >token
cp "$dist/deploy/prometheus/alerts.yml" .
sed -e "s/taxamix-1:8080/127.0.0.1:${ports[0]}/; s/taxamix-2:8080/127.0.0.1:${ports[1]}/; s#/run/secrets/token#$PWD/token#" \
  "$dist/deploy/prometheus/prometheus.yml" >prometheus.yml
prometheus=127.0.0.1:$(free_port)
"${bounded[@]}" prometheus --config.file prometheus.yml --storage.tsdb.path series --web.listen-address "$prometheus" >prometheus.log 2>&1 &
holds() {
  curl -fsS "http://$prometheus/api/v1/query" --data-urlencode "query=$1" | jq -e '.data.result != []'
}
fires() {
  holds "ALERTS{alertstate=\"firing\", alertname=\"$1\", ${2:-}}"
}
expect "the metrics need a token" 401 "$(curl -s -o output -w '%{http_code}' "http://127.0.0.1:${ports[0]}/metrics")"
await "Prometheus scrapes both with the token" holds 'sum(up{job="taxamix"}) == 2'
await "both count the cohort's drift reports from zero" holds 'count(taxamix_drift_reports_total{cohort="gut", status="drift"} == 0) == 2'
expect "no alert fires" 1 "$(status_of holds 'ALERTS{alertstate="firing"}')"

upload() {
  curl -fsS -H 'Authorization: Bearer chosen' -o output --data-binary @- "http://127.0.0.1:${ports[0]}/api/v1/cohorts/gut/samples"
}
upload <<<'{"sampleId": "empty", "counts": {"Blautia": 0}}'
"$taxamix" simulate --model body-sites -n 100 --seed 2 --weights 0,0,0,1 >shifted.tsv
"${client[@]}" send shifted.tsv --cohort gut >assignments.tsv 2>send.log
await "the first rejection fires its alert" fires TaxamixRejections
expect "there was just one" 0 "$(status_of holds 'sum(taxamix_rejected_total) == 1')"
await "drift fires its alert" fires TaxamixCohortDrift 'cohort="gut"'
expect "with a plug-in, the vector kernel is still used" 0 "$(status_of grep -q ' jdk.incubator.vector.DoubleVector ' classes-0 classes-1)"

expect "topics that were created purgeable are purged" "0 1" \
  "$(status_of "${client[@]}" delete --cohort gut --sample "$(awk 'NR == 2 { print $1 }' shifted.tsv)" --purge --yes) $(grep -c 'purge is complete' output)"

stop_instance 1
await "a stopped instance fires its alert" fires TaxamixDown "instance=\"127.0.0.1:${ports[1]}\""
expect "the other does not" 1 "$(status_of fires TaxamixDown "instance=\"127.0.0.1:${ports[0]}\"")"

# It returns without its stores, and reads five batches of its changelogs a second. While it restores a task of
# its own, its standbys count as not yet assigned.
for batch in {1..40}; do
  sed -n "1p; 2,21s/^/$batch/p" usual.tsv | upload
done
rm -r data-1/state
start_instance 1 --set=kafka.acceptable.recovery.lag=100 \
  --set=kafka.restore.consumer.{max.partition.fetch.bytes=1,fetch.min.bytes=10000000,fetch.max.wait.ms=200}
await "an instance that lost its stores can answer" ready 1
expect "a rollout would still wait for it" true \
  "$(curl -s "http://127.0.0.1:${ports[1]}/health/ready?standbys=true" | jq '.detail | test("^The standbys are (catching up|not yet assigned)")')"
await "and go on once its standbys have caught up" ready 1 '?standbys=true'
expect "that was not for want of progress" 0 "$(grep -c 'no longer waits' instance-1.log)"
