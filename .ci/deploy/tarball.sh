# shellcheck shell=bash disable=SC2154
# Every file that deploy names is in the tarball.

# The sources of a Dockerfile that are not in this build context, or that its ignore file hides.
missing_sources() {
  local source
  sed -nE 's/^(COPY|ADD) ([^ ]+) .*/\2/p' "$1/deploy/Dockerfile" | while read -r source; do
    compgen -G "$1/$source" >/dev/null && grep -qxF "!$source" "$1/deploy/Dockerfile.dockerignore" || echo "$source"
  done
}
expect "the image's sources are in the tarball" "" "$(missing_sources "$dist")"
expect "a checkout has the sources of its own Dockerfile" "" "$(missing_sources "$root")"
expect "no file names the checkout's folders" "" "$(grep -rlE 'stream-app|target/|\.\./\.\.' "$dist/deploy" || true)"

missing_paths() {
  local path
  {
    grep -rohE '\b(deploy|docs)/[A-Za-z0-9_./-]*[A-Za-z0-9]' "$dist/deploy"
    sed -nE 's/.*env_file: (.*)/deploy\/\1/p' "$dist/deploy/compose.yaml"
    grep -oE '[ "]\./[^:]+' "$dist/deploy/compose.yaml" | sed 's/^.\./deploy/'
    sed -nE 's/^rule_files: \[(.*)]/deploy\/prometheus\/\1/p' "$dist"/deploy/prometheus/*.yml
  } | sort -u | while read -r path; do
    [ -e "$dist/$path" ] || echo "$path"
  done
}
expect "the paths in its settings and comments exist" "" "$(missing_paths)"
expect "Compose finds the project's name" 0 "$(status_of test -f "$dist/deploy/.env")"
