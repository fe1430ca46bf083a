# shellcheck shell=bash
# Finding packages and building, for the scripts that source this after setting `top`.
# Everything here prints to standard error, which leaves standard output to the program.

# shellcheck disable=SC2034 # the lists are read by those scripts
{
    BUILD_PACKAGES=(gcc libc6-dev cmake ninja-build pkg-config libfftw3-dev libopenblas-dev
        liblapacke-dev libyaml-dev libjansson-dev zlib1g-dev libxxhash-dev gnuplot-nox)
    TEST_PACKAGES=(libcmocka-dev python3)
    CLANG_PACKAGES=(clang libclang-rt-dev libomp-dev)
    FUZZ_OPTIONS=(-DCMAKE_C_COMPILER=clang -DLANECHECK_FUZZ=ON -DLANECHECK_STATIC_BLAS=OFF
        -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold
        -DCMAKE_BUILD_TYPE=Debug "-DCMAKE_C_FLAGS_DEBUG=-O1 -gline-tables-only")
}

# Up to LLVM 16, LeakSanitizer can crash at exit on a misread TLS block (google/sanitizers#1322).
export ASAN_OPTIONS=intercept_tls_get_addr=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}

# Shows a command's output only if it fails, and then without a build's progress lines.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    if ((status != 0)); then
        sed '\|^\[[0-9/ %]*\] |d' <<<"$output" >&2
    fi
    return "$status"
}

# Prints those of the named packages that are neither installed nor provided by one that is.
missing_packages() {
    local present package
    present=$(dpkg-query --show --showformat='${db:Status-Status} ${Package} ${Provides} \n' |
        grep '^installed' | tr ',\n' '  ')
    for package in "$@"; do
        if [[ $present != *" $package "* ]] && ! command -v "${package%-nox}" >/dev/null; then
            echo "$package"
        fi
    done
}

# Installs what is missing, and says so first. Off Debian and its kin, CMake names what it lacks.
need_packages() {
    local missing as_root=()
    command -v dpkg-query >/dev/null || return 0
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    local install=(apt-get install --yes --no-install-recommends "${missing[@]}")
    {
        echo "These packages are missing: ${missing[*]}"
        echo "Installing them with: ${as_root[*]:+sudo }${install[*]}"
        # One unreachable source fails the update, but need not stop the installation.
        quietly "${as_root[@]}" apt-get update || true
        quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive "${install[@]}" </dev/null
    } >&2 && return 0
    echo "That failed. Run the command above as root, then try again." >&2
    return 2
}

# configure FOLDER [CMAKE OPTION...]. A folder made by hand keeps its generator.
configure() {
    local folder=$1
    shift
    if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        set -- -G Ninja "$@"
    fi
    quietly cmake -S "${top:?}" -B "$folder" "$@" || return 2
}

# compile FOLDER [--target NAME...]
compile() {
    quietly cmake --build "$@" --parallel "$(nproc)" || return 2
}
