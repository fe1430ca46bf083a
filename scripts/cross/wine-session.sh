# shellcheck shell=bash
# with_wine COMMAND...: runs a command that calls scripts/cross/wine, in a new Wine prefix.
# Wine's services are started first: a program that started them would lend them its output, and
# whoever read that would wait for them.
with_wine() (
    WINEPREFIX=$(mktemp -d)
    export WINEPREFIX
    unset TMPDIR # a path of this system, which programs under Wine would take for one of theirs
    trap 'wineserver --kill; wineserver --wait; rm -rf "$WINEPREFIX"' EXIT
    LC_ALL=C.UTF-8 wineserver --persistent
    "${top:?}/scripts/cross/wine" wineboot --init >/dev/null 2>&1
    "$@"
)
