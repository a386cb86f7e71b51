# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Builds the module. Before Linux 6.13 kbuild puts objects beside their sources, so each kernel
# gets a tree of links to the sources.

# shellcheck source=make/lib/cache.sh
source "$(dirname "${BASH_SOURCE[0]}")/cache.sh"

MODULE_SOURCES=("$TOP/Kbuild" "$TOP/kmod" "$TOP/netlink")

headers_release()
{
	sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"
}

# module_tree NAME: prints where such a tree goes. Kbuild cannot work in a path that has a space.
module_tree()
{
	if [[ $BUILD_DIR == *[^[:alnum:]/._+-]* ]]; then
		echo "$CACHE/module-$(cksum <<<"$BUILD_DIR" | cut -d' ' -f1)/$1"
	else
		echo "$BUILD_DIR/module/$1"
	fi
}

# With FTROUTE_STRICT=1 every warning is an error. The linter builds in this way, and CI sets it
# for the tests too, so that the two share one build for each kernel.
STRICT_FLAGS=(W=1 KCFLAGS='-Werror -g0')

# kbuild HEADERS TREE [MAKE ARGUMENT]...
kbuild()
{
	make -s -j"$(nproc)" -C "$1" M="$2" CONFIG_DEBUG_INFO_BTF_MODULES= \
		${FTROUTE_STRICT:+"${STRICT_FLAGS[@]}"} "${@:3}" modules
}

# module_is_current HEADERS TREE: find also prints something if there has been no build yet.
module_is_current()
{
	[[ -z $(find "${MODULE_SOURCES[@]}" "$1/Module.symvers" -newer "$2/built" 2>&1) ]]
}

# update_tree HEADERS TREE
update_tree()
{
	module_is_current "$@" && return
	mkdir -p "$2" && touch "$2/started" && find "$2" -type l -delete &&
		cp -rs "${MODULE_SOURCES[@]}" "$2" && kbuild "$@" && mv "$2/started" "$2/built"
}

# build_module HEADERS: prints the path of ftroute.ko.
build_module()
{
	local headers tree

	headers=$(realpath "$1") || return
	tree=$(module_tree "${FTROUTE_STRICT:+strict-}$(headers_release "$headers")") || return
	module_is_current "$headers" "$tree" ||
		locked "$tree.lock" update_tree "$headers" "$tree" >&2 || return
	echo "$tree/ftroute.ko"
}
