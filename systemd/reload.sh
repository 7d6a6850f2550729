#!/bin/sh
# The unit's ExecReload: reload.sh UNIT PID
# A bare SIGHUP always succeeds, so this waits for the daemon's verdict in the unit's status text.
set -eu

unit=$1 pid=$2
pending="reload requested"

# Without this, the last reload's verdict could be taken for this one's.
systemd-notify --status="$pending"
kill -HUP "$pid"

while status=$(systemctl show --property=StatusText --value "$unit") && [ "$status" = "$pending" ]; do
    kill -0 "$pid"
    sleep 0.1
done

case $status in
    serving*) ;;
    *) exit 1 ;;
esac
