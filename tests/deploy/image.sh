#!/bin/bash
# Builds the Dockerfile on a base made from TREE, runs it and polls it. prove.sh calls it.
# usage: image.sh PROJECT TREE WHEELS STORAGE
set -euo pipefail

PROJECT=$1 TREE=$2 WHEELS=$3 STORAGE=$4
# shellcheck source=tests/deploy/checks.sh
source "$PROJECT/tests/deploy/checks.sh"

export BUILDAH_ISOLATION=chroot TMPDIR=$STORAGE
mkdir "$STORAGE"
ip link set lo up
# buildah keeps a cache here, whatever its --root.
mkdir -p /var/lib/containers
mount -t tmpfs tmpfs /var/lib/containers

buildah() { command buildah --storage-driver vfs --root "$STORAGE/root" --runroot "$STORAGE/run" "$@"; }

# A command from the image's configuration, one word a line.
configured() { buildah inspect --type image --format "{{range .Docker.Config.$1}}{{println .}}{{end}}" relaysim | grep .; }

poll() { mbpoll -m tcp -p 5020 -a 3 -r 67 -1 127.0.0.1 "$@"; }

# start [OPTION...] -- [ARGUMENT...], as docker run takes them.
start() {
    local options=()
    while [[ $1 != -- ]]; do options+=("$1") && shift; done
    buildah run "${options[@]}" "$container" -- "${entrypoint[@]}" "${@:2}" </dev/null >"$STORAGE/log" 2>&1 &
    runner=$!
    (within 30 succeeds "the health check passes" buildah run "$container" -- "${health[@]:1}") ||
        fail "the container's log" "$(cat "$STORAGE/log")"
    daemon=$(pgrep --full '^/opt/relaysim/bin/python.* run ')
}

stop() {
    kill -TERM "$daemon"
    wait "$runner" || fail "SIGTERM stops the container with status 0" "$(cat "$STORAGE/log")"
    pass "SIGTERM stops the container with status 0"
}

base=$(buildah from scratch)
buildah add --quiet "$base" "$TREE" /
buildah config --env PATH=/usr/sbin:/usr/bin "$base"
buildah commit --quiet --rm "$base" base >/dev/null

# The OCI format has no health check.
succeeds "the image builds" buildah build --format docker --pull-never --tag relaysim --volume "$WHEELS:/wheels:ro" \
    --build-arg BASE=localhost/base --build-arg PIP_NO_INDEX=1 --build-arg PIP_FIND_LINKS=/wheels "$PROJECT"
container=$(buildah from --pull-never relaysim)
mapfile -t entrypoint < <(configured Entrypoint)
mapfile -t default < <(configured Cmd)
mapfile -t health < <(configured Healthcheck.Test)
echo "      it adds $(buildah run "$container" -- du -sm /opt/relaysim | cut -f1) MiB to its base"

refused "the health check fails with no daemon" 'relaysim' buildah run "$container" -- "${health[@]:1}"
start -- "${default[@]}"
prints "the daemon is not root" '^ *10001 +20$' ps -o uid=,gid= -p "$daemon"
for unit in 1 2 3 4; do
    register=$((unit == 1 ? 9726 : unit == 2 ? 7275 : 85))
    prints "demo unit $unit answers on TCP" "$(holds "$register" '[0-9]+')" \
        mbpoll -m tcp -p 5020 -a "$unit" -r "$register" -c 2 -1 127.0.0.1
done
prints "it listens beyond loopback, as -p needs" '0\.0\.0\.0:5020' ss -Hltn
stop

mkdir "$STORAGE/config"
cat >"$STORAGE/config/bench.yaml" <<'END'
state_dir: /var/lib/relaysim
ports:
  - tcp: 0.0.0.0:5020
    devices: [{profile: dgc-2020, unit: 3}]
END
chmod -R a+rX "$STORAGE/config"
own_bench=(--volume "$STORAGE/config:/etc/relaysim:ro" -- run /etc/relaysim/bench.yaml)
start "${own_bench[@]}"
succeeds "a mounted bench takes a write" poll 123
stop
start "${own_bench[@]}"
prints "the write outlives a restart" "$(holds 67 123)" poll
stop

# Two joined PTYs stand in for an adapter and its cable. Whatever is left running ends with our PID namespace.
socat pty,rawer,link="$STORAGE/adapter",group=20,mode=660 pty,rawer,link="$STORAGE/cable" &
within 5 succeeds "a stand-in adapter is made" test -e "$STORAGE/cable"
start --volume "$(readlink "$STORAGE/adapter"):/adapter:dev" -- run --profile dgc-2020 --serial /adapter
prints "it answers on an adapter that is passed in" "$(holds 67 '[0-9]+')" \
    mbpoll -m rtu -b 9600 -P none -r 67 -o 3 -1 "$STORAGE/cable"
stop
