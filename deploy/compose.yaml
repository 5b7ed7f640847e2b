# Three brokers, two instances, Prometheus and Grafana, reachable from this machine alone.
# From the folder that holds deploy (in a checkout, after `mvn -DskipTests package`):
#   TAXAMIX_HTTP_TOKEN=choose-one docker compose -f deploy/compose.yaml up --build

x-taxamix: &taxamix
  build: {context: .., dockerfile: deploy/Dockerfile}
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    kafka-1: {condition: service_healthy}
    kafka-2: {condition: service_healthy}
    kafka-3: {condition: service_healthy}
  environment:
    TAXAMIX_KAFKA_BOOTSTRAP_SERVERS: kafka-1:9092,kafka-2:9092,kafka-3:9092
    # Not demanded here, or `down` and `logs` would need it too. Without it the service refuses to start.
    TAXAMIX_HTTP_TOKEN: ${TAXAMIX_HTTP_TOKEN:-}

x-kafka: &kafka
  image: apache/kafka:4.4.0
  restart: unless-stopped
  env_file: compose-kafka.env
  healthcheck:
    test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "localhost:9092"]
    interval: 10s
    retries: 12

services:
  kafka-1:
    <<: *kafka
    environment: {KAFKA_NODE_ID: 1, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-1:9092"}
    volumes: ["kafka-1:/var/lib/kafka/data"]
  kafka-2:
    <<: *kafka
    environment: {KAFKA_NODE_ID: 2, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-2:9092"}
    volumes: ["kafka-2:/var/lib/kafka/data"]
  kafka-3:
    <<: *kafka
    environment: {KAFKA_NODE_ID: 3, KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://kafka-3:9092"}
    volumes: ["kafka-3:/var/lib/kafka/data"]
  taxamix-1:
    <<: *taxamix
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["taxamix-1:/data"]
  taxamix-2:
    <<: *taxamix
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["taxamix-2:/data"]
  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    # Prometheus reads a token from a file only.
    environment: {TOKEN: "${TAXAMIX_HTTP_TOKEN:-}"}
    tmpfs: ["/run/secrets:mode=1777"]
    entrypoint: [sh, -c, 'printf %s "$$TOKEN" >/run/secrets/token && exec prometheus --config.file=/etc/prometheus/prometheus.yml --storage.tsdb.path=/prometheus']
  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes:
  kafka-1:
  kafka-2:
  kafka-3:
  taxamix-1:
  taxamix-2:
  prometheus:
  grafana:
