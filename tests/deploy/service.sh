#!/bin/bash
# Installs the service and uses it as an engineer would. prove.sh runs it inside the booted tree.
set -euo pipefail

[[ $(systemd-detect-virt --container) == systemd-nspawn ]] || { echo "this is for prove.sh's tree only" >&2 && exit 1; }
cd /srv/relaysim
# shellcheck source=tests/deploy/checks.sh
source tests/deploy/checks.sh
trap '(($? == 0)) || journalctl --no-pager --unit relaysim --lines 40' EXIT

BENCH=/etc/relaysim/bench.yaml
VIRTUAL=/run/relaysim/bus1
ADAPTER=/dev/ttyBENCH
CABLE=/dev/ttyMASTER
DROP_IN=/run/systemd/system/relaysim.service.d
WORST_SCORE=2.5

as() { runuser --user "$1" -- "${@:2}"; }
unit() { systemctl show --value --property "$1" relaysim; }
offline() { as engineer sudo PIP_NO_INDEX=1 PIP_FIND_LINKS="$1" systemd/install.sh; }

# poll USER PORT UNIT REGISTER [VALUE]
poll() { as "$1" mbpoll -m rtu -b 9600 -P none -a "$3" -r "$4" -o 3 -1 "$2" "${@:5}"; }

# What the daemon itself has logged at exactly this level.
logged() { journalctl --output cat --priority "$1..$1" --identifier relaysim; }

override() {
    mkdir -p "$DROP_IN"
    printf '%s\n' '[Service]' "$@" >"$DROP_IN/test.conf"
    systemctl daemon-reload
}

# Two joined PTYs stand in for an adapter and the cable to the master.
plug_in() {
    socat pty,rawer,link="$ADAPTER",group=dialout,mode=660 pty,rawer,link="$CABLE",group=dialout,mode=660 &
    adapter=$!
}

pull_out() {
    kill "$adapter"
    wait "$adapter" || true
}

check_install() {
    useradd engineer --groups dialout
    useradd visitor
    echo 'engineer ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/engineer
    echo "127.0.0.1 localhost $HOSTNAME" >/etc/hosts
    refused "the installer asks for root" 'needs root' as engineer systemd/install.sh
    prints "one command installs the service, offline" 'the service is active' offline /srv/wheels
    prints "it starts at boot" '^enabled$' systemctl is-enabled relaysim
    prints "systemd finds no fault in the unit" '^$' systemd-analyze verify relaysim.service
    prints "it runs as relaysim, with no capability and under a filter" \
        "Uid:.$(id -u relaysim).*CapBnd:.0{16}.*NoNewPrivs:.1.*Seccomp:.2" cat "/proc/$(unit MainPID)/status"
}

check_score() {
    local score
    score=$(systemd-analyze security relaysim | sed -n 's/.*Overall exposure level.*: \([0-9.]*\) .*/\1/p')
    succeeds "the exposure is $score on $(systemctl --version | sed -n 1p), at most $WORST_SCORE" \
        test "${score/./}" -le "${WORST_SCORE/./}"
}

check_priority() {
    prints "the unit grants a real-time priority" '^2$' unit LimitRTPRIO
    # A container may be unable to raise that limit, so the priority is given outright, to try the system call filter.
    chrt --fifo 2 true || return 0
    override CPUSchedulingPolicy=fifo CPUSchedulingPriority=2
    systemctl restart relaysim
    within 10 prints "and the daemon can take it" 'real-time priority' logged info
    override
}

check_access() {
    systemctl restart relaysim
    prints "on READY, a dialout user's first poll is answered" "$(holds 67 '[0-9]+')" poll engineer "$VIRTUAL" 3 67
    prints "the status text counts the devices" '^serving 4 device' unit StatusText
    prints "a dialout user reaches the control socket" 'genset +dgc-2020' as engineer relaysim status
    refused "another user cannot open the port" 'Permission denied' poll visitor "$VIRTUAL" 3 67
    refused "another user cannot use the control socket" '[Pp]ermission' as visitor relaysim status
    refused "a dialout user cannot read the stored settings" 'Permission denied' as engineer ls /var/lib/relaysim
}

