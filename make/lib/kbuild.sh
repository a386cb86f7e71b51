# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Builds the module. Before Linux 6.13 kbuild puts objects beside their sources, so each kernel
# gets a tree of links to the sources.

# shellcheck source=make/lib/cache.sh
source "$(dirname "${BASH_SOURCE[0]}")/cache.sh"

headers_release()
{
	sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"
}

# module_tree NAME: a place for such a tree. Kbuild cannot work under a path with a space in it.
module_tree()
{
	if [[ $BUILD_DIR == *[^[:alnum:]/._+-]* ]]; then
		echo "$CACHE/module-$(cksum <<<"$BUILD_DIR" | cut -d' ' -f1)/$1"
	else
		echo "$BUILD_DIR/module/$1"
	fi
}

# run_kbuild HEADERS TREE [MAKE ARGUMENT]...: does nothing if no source has changed.
run_kbuild()
{
	local headers=$1 tree=$2 sources=("$TOP/Kbuild" "$TOP/kmod" "$TOP/netlink")

	# Find also has something to say if there has been no build.
	[[ -n $(find "${sources[@]}" "$headers/Module.symvers" -newer "$tree/built" 2>&1) ]] ||
		return 0
	mkdir -p "$tree" && touch "$tree/started" && find "$tree" -type l -delete &&
		cp -rs "${sources[@]}" "$tree" &&
		make -s -j"$(nproc)" -C "$headers" M="$tree" CONFIG_DEBUG_INFO_BTF_MODULES= \
			"${@:3}" modules &&
		mv "$tree/started" "$tree/built"
}

# build_module HEADERS: prints the path of ftroute.ko.
build_module()
{
	local headers tree

	headers=$(realpath "$1") && tree=$(module_tree "$(headers_release "$headers")") &&
		locked "$tree.lock" run_kbuild "$headers" "$tree" >&2 && echo "$tree/ftroute.ko"
}
