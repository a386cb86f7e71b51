#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Routes in another table or in a VRF, and a default route beside that of a management network.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

# Node b is the way out of old.net and new.net, and has 203.0.113.1 and 2001:db8:e::1 behind it.
gateway()
{
	printf '%s\n' 'a fd00::1 100.64.0.1' 'b fd00::2 100.64.0.2 0.0.0.0/0 ::/0' |
		tee old.addresses >new.addresses
	compile old a-b --pool6 fd00::/64
	compile new a-b-2 --pool6 fd00::/64
	nodes_add a b
	wire a b
	ip_on b 'address add 203.0.113.1 dev lo' 'address add 2001:db8:e::1 dev lo'
	load old b
}

# Prints "TABLE/METRIC" for each place in which a has routes of ours.
places()
{
	ip -n a -details route list table all proto 126 |
		sed -E 's/.* table ([^ ]+).* metric ([0-9]+).*/\1\/\2/' | sort -u | xargs
}

# leaves_by INTERFACE
leaves_by()
{
	assert_eq "$(ip_on a 'route get 203.0.113.1' 'route get 2001:db8:e::1' |
		     grep -c "dev $1 ")" 2 "routes by $1"
}

test_a_default_route_stands_beside_the_management_default()
{
	gateway
	wire a a mgmt far
	ip_on a 'route add default dev mgmt metric 100' 'route add ::/0 dev mgmt metric 100'
	assert_refused 0 '0.0.0.0/0 has another route, whose metric of 100 wins' load old a
	leaves_by mgmt
	ip_on a 'route delete default dev mgmt' 'route delete ::/0 dev mgmt'
	leaves_by ftr0

	# It takes the place of a management default only when it is told to.
	on a ftroute unload
	ip_on a 'route add default dev mgmt metric 9000' 'route add ::/0 dev mgmt metric 9000'
	assert_refused 0 '::/0 already has a route of metric 9000' load old a
	leaves_by mgmt
	load old a --metric 50
	assert_eq "$(places)" main/50
	leaves_by ftr0
	wait_for reaches a 203.0.113.1
	reaches a 2001:db8:e::1
	load old a --metric 9000
	leaves_by mgmt

	load old a --table 1000
	assert_eq "$(places)" 1000/9000
	load old a --table 100
	assert_eq "$(places)" 100/9000
	wire a a lan0 host
	ip_on a 'address add 10.1.0.1/24 dev lan0' \
		"$(sed -n 's/^ip \(rule .*\)/\1/p' "$TOP/docs/routing-tables.md")"
	on a sysctl -q net.ipv4.ip_forward=1
	leaves_by mgmt
	assert_contains "$(ip -n a route get 203.0.113.1 from 10.1.0.2 iif lan0)" 'dev ftr0'
	ip_on a 'route flush table 100'
	wait_for reaches a 100.64.0.2
	assert_lacks "$(on a ftroute show)" '!'
}

test_a_vrf_follows_the_generations()
{
	gateway
	ip_on a 'link add red up type vrf table 10' \
		'route add unreachable default metric 4278198272 table 10'
	assert_refused 2 "there is no VRF 'blue'" load old a --vrf blue
	assert_refused 2 "'to-b' is not a VRF" load old a --vrf to-b
	assert_refused 2 'has table 10, not 11' load old a --vrf red --table 11
	assert_status 1 ip -n a link show ftr0

	load old a
	load new b --stage
	load new a --vrf red --stage
	assert_eq "$(places)" main/4096
	on a ftroute activate
	assert_eq "$(places)" 10/4096
	wait_for reaches a 203.0.113.1 -I red
	reaches a 2001:db8:e::1 -I red
	reaches b 100.64.0.1
	load new a
	assert_contains "$(ip -n a route list vrf red)" '100.64.0.0/10 dev ftr0'
	assert_lacks "$(on a ftroute show)" '!'
	ip_on a 'link set red down'
	shows a '! the VRF of ftr0 is down'
	ip_on a 'link set red up'
	on a ftroute rollback
	assert_eq "$(places)" main/4096
	reaches a fd00::2

	# A file that no longer names the VRF takes the device out of it.
	printf '%s\n' 'version = 1' 'net = old.net' 'node = a' 'on = to-b' 'vrf = red' >a.conf
	on a ftroute load --config a.conf
	ip_on a 'link set ftr0 nomaster'
	shows a "! ftr0 is not in the VRF 'red'"
	on a ftroute load --config a.conf
	sed -i '$d' a.conf
	on a ftroute load --config a.conf
	assert_eq "$(places)" main/4096

	# It stays in one that somebody else has chosen.
	ip_on a 'link set ftr0 master red'
	on a ftroute load --config a.conf
	assert_eq "$(places)" 10/4096
	load old a --vrf default
	assert_eq "$(places)" main/4096
}

run_tests
