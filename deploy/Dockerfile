# From the folder that holds deploy (in a checkout, after `mvn -DskipTests package`):
#   docker build -f deploy/Dockerfile -t taxamix:0.3.0 .
FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --no-create-home taxamix
RUN install -d -o 10001 /data
COPY LICENSE /opt/taxamix/
COPY stream-app/src/dist/bin/taxamix /opt/taxamix/bin/
COPY stream-app/target/lib/*.jar /opt/taxamix/lib/
# The service cannot write to lib, so the archives that shorten its start are made now.
RUN /opt/taxamix/bin/taxamix --archive-classes
USER 10001
# Listening beyond loopback needs TAXAMIX_HTTP_TOKEN; without it the service refuses to start.
ENV PATH=/opt/taxamix/bin:$PATH TAXAMIX_DATA_DIR=/data TAXAMIX_HTTP_HOST=0.0.0.0 \
    JAVA_OPTS=-XX:MaxRAMPercentage=50
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["taxamix"]
CMD ["serve"]
