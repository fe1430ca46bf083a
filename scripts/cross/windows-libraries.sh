# shellcheck shell=bash
# What lanecheck needs on Windows, installed into `prefix`. Each recipe is run by cached(), and
# leaves the licence of what the zip will hold in $prefix/licences.

host=x86_64-w64-mingw32
prefix=${cache:?}/prefix

# Unpacks a Debian source package, as its authors released it, and enters it.
enter_source() {
    private_apt deb-src source --download-only "$1"
    dpkg-source --skip-patches --extract ./*.dsc source
    cd source || return
}

# keep_licence NAME FILE...
keep_licence() {
    mkdir -p "$prefix/licences"
    cat "${@:2}" >"$prefix/licences/$1.txt"
}

install_with_cmake() {
    cmake -S . -B ../build -G Ninja --toolchain "${top:?}/scripts/cross/mingw.cmake" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE=-O2 -DCMAKE_INSTALL_PREFIX="$prefix" \
        -DBUILD_SHARED_LIBS=OFF "$@"
    nice cmake --build ../build --parallel "${jobs:?}" --target install
}

# describe NAME VERSION LIBRARY: a pkg-config file for a library that comes without one.
describe() {
    mkdir -p "$prefix/lib/pkgconfig"
    printf '%s\n' "Name: $1" "Description: $1" "Version: $2" "Cflags: -I$prefix/include" \
        "Libs: -L$prefix/lib -l$3" >"$prefix/lib/pkgconfig/$1.pc"
}

make_fftw() {
    enter_source fftw3
    sed -i 's/^project *(fftw)/project(fftw C)/' CMakeLists.txt # it would ask for a C++ compiler
    install_with_cmake -DBUILD_TESTS=OFF -DDISABLE_FORTRAN=ON -DCMAKE_C_FLAGS=-DWITH_OUR_MALLOC
    keep_licence fftw COPYRIGHT COPYING
}

make_jansson() {
    enter_source jansson
    install_with_cmake -DJANSSON_BUILD_DOCS=OFF -DJANSSON_EXAMPLES=OFF -DJANSSON_WITHOUT_TESTS=ON
    # An archive shows its private names, and those such as utf8_encode clash with lanecheck's.
    "$host-nm" --extern-only --defined-only --just-symbols "$prefix/lib/libjansson.a" |
        sed -En '/^json/! s/^\w+$/& jansson_&/p' | sort -u >names
    "$host-objcopy" --redefine-syms=names "$prefix/lib/libjansson.a"
    keep_licence jansson LICENSE
}

make_yaml() {
    enter_source libyaml
    install_with_cmake -DBUILD_TESTING=OFF
    sed -i '1i #define YAML_DECLARE_STATIC' "$prefix/include/yaml.h"
    describe yaml-0.1 0 yaml
    keep_licence libyaml License
}

make_xxhash() {
    enter_source xxhash
    "$host-gcc-posix" -O3 -c xxhash.c
    "$host-ar" rcs "$prefix/lib/libxxhash.a" xxhash.o
    cp xxhash.h "$prefix/include"
    describe libxxhash 0 xxhash
    keep_licence xxhash LICENSE
}

make_zlib() {
    cp "/usr/$host/lib/libz.a" "$prefix/lib"
    describe zlib 0 z
    sed '/\*\//q' "/usr/$host/include/zlib.h" | keep_licence zlib -
}

make_cmocka() {
    enter_source cmocka
    install_with_cmake -DWITH_EXAMPLES=OFF -DWITH_STATIC_LIB=ON
    cp ../build/src/libcmocka-static.a "$prefix/lib"
    describe cmocka 0 cmocka-static
}

# The compiler's own libraries, which are linked in: libgcc, libgomp, winpthreads and mingw-w64's.
make_runtime() {
    keep_licence mingw-w64 /usr/share/doc/mingw-w64-common/copyright
    keep_licence gcc /usr/share/doc/gcc-mingw-w64-base/copyright /usr/share/common-licenses/GPL-3
}

# conda-forge's OpenBLAS takes a few functions from Visual C++'s run-time DLL, which may not be
# passed on, and complex functions from the system's, where Wine 8 lacks csqrt. Both imports are
# pointed at a DLL that has mingw-w64's csqrt, and forwards the rest to the system's ucrtbase.dll.
redirect_imports() {
    local imported='VCRUNTIME140.dll|api-ms-win-crt-math-l1-1-0.dll'
    {
        echo EXPORTS
        "$host-objdump" --private-headers "$1" |
            sed -En "/DLL Name: ($imported)/,/^$/ s/^\s+[0-9a-f]+\s+[0-9]+\s+(\w+)$/\1/p" |
            sed -E '/^csqrt$/! s/.*/& = ucrtbase.&/'
    } >blasruntime.def
    "$host-gcc-posix" -shared -static -s -Wl,--undefined=csqrt blasruntime.def \
        -o "$prefix/bin/blasruntime.dll"
    perl -0777 -pi -e "s/($imported)/pack 'a' . length \$1, 'blasruntime.dll'/ge" "$1"
}

# The DLL holds LAPACKE too. It comes without headers, and this system's serve.
make_openblas() {
    CONDA_PKGS_DIRS=$PWD/packages micromamba create --yes --root-prefix "$PWD/root" --no-deps \
        --prefix "$PWD/files" --platform win-64 --override-channels --channel conda-forge \
        'libopenblas=*=pthreads*'
    cp files/Library/bin/openblas.dll "$prefix/bin"
    redirect_imports "$prefix/bin/openblas.dll"
    cp "$prefix/bin/openblas.dll" "$prefix/lib/libopenblas.dll.a" # the linker reads a DLL directly
    cp /usr/include/lapack{,e,e_config,e_mangling}.h "$prefix/include"
    cp "$(pkg-config --variable=includedir openblas)"/{cblas,openblas_config}.h "$prefix/include"
    sed -i '/define OPENBLAS_OS_LINUX/d' "$prefix/include/openblas_config.h"
    describe openblas 0 openblas
    find packages -path '*/libopenblas-*/info/licenses/*' -type f -exec cat {} + |
        keep_licence openblas -
    test -s "$prefix/licences/openblas.txt"
}

# Debian's source lacks gnuplot's windows, which lanecheck has no use for. So this is the portable
# command-line program, which draws SVG, with its code for Windows switched off after the headers.
make_gnuplot() {
    enter_source gnuplot
    printf '#include <%s.h>\n' assert ctype dirent errno fcntl fenv float inttypes io limits locale \
        malloc math setjmp signal std{arg,def,io,lib} string{,s} sys/{stat,time,timeb} time unistd \
        wchar zlib >../plain.h
    printf '#undef %s\n' _WIN32 WIN32 >>../plain.h
    mkdir -p src/beos && touch src/beos/Makefile.in # which configure wants, and Debian left out
    ./configure --host="$host" CC="$host-gcc-posix" CFLAGS=-O1 LDFLAGS='-static -s' \
        PKG_CONFIG_LIBDIR=/dev/null --disable-{plugins,wxwidgets,history-file} \
        --without-{x,qt,lua,gd,cairo,latex,libcerf,readline}
    sed -i '/define READLINE /d' config.h # line editing needs a POSIX terminal
    nice make -C src --jobs="${jobs:?}" gnuplot.exe CPPFLAGS="-include $PWD/../plain.h"
    cp src/gnuplot.exe "$prefix/bin"
    keep_licence gnuplot Copyright
}
