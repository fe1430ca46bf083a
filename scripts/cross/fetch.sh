# shellcheck shell=bash
# Packages for another system, fetched into the folder `cache` without changing this one's apt.
# Source it after scripts/setup.sh.

# private_apt deb|deb-src ARGUMENT...: apt-get on this system's sources, with lists of its own.
private_apt() {
    local type=$1 state=${cache:?}/apt file
    shift
    mkdir -p "$state"/{sources,lists/partial,archives/partial}
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        if [[ -f $file ]]; then
            sed -E "/^deb-src /d; s/^deb /$type /; s/^Types:.*/Types: $type/" "$file" \
                >"$state/sources/${file##*/}"
        fi
    done
    local apt=(apt-get -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$state/sources"
        -o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$state"
        -o "APT::Architecture=${architecture:?}" -o "APT::Architectures=$architecture")
    # A third party's source may have nothing of this type, which need not stop the rest.
    "${apt[@]}" update || true
    "${apt[@]}" "$@"
}

# cached NAME: runs the function make_NAME in the empty folder $cache/NAME, unless it has done so
# since it was last edited.
cached() {
    local folder=${cache:?}/$1 recipe
    recipe=$(declare -f "make_$1")
    [[ -f $folder.done && $(<"$folder.done") == "$recipe" ]] && return
    echo "Preparing $1 in $folder" >&2
    rm -rf "$folder" "$folder.done"
    mkdir -p "$folder"
    # In the background, since `set -e` is ignored inside a command whose status is tested.
    (cd "$folder" && "make_$1") >"$folder.log" 2>&1 &
    if ! wait $!; then
        tail -n 30 "$folder.log" >&2
        echo "That failed; the whole log is $folder.log" >&2
        return 2
    fi
    echo "$recipe" >"$folder.done"
}
