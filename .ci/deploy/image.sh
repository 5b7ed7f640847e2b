# shellcheck shell=bash disable=SC2154
# Follows the Dockerfile with a folder in place of /, and runs its command as its user. The base image
# and useradd are left out: Java is this machine's, and the user is only a number.
need setpriv

image=$PWD/root
variables=()
while read -r instruction rest; do
  rest=$(sed -E "s#(^|[ =])/(opt|data)#\1$image/\2#g" <<<"$rest")
  case $instruction in
    COPY)
      mkdir -p "${rest#* }"
      compgen -G "$dist/${rest% *}" | xargs cp -p -t "${rest#* }"
      ;;
    RUN)
      if [ "$(id -u)" != 0 ]; then rest=${rest/-o 10001/}; fi
      [[ $rest == useradd* ]] || sh -c "$rest" >>build.log 2>&1 || fail "RUN $rest"
      ;;
    ENV)
      read -ra words <<<"$rest"
      variables+=("${words[@]/\$PATH/$PATH}")
      ;;
    USER) user=$rest ;;
    ENTRYPOINT) mapfile -t entrypoint < <(jq -r '.[]' <<<"$rest") ;;
    CMD) mapfile -t arguments < <(jq -r '.[]' <<<"$rest") ;;
    FROM | VOLUME | EXPOSE) ;;
    *) fail "This check does not know the instruction $instruction" ;;
  esac
done < <(sed -e '/^#/d' -e ':join' -e '/\\$/{N; s/\\\n//; b join}' "$dist/deploy/Dockerfile")

chmod -R a-w "$image/opt"
mkdir -m 1777 tmp
as_user=()
if [ "$(id -u)" = 0 ]; then as_user=(setpriv --reuid "$user" --regid "$user" --clear-groups); fi
contained=("${as_user[@]}" env -i "JAVA_HOME=${JAVA_HOME:-}" "${variables[@]}" TAXAMIX_HTTP_PORT=0 TAXAMIX_BROKER_PORT=0)
expect "the user is not root, and cannot write to the installation" "" \
  "$("${as_user[@]}" find "$image/opt" -writable; "${as_user[@]}" id -un 2>/dev/null | grep -x root)"

# Where Java found a class, by the log of this name.
source_of() {
  sed -nE "s/.* org\.taxamix\.app\.$2 source: //p" "tmp/$1"
}
logging() {
  echo "JAVA_OPTS=$(printf '%s\n' "${variables[@]}" | sed -n 's/^JAVA_OPTS=//p') -Djava.io.tmpdir=$PWD/tmp -Xlog:class+load:file=$PWD/tmp/$1"
}

expect "an empty token, as Compose may pass, is refused" "2 1" \
  "$(status_of "${contained[@]}" TAXAMIX_HTTP_TOKEN= "${entrypoint[@]}" check) $(grep -c 'Set http.token' output)"

contained+=(TAXAMIX_HTTP_TOKEN=chosen TAXAMIX_HTTP_HOST=127.0.0.1)
"${bounded[@]}" "${contained[@]}" "$(logging service)" "${entrypoint[@]}" "${arguments[@]}" >serve.log 2>&1 &
service=$!
await "the command serves" grep -q '^Ready' serve.log
read -r _ _ url _ < <(grep '^Ready' serve.log)
client=("${contained[@]}" "TAXAMIX_URL=$url" "$(logging command)" "${entrypoint[@]}")
"${client[@]}" simulate --model body-sites -n 40 --labels tmp/sites.tsv >counts.tsv
"${client[@]}" models import body-sites >import.log 2>&1
expect "it gives each of 40 samples the body site that it was drawn from" "$(tail -n +2 tmp/sites.tsv | sort)" \
  "$("${client[@]}" send counts.tsv 2>send.log | tail -n +2 | cut -f 1,2 | sort)"
expect "the service uses the class archive" "shared objects file" "$(source_of service service.Service)"
expect "so does a command" "shared objects file" "$(source_of command cli.Main)"
kill "$service"
stopped=0
wait "$service" || stopped=$?
expect "SIGTERM ends it with 0" 0 "$stopped"

chmod -R u+w "$image/opt"
mv "$image/opt/taxamix" moved
env "$(logging moved)" moved/bin/taxamix --version >/dev/null
expect "an installation that was moved gets an archive that it can use" "shared objects file" "$(source_of moved cli.Main)"
