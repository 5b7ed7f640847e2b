# Kafka, two instances, Prometheus and Grafana, reachable from this machine alone.
#   mvn -DskipTests package && TAXAMIX_HTTP_TOKEN=choose-one docker compose -f deploy/compose.yaml up --build
name: taxamix

x-taxamix: &taxamix
  build: {context: .., dockerfile: deploy/Dockerfile}
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    kafka: {condition: service_healthy}
  environment:
    TAXAMIX_KAFKA_BOOTSTRAP_SERVERS: kafka:9092
    TAXAMIX_HTTP_TOKEN: ${TAXAMIX_HTTP_TOKEN:?choose a token}

services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_OFFSETS_RETENTION_MINUTES: 5256000
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "localhost:9092"]
      interval: 10s
      retries: 12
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
    volumes: ["./prometheus:/etc/prometheus:ro"]
    secrets: [token]
  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro

secrets:
  token: {environment: TAXAMIX_HTTP_TOKEN}

volumes:
  kafka:
  taxamix-1:
  taxamix-2:
