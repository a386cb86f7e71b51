# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Fetches Debian's source of Linux, which the test harness, two linters and the debug kernel need.

# shellcheck source=make/lib/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/debian.sh"

SOURCE_PACKAGE=linux-source-6.12

fetch_source_archive()
{
	"$TOP/make/packages.sh" module || return
	say "Fetching $SOURCE_PACKAGE into $CACHE; it is not installed."
	use_release bookworm && download "$SOURCE_PACKAGE" &&
		unpack "$SOURCE_PACKAGE" --strip-components=3 "./usr/src/$SOURCE_PACKAGE.tar.xz"
}

# unpack_source [PATH]...: these parts of the source, or all of it, into the current directory.
unpack_source()
{
	cached source-archive fetch_source_archive
	xz -T0 -dc "$CACHE/source-archive/$SOURCE_PACKAGE.tar.xz" |
		tar -x --strip-components=1 "${@/#/$SOURCE_PACKAGE/}"
}

# Prints a directory that has the test harness, checkpatch and the YNL tools where Linux has them.
kernel_tools()
{
	cached kernel-tools unpack_source \
		tools/testing/selftests/kselftest{.h,_harness.h,/ktap_helpers.sh} \
		scripts/{checkpatch.pl,spelling.txt,const_structs.checkpatch} \
		tools/net/ynl Documentation/netlink
	echo "$CACHE/kernel-tools"
}
