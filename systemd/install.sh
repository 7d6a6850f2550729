#!/bin/bash
# Installs, upgrades or removes the relaysim service. See docs/guides/service.md.
set -euo pipefail
umask 022

PROJECT=$(dirname "$(dirname "$(readlink -f "$0")")")
PREFIX=/opt/relaysim
BENCH=/etc/relaysim/bench.yaml
UNIT=/etc/systemd/system/relaysim.service
COMMAND=/usr/local/bin/relaysim
# Not the first on PATH: that may be in a home folder, which the service cannot see.
PYTHON=${PYTHON:-/usr/bin/python3}

fail() {
    echo "error: $*" >&2
    exit 1
}

require_systemd() {
    ((EUID == 0)) || fail "this needs root; run it with sudo"
    [[ -d /run/systemd/system ]] || fail "systemd is not running here; use 'relaysim run' or the Dockerfile"
}

require_python() {
    "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        fail "$PYTHON is not Python 3.11 or later; name one with PYTHON=/path/to/python3"
    "$PYTHON" -c 'import ensurepip' 2>/dev/null ||
        fail "$PYTHON cannot make virtual environments; install python3-venv"
    case $("$PYTHON" -c 'import sys; print(sys.base_prefix)') in
        /home/* | /root/*) fail "the service cannot see $PYTHON in a home folder; name another with PYTHON=" ;;
    esac
}

# Each release has a folder of its own, so that a failed upgrade leaves the running one whole.
build_release() {
    local release=$1
    # pip builds in the source folder, and would leave root's files in the user's clone.
    mkdir "$release/source"
    cp -r "$PROJECT"/{pyproject.toml,README.md,relaysim} "$release/source"
    "$PYTHON" -m venv "$release"
    "$release/bin/pip" install --quiet --disable-pip-version-check --no-cache-dir "$release/source" ||
        fail "pip failed, and nothing was changed; docs/guides/service.md shows how to install with no network"
    rm -r "$release/source"
    install -m 755 "$PROJECT/systemd/reload.sh" "$release"
    install -m 644 "$PROJECT/docs/guides/service.md" "$release"
    chmod 755 "$release"
}

add_user() {
    getent group dialout >/dev/null || groupadd --system dialout
    getent passwd relaysim >/dev/null ||
        useradd --system --gid dialout --no-create-home --home-dir /var/lib/relaysim --shell /usr/sbin/nologin relaysim
}

install_service() {
    local upgrade=false
    [[ -e $UNIT ]] && upgrade=true

    mkdir -p "$PREFIX"
    release=$(mktemp -d "$PREFIX/release-XXXXXX")
    trap 'rm -rf "$release"; rmdir --ignore-fail-on-non-empty "$PREFIX"' EXIT
    build_release "$release"
    if [[ -e $BENCH || -L $BENCH ]]; then
        # The service may get the page's token from its environment, which this script does not have.
        RELAYSIM_HTTP_TOKEN=unseen "$release/bin/relaysim" check "$BENCH" ||
            fail "nothing was changed; mend $BENCH and run this again"
    else
        install -D -m 644 "$PROJECT/systemd/bench.yaml" "$BENCH"
    fi
    add_user
    trap - EXIT

    ln -sfn "$release" "$PREFIX/current"
    mkdir -p "$(dirname "$COMMAND")"
    ln -sfn "$PREFIX/current/bin/relaysim" "$COMMAND"
    install -m 644 "$PROJECT/systemd/relaysim.service" "$UNIT"
    systemctl daemon-reload
    if $upgrade; then
        # A service that the user stopped or disabled stays so.
        systemctl try-restart relaysim
    else
        systemctl enable --quiet --now relaysim
    fi || fail "it is installed but did not start; 'journalctl -u relaysim' says why"
    find "$PREFIX" -maxdepth 1 -name 'release-*' ! -path "$release" -exec rm -r {} +

    echo "$("$COMMAND" --version) is installed, and the service is $(systemctl is-active relaysim)."
    echo "Its devices are in $BENCH; after an edit, run: sudo systemctl reload relaysim"
    if [[ ${SUDO_USER:-root} != root && " $(id -nG "$SUDO_USER") " != *" dialout "* ]]; then
        echo "To open its ports, run this and log in anew: sudo usermod -aG dialout $SUDO_USER"
    fi
}

uninstall_service() {
    [[ -e $UNIT ]] && systemctl disable --quiet --now relaysim
    [[ $(readlink "$COMMAND") == "$PREFIX"/* ]] && rm "$COMMAND"
    rm -rf "$UNIT" "$PREFIX"
    systemctl daemon-reload
    echo "relaysim is removed. /etc/relaysim, /var/lib/relaysim and the user relaysim are kept."
}

case $* in
    "")
        require_systemd
        require_python
        install_service
        ;;
    --uninstall)
        require_systemd
        uninstall_service
        ;;
    -h | --help) echo "usage: sudo $0 [--uninstall]" ;;
    *) fail "usage: sudo $0 [--uninstall]" ;;
esac
