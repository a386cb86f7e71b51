# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Builds the kernel of debug.config. The objects stay, so a change to that file costs little.

# shellcheck source=make/lib/source.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../make/lib/source.sh"
# shellcheck source=make/lib/kernel.sh
source "$TOP/make/lib/kernel.sh"

DEBUG_CONFIG=$TOP/selftests/vm/debug.config

debug_kernel_is_current()
{
	cmp -s "$DEBUG_CONFIG" "$CACHE/kernel-debug/debug.config"
}

configure_debug_kernel()
{
	local ignored

	cp "$DEBUG_CONFIG" wanted.config &&
		make -s -C "$CACHE/source" O="$PWD" KCONFIG_ALLCONFIG="$PWD/wanted.config" \
			allnoconfig || return
	ignored=$(grep ^CONFIG wanted.config | grep -vxFf .config || true)
	[[ -z $ignored ]] || die "these lines of debug.config have no effect: $ignored"
}

build_debug_kernel()
{
	local kernel=$CACHE/kernel-debug objects=$CACHE/debug-objects

	debug_kernel_is_current && return
	"$TOP/make/packages.sh" build debug || return
	cached source unpack_source
	say "Building the debug kernel in $CACHE; the first time takes about 20 minutes of CPU."
	mkdir -p "$objects" "$kernel/early" && cd "$objects" && configure_debug_kernel &&
		nice make -s -j"$(nproc)" vmlinux modules &&
		make -s INSTALL_MOD_PATH="$kernel" modules_install &&
		ln -sfn "lib/modules/$(make -s kernelrelease)" "$kernel/modules" &&
		ln -sfn "$objects" "$kernel/headers" &&
		install -m 644 vmlinux "$kernel/vmlinux" &&
		cp wanted.config "$kernel/debug.config"
}

# need_guest_kernel 6.1|6.12|newest|debug
need_guest_kernel()
{
	[[ $1 == debug ]] || { need_kernel "$1"; return; }
	check_cache_path
	debug_kernel_is_current || locked "$CACHE/kernel-debug.lock" build_debug_kernel >&2 ||
		die "cannot build the debug kernel"
}
