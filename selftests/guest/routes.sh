#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The addresses and routes of ftr0 come back when they are removed, and `show` tells until then.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

# The addresses of ftr0, and the destinations of our routes.
state()
{
	{
		ip -n a -oneline address show dev ftr0 | awk '{ print $4 }'
		ip -n a -4 route list proto 126 | cut -d' ' -f1
		ip -n a -6 route list proto 126 | cut -d' ' -f1
	} | sort | xargs
}

is_whole()
{
	[[ $(state) == "$whole" ]]
}

heals()
{
	wait_for is_whole
	assert_lacks "$(on a ftroute show)" '!'
	reaches a fd00::2
	reaches b 100.64.0.1
}

test_the_node_heals_by_itself()
{
	local whole

	network a-b
	whole=$(state)
	assert_contains "$(on a ftroute show --json)" '"problems": []'

	ip_on a 'link set ftr0 down'
	shows a '! ftr0 is down'
	assert_refused 0 'ftr0 is down' on a ftroute traceroute b
	assert_status 1 on b ftroute traceroute a
	ip_on a 'link set ftr0 up'
	heals

	ip_on a 'route flush proto 126'
	heals
	ip -n a -6 route flush proto 126
	heals
	ip_on a 'address flush dev ftr0'
	heals

	on a sysctl -q net.ipv6.conf.all.disable_ipv6=1
	shows a '! IPv6 is disabled on ftr0'
	reaches a 100.64.0.2
	on a sysctl -q net.ipv6.conf.all.disable_ipv6=0
	heals
}

has_route()
{
	[[ $(ip -n a "$1" route list "$2" proto 126) ]]
}

test_only_what_is_wanted_now_comes_back()
{
	echo 'b 10.2.0.0/16 10.3.0.0/16' >old.addresses
	echo 'b 10.3.0.0/16 10.4.0.0/16' >new.addresses
	compile old a-b
	compile new a-b
	nodes_add a b
	wire a b
	ip_on a 'route add 10.4.0.0/16 dev to-b metric 9000'
	on a sysctl -q net.ipv6.conf.default.disable_ipv6=1
	load old a
	load new a
	ip_on a 'route flush proto 126'
	on a sysctl -q net.ipv6.conf.ftr0.disable_ipv6=0
	wait_for has_route -6 fd66:7472:6f75::/64
	wait_for has_route -4 10.3.0.0/16
	assert_eq "$(ip -n a route list proto 126 | cut -d' ' -f1 | xargs)" '10.3.0.0/16 100.64.0.0/10'
}

# The stack refuses a gateway that is an address of its own.
test_a_route_that_cannot_come_back_is_named()
{
	echo 'b fd00::2 2001:db8:2::/48' >pair.addresses
	compile pair a-b
	nodes_add a b
	wire a b
	load pair a
	ip_on a 'address add fd00::2/128 dev lo' 'route delete 2001:db8:2::/48'
	shows a '! ftr0 has lost 1 route, such as that to 2001:db8:2::/48'
	ip_on a 'address delete fd00::2/128 dev lo'
	wait_for has_route -6 2001:db8:2::/48
}

run_tests