check_good_reload() {
    local pid pty
    pid=$(unit MainPID) pty=$(readlink "$VIRTUAL")
    cat >>"$BENCH" <<END
  - serial: $ADAPTER
    tcp: localhost:5020
    devices: [{name: wired, profile: xbl-c41a, unit: 7, values: {40001: 4711}}]
END
    succeeds "a good file reloads" systemctl reload relaysim
    prints "on return, its new device answers on TCP" "$(holds 1 4711)" \
        as engineer mbpoll -m tcp -p 5020 -a 7 -r 1 -1 127.0.0.1
    prints "the process and the unchanged port are kept" "^$pid $pty\$" echo "$(unit MainPID) $(readlink "$VIRTUAL")"
    within 5 prints "the journal has the reload as info" 'reloaded' logged info
}

check_serial() {
    within 5 prints "the journal has the absent adapter as a warning" "waiting for the port.*$ADAPTER" logged warning
    plug_in
    within 10 prints "the adapter is opened once it is there" "port opened.*$ADAPTER" logged info
    prints "a dialout user polls through it" "$(holds 1 4711)" poll engineer "$CABLE" 7 1
    pull_out
    within 10 prints "pulling it is a warning" 'unplugged' logged warning
    plug_in
    within 10 prints "it answers again once it is back" "$(holds 1 4711)" poll engineer "$CABLE" 7 1
}

# Device rules let PTYs through in any case, so the stand-in above cannot show that there are none.
check_no_device_rule() {
    prints "the unit sets nothing that bars or hides an adapter" '^auto//no/no$' \
        echo "$(unit DevicePolicy)/$(unit DeviceAllow)/$(unit ProtectClock)/$(unit PrivateDevices)"
}

# bad_reload WHAT REASON SED-SCRIPT
bad_reload() {
    local pid
    pid=$(unit MainPID)
    sed -i.good "$3" "$BENCH"
    refused "reloading $1 fails" 'Job for relaysim.service failed' systemctl reload relaysim
    within 5 prints "  the journal has the reason as an error" "reload failed[^"$'\n'"]*$2" logged err
    prints "  systemctl status has it too" "^reload failed.*$2" unit StatusText
    prints "  the same process is active" "^$pid active\$" echo "$(unit MainPID) $(unit ActiveState)"
    prints "  and still answers" "$(holds 67 '[0-9]+')" poll engineer "$VIRTUAL" 3 67
    mv "$BENCH.good" "$BENCH"
}

alternate_reloads() {
    for _ in {1..10}; do
        for edit in 's/^ports:/prots:/' 's/^prots:/ports:/'; do
            sed -i "$edit" "$BENCH"
            if systemctl reload relaysim 2>/dev/null; then printf 'passed '; else printf 'failed '; fi
        done
    done
}

check_bad_reloads() {
    bad_reload "an unknown profile" 'dgc-2929' 's/dgc-2020/dgc-2929/'
    bad_reload "a valid file with a link that cannot be made" 'Read-only' 's|/run/relaysim/bus1|/tmp/bus1|'
    succeeds "the mended file reloads" systemctl reload relaysim
    prints "no reload reports the verdict on the one before" '^(failed passed ){10}$' alternate_reloads
}

check_restart() {
    succeeds "a master writes a setting" poll engineer "$VIRTUAL" 3 67 123
    systemctl restart relaysim
    prints "it outlives a restart" "$(holds 67 123)" poll engineer "$VIRTUAL" 3 67
    prints "the adapter is open again on READY" "$(holds 1 4711)" poll engineer "$CABLE" 7 1
}

check_other_group() {
    groupadd --users relaysim,visitor lab
    sed -i.good 's|^  - pty: .*|&\n    group: lab|' "$BENCH"
    systemctl restart relaysim
    prints "a port given to another group lets its members in" "$(holds 67 123)" poll visitor "$VIRTUAL" 3 67
    refused "and keeps dialout out" 'Permission denied' poll engineer "$VIRTUAL" 3 67
    mv "$BENCH.good" "$BENCH"
}

check_page() {
    echo RELAYSIM_HTTP_TOKEN=a-token-for-this-test | install -m 600 /dev/stdin /etc/relaysim/environment
    echo 'http: 0.0.0.0:8502' >>"$BENCH"
    succeeds "the page starts off loopback, with its token in the environment file" systemctl restart relaysim
    prints "and answers" '^HTTP/1\.[01] (200|401)' \
        socat -t 5 - tcp:127.0.0.1:8502,shut-none <<<$'GET / HTTP/1.0\r\nHost: 127.0.0.1:8502\r\n\r'
}

