# shellcheck shell=bash disable=SC2154
# Compose reads its file in the same way for `config`, `down` and `logs`, and `config` needs no engine.
need docker-compose

expect "the file is read without a token" 0 "$(status_of docker-compose -f "$dist/deploy/compose.yaml" config)"
expect "the build context is the tarball" "$dist" "$(sed -nE 's/^ *context: //p' output | sort -u)"
expect "Prometheus and Grafana keep their data in named volumes" 2 \
  "$(grep -cE '^ *- (prometheus:/prometheus|grafana:/var/lib/grafana)' output)"
expect "a token reaches both instances and Prometheus" 3 \
  "$(TAXAMIX_HTTP_TOKEN=chosen docker-compose -f "$dist/deploy/compose.yaml" config | grep -c 'TOKEN: chosen')"
