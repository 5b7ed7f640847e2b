# From the repository's root, after `mvn -DskipTests package`:
#   docker build -f deploy/Dockerfile -t taxamix:0.1.0 .
FROM eclipse-temurin:17-jre
ADD stream-app/target/taxamix-*.tar.gz /opt/
RUN mv /opt/taxamix-* /opt/taxamix \
    && useradd --uid 10001 --no-create-home taxamix \
    && install -d -o taxamix /data
USER 10001
# Listening beyond loopback needs TAXAMIX_HTTP_TOKEN; without it the service refuses to start.
ENV PATH=/opt/taxamix/bin:$PATH TAXAMIX_DATA_DIR=/data TAXAMIX_HTTP_HOST=0.0.0.0 \
    JAVA_OPTS=-XX:MaxRAMPercentage=50
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["taxamix"]
CMD ["serve"]
