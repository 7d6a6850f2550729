# shellcheck shell=bash
# Checks that print one line each. The first to fail ends the script, as later ones build on it.

pass() { echo "ok    $1"; }

fail() {
    printf 'FAIL  %s\n%s\n' "$1" "$2" >&2
    exit 1
}

# succeeds WHAT COMMAND...
succeeds() {
    local output
    output=$("${@:2}" 2>&1) || fail "$1" "$output"
    pass "$1"
}

# prints WHAT REGEX COMMAND...
prints() {
    local output
    output=$("${@:3}" 2>&1) || fail "$1" "the command failed: $output"
    [[ $output =~ $2 ]] || fail "$1" "expected /$2/ in: $output"
    pass "$1"
}

# refused WHAT REGEX COMMAND...: the command must fail, and for the given reason.
refused() {
    local output
    output=$("${@:3}" 2>&1) && fail "$1" "the command succeeded: $output"
    [[ $output =~ $2 ]] || fail "$1" "expected /$2/ in: $output"
    pass "$1"
}

# within SECONDS CHECK ARGUMENTS...: repeats one of the checks above until it holds.
within() {
    local deadline=$((SECONDS + $1))
    while ((SECONDS < deadline)); do
        ("${@:2}") 2>/dev/null && return
        sleep 0.2
    done
    "${@:2}"
}

# The pattern for a register's value in mbpoll's output.
holds() { echo "\\[$1\\]:[[:space:]]+$2([[:space:]]|\$)"; }
