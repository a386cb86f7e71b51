#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Upgrading a running network from the module of release 0.1. This builds that module under the
# name "ftroutf", with a copy of today's tool to match, so that one guest can hold both.
# ../lib/upgrade.sh is the part that runs in the guest.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/vm/guest.sh
source "$TOP/selftests/vm/guest.sh"

# The new name has the same length, so it can replace the old in a binary.
rename()
{
	LC_ALL=C sed s/ftroute/ftroutf/g "$1" >"$2"
}

build_released_module()
{
	tar -xf "$DATA/v1/module.tar.xz" &&
		FTROUTE_STRICT='' kbuild "$(realpath "$CACHE/kernel-6.12/headers")" "$PWD" &&
		rename ftroute.ko ftroutf.ko
}

test_modules_first_and_then_the_generation()
{
	local name

	vm_build_userspace
	need_kernel 6.12
	name=module-v1-$(headers_release "$CACHE/kernel-6.12/headers")
	cached "$name" build_released_module
	rename "$BUILD_DIR/ftroute" ftroutf
	chmod +x ftroutf
	"$TOP/selftests/vm.sh" --icount bash "$TOP/selftests/lib/upgrade.sh" \
		"$CACHE/$name/ftroutf.ko" "$PWD/ftroutf"
}

run_tests
