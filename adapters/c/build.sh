# Sourced by the run scripts of adapters in C. `build_and_run SOURCE...` compiles the sources with the kit, unless
# it has done so for the same text and flags, and runs the result. It expects $kit, the directory of this file.
# CC and CFLAGS are honoured. Programs are kept in $FLASHORACLE_CACHE, or else in the user's cache directory.

build_and_run() {
    compiler=${CC:-cc}
    flags=${CFLAGS:--O2 -g}
    cache=${FLASHORACLE_CACHE:-${XDG_CACHE_HOME:-${HOME:-}/.cache}/flashoracle}
    sum=$({
        echo "$compiler $flags"
        cat "$kit"/flashoracle-parts/*
        for source in "$kit/flashoracle.c" "$@"; do
            cat "$source"
            cat "${source%/*}"/*.h 2>/dev/null || :
        done
    } | cksum)
    program=$cache/adapter-${sum% *}-${sum#* }
    if [ ! -x "$program" ]; then
        if ! command -v "${compiler%% *}" >/dev/null; then
            echo "this adapter needs a C compiler, and $compiler is not on the PATH: install gcc, or set CC" >&2
            exit 127
        fi
        if ! mkdir -p "$cache" 2>/dev/null || [ ! -w "$cache" ]; then
            echo "the adapter cannot be built in $cache: set FLASHORACLE_CACHE to a directory that can be written" >&2
            exit 1
        fi
        # Several may start at once, so each builds under a name of its own.
        # shellcheck disable=SC2086 # the compiler and the flags are meant to split
        $compiler -std=c99 $flags -I"$kit" -o "$program.$$" "$kit/flashoracle.c" "$@" >&2 </dev/null
        mv -f "$program.$$" "$program"
    fi
    exec "$program"
}
