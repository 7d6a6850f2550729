# Makes a throwaway Debian tree from the mirror that this machine uses. Source checks.sh first.
# shellcheck shell=bash

host_suite() {
    # shellcheck source=/dev/null
    (source /etc/os-release && echo "$VERSION_CODENAME")
}

# make_tree FOLDER SUITE PACKAGE,PACKAGE...
make_tree() {
    local mirror
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' "Codename: $(host_suite)" "Origin: Debian" | sed -n 1p)
    [[ $mirror ]] || fail "finding the Debian mirror" "apt knows none for $(host_suite); run apt-get update"
    eval "$(apt-config shell http_proxy Acquire::http::Proxy https_proxy Acquire::https::Proxy)"
    export http_proxy https_proxy
    succeeds "debootstrap makes a $2 tree" debootstrap --variant=minbase --include="$3" "$2" "$1" "$mirror"
}
