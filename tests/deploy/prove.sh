#!/bin/bash
# Proves the service and the image in a throwaway Debian tree. Run as root on Debian.
# usage: prove.sh [TREE]    A TREE that debootstrap made with $PACKAGES is copied, to save the download.
set -euo pipefail
umask 022

HERE=$(dirname "$(readlink -f "$0")")
PROJECT=$(dirname "$(dirname "$HERE")")
PACKAGES=systemd,python3,python3-venv,mbpoll,socat,sudo
# shellcheck source=tests/deploy/checks.sh
source "$HERE/checks.sh"
# shellcheck source=tests/deploy/tree.sh
source "$HERE/tree.sh"

((EUID == 0)) || fail "running as root" "use sudo"
for tool in debootstrap systemd-nspawn buildah mbpoll socat ip pgrep; do
    command -v "$tool" >/dev/null || fail "finding $tool" ".ci/run lists the packages to install"
done

# Mounts made from here on vanish with the script, however it ends.
[[ ${PROVE_UNSHARED:-} ]] || PROVE_UNSHARED=1 exec unshare --mount "$BASH" "$0" "$@"

WORK=$(mktemp -d /var/tmp/relaysim-deploy.XXXXXX)
TREE=$WORK/tree
cgroups=()
nspawn=

clean_up() {
    set +e
    power_off
    rm -rf --one-file-system "$WORK"
}
trap clean_up EXIT
trap 'exit 1' INT TERM HUP

# The tree's users must be able to read it, whatever the modes and the path of the original.
copy_project() {
    mkdir "$WORK/clone"
    (cd "$PROJECT" && cp -r --parents pyproject.toml README.md relaysim systemd docs tests/deploy "$WORK/clone")
    chmod -R a+rX "$WORK/clone"
}

# The tree has no network. The system's Python is of the same release, so its wheels fit.
make_wheels() {
    cp -r "$WORK/clone" "$WORK/build"
    /usr/bin/python3 -m venv "$WORK/venv"
    succeeds "pip fills a wheel folder" "$WORK/venv/bin/pip" wheel -w "$WORK/wheels" "$WORK/build" setuptools wheel
}

# The tree's systemd makes cgroups below the one that it starts in; in our own, we can remove them.
make_cgroups() {
    local root
    while read -r root; do
        cgroups+=("$root/${WORK##*/}")
        mkdir "${cgroups[-1]}"
    done < <(findmnt -nro TARGET -t cgroup2; findmnt -nro TARGET -t cgroup -O name=systemd)
}

boot() {
    make_cgroups
    (
        for cgroup in "${cgroups[@]}"; do echo "$BASHPID" >"$cgroup/cgroup.procs"; done
        mount -t tmpfs tmpfs /run
        exec systemd-nspawn --quiet --boot --directory="$TREE" \
            --machine="relaysim-$$" --register=no --keep-unit --private-network --link-journal=no \
            --console=read-only \
            --bind-ro="$WORK/clone:/srv/relaysim" --bind-ro="$WORK/wheels:/srv/wheels"
    ) </dev/null >"$WORK/console" 2>&1 &
    nspawn=$!
    (within 60 prints "the tree boots" 'running|degraded' boot_state) || fail "its console" "$(cat "$WORK/console")"
}

boot_state() { inside systemctl is-system-running || true; }

inside() {
    local init
    init=$(pgrep --parent "$nspawn" --exact systemd) || return
    nsenter --target "$init" --all env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin LANG=C.UTF-8 "$@"
}

power_off() {
    local cgroup
    if [[ $nspawn ]]; then
        # nspawn takes this as a request to shut the tree down.
        kill "$nspawn" 2>/dev/null
        timeout 30 tail --pid="$nspawn" --sleep-interval=0.2 -f /dev/null || pkill -KILL --parent "$nspawn"
        wait "$nspawn"
    fi
    for cgroup in "${cgroups[@]}"; do find "$cgroup" -depth -type d -delete; done
    nspawn='' cgroups=()
}

if (($#)); then cp -a "$1" "$TREE"; else make_tree "$TREE" "$(host_suite)" "$PACKAGES"; fi
rm -f "$TREE"/var/cache/apt/archives/*.deb
copy_project
make_wheels
# First, while the tree holds nothing of relaysim. In namespaces of its own, it leaves no port or process behind.
unshare --net --pid --mount-proc --kill-child "$BASH" "$HERE/image.sh" "$PROJECT" "$TREE" "$WORK/wheels" "$WORK/images"
boot
inside bash /srv/relaysim/tests/deploy/service.sh </dev/null
echo "The service and the image passed in $SECONDS s."
