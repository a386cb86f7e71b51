#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The cables of lib/guests.sh carry packets, and can be cut and muted.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/guests.sh
source "$TOP/selftests/lib/guests.sh"

a_reaches_b()
{
	guest_run a ping -c 1 -W 1 192.0.2.2
}

carrier_is()
{
	[[ $(guest_run "$1" cat /sys/class/net/eth0/carrier) == "$2" ]]
}

test_cable_carries()
{
	guest_run a ip address add 192.0.2.1/24 dev eth0
	guest_run b ip address add 192.0.2.2/24 dev eth0
	wait_for a_reaches_b
}

test_carrier_goes_and_returns()
{
	guest_carrier b eth0 off
	wait_for carrier_is b 0
	assert_status 1 a_reaches_b
	guest_carrier b eth0 on
	wait_for a_reaches_b
}

test_mute_keeps_the_carrier()
{
	guest_mute b eth0
	assert_status 1 a_reaches_b
	carrier_is b 1
	guest_carrier b eth0 on
	wait_for a_reaches_b
}

test_reboot_keeps_only_the_share()
{
	guest_run b touch kept /lost
	guest_reboot b
	guest_run b test -e kept -a ! -e /lost
}

test_cable_carries_after_the_reboot()
{
	guest_run b ip address add 192.0.2.2/24 dev eth0
	wait_for a_reaches_b
	guests_check
}

guest_define a 6.12
guest_define b 6.1
guest_wire a b
guests_boot || exit
run_tests
