# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The paths that every script needs, and the cache that all checkouts share.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/ftroute
# shellcheck disable=SC2034 # for the scripts that source this one
BUILD_DIR=$(cd "$TOP" && realpath -m "${BUILD:-build}")
PATH=$PATH:/usr/sbin:/sbin

# These scripts run make themselves, whether or not make ran them.
unset MAKEFLAGS MFLAGS MAKELEVEL

say()
{
	printf '%s\n' "$*" >&2
}

die()
{
	say "${0##*/}: $*"
	exit 3
}

# locked FILE COMMAND...: runs COMMAND in a subshell that holds a lock on FILE.
locked()
{
	mkdir -p "${1%/*}" || die "cannot make ${1%/*}"
	(flock 9 && "${@:2}") 9>"$1"
}

fill_entry()
{
	local entry=$1

	[[ ! -d $entry ]] || return 0
	rm -rf "$entry.part" && mkdir "$entry.part" && cd "$entry.part" &&
		"${@:2}" >&2 && rm -rf .apt && mv "$entry.part" "$entry"
}

# cached NAME COMMAND...: unless $CACHE/NAME exists, runs COMMAND in an empty directory and then
# gives the directory that name. An entry is therefore either complete or absent, and it never
# changes under a running guest.
cached()
{
	[[ -d $CACHE/$1 ]] || locked "$CACHE/$1.lock" fill_entry "$CACHE/$1" "${@:2}" ||
		die "cannot prepare $CACHE/$1"
}
