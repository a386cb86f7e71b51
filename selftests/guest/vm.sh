#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The guest has the kernel, the modules and the isolation that the other tests assume.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

test_runs_the_kernel_asked_for()
{
	case $FTROUTE_KERNEL in
	newest) dpkg --compare-versions "$(uname -r)" gt 6.13 ;;
	debug) [[ $(uname -r) == *-debug ]] ;;
	*) [[ $(uname -r) == "$FTROUTE_KERNEL".* ]] ;;
	esac
}

test_has_no_way_out()
{
	assert_eq "$(ls /sys/class/net)" lo
}

test_modprobe_finds_stock_modules()
{
	modprobe dummy numdummies=0
	[[ -d /sys/module/dummy ]]
}

test_module_is_loaded_and_loads_again()
{
	rmmod ftroute
	modprobe ftroute
	modprobe -r ftroute
	insmod "$TOP/ftroute.ko"
	[[ -d /sys/module/ftroute ]]
}

run_tests