# The lines that docs/guides/service.md gives for lifting the unit's limits.
check_lifted_limits() {
    override ReadWritePaths=/tmp ProtectHome=read-only \
        CapabilityBoundingSet=CAP_NET_BIND_SERVICE AmbientCapabilities=CAP_NET_BIND_SERVICE
    install -D -m 644 relaysim/profiles/dgc-2020.yaml /home/engineer/own.yaml
    mv "$BENCH" "$BENCH.good"
    echo 'ports: [{pty: /tmp/bus1, tcp: 502, devices: [{profile: /home/engineer/own.yaml, unit: 3}]}]' >"$BENCH"
    succeeds "with the limits lifted, a profile in a home folder loads" systemctl restart relaysim
    prints "a link in /tmp answers" "$(holds 67 '[0-9]+')" poll engineer /tmp/bus1 3 67
    prints "and so does TCP port 502" "$(holds 67 '[0-9]+')" mbpoll -m tcp -a 3 -r 67 -1 127.0.0.1
    mv "$BENCH.good" "$BENCH"
}

check_watchdog() {
    local pid
    prints "the unit has a watchdog" '^30s$' unit WatchdogUSec
    override WatchdogSec=3 RestartSec=1
    systemctl restart relaysim
    pid=$(unit MainPID)
    sleep 7
    prints "a fed watchdog leaves the daemon alone" "^$pid\$" unit MainPID
    kill -STOP "$pid"
    within 30 prints "a hung daemon is restarted" '^1$' unit NRestarts
    # Which frames they hold depends on the instant of the stop.
    within 5 prints "the journal has the threads' stacks" 'Fatal Python error: Aborted.*most recent call first' logged err
    within 30 prints "the new one answers, with the stored setting" "$(holds 67 123)" poll engineer "$VIRTUAL" 3 67
}

check_stop() {
    # Otherwise systemd removes the folder, whatever the daemon left in it.
    override RuntimeDirectoryPreserve=yes
    systemctl restart relaysim
    kill -TERM "$(unit MainPID)"
    within 10 prints "SIGTERM stops it" '^inactive$' unit ActiveState
    prints "with exit status 0" 'code=exited ; status=0' unit ExecStart
    prints "and no link or socket is left" '^$' ls -A /run/relaysim
    rm -r "$DROP_IN"
    systemctl daemon-reload
}

check_bad_start() {
    sed -i.good 's/dgc-2020/dgc-3030/' "$BENCH"
    refused "a start with a bad file fails" 'Job for relaysim.service failed' systemctl start relaysim
    within 5 prints "the journal has the reason as an error" 'dgc-3030' logged err
    mv "$BENCH.good" "$BENCH"
    within 30 prints "it starts by itself once the file is mended" '^active$' unit ActiveState
}

check_upgrade() {
    local pid release
    pid=$(unit MainPID) release=$(readlink /opt/relaysim/current)
    cp "$BENCH" /root/bench.yaml
    refused "an upgrade with no wheels fails" 'nothing was changed' offline /srv/none
    prints "and leaves the service as it was" "^$pid $release\$" echo "$(unit MainPID)" /opt/relaysim/release-*
    prints "an upgrade succeeds" 'the service is active' offline /srv/wheels
    prints "the new release runs" "$(readlink /opt/relaysim/current)/bin/python" xargs -0a "/proc/$(unit MainPID)/cmdline"
    succeeds "the old one is gone" test ! -e "$release"
    succeeds "the bench file is untouched" cmp "$BENCH" /root/bench.yaml
    prints "and so is the stored setting" "$(holds 67 123)" poll engineer "$VIRTUAL" 3 67
}

check_uninstall() {
    succeeds "one command uninstalls it" as engineer sudo systemd/install.sh --uninstall
    prints "the unit is gone" '^not-found inactive$' echo "$(unit LoadState) $(unit ActiveState)"
    prints "and so are its files" '^$' find /opt /usr/local/bin /etc/systemd /run -maxdepth 3 -name 'relaysim*'
    prints "a new install succeeds" 'the service is active' offline /srv/wheels
    succeeds "and finds the bench file" cmp "$BENCH" /root/bench.yaml
    prints "and the stored setting" "$(holds 67 123)" poll engineer "$VIRTUAL" 3 67
}

check_install
check_score
check_priority
check_access
check_good_reload
check_serial
check_no_device_rule
check_bad_reloads
check_restart
check_other_group
check_page
check_lifted_limits
check_watchdog
check_stop
check_bad_start
check_upgrade
check_uninstall
