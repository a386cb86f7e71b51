#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The tunnels that `load` makes between namespaces behind a plain IP router.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/underlay.sh
source "$TOP/selftests/lib/underlay.sh"

machines()
{
	nodes_add "$@"
	underlay "$@"
}

# Interfaces with their indexes, and routes. Whatever is made again gets another index.
snapshot()
{
	ip_on a 'link show' 'route list table all proto 126'
}

# carries_full_packets FROM TO
carries_full_packets()
{
	[[ $(ip -n "$1" link show ftr0) =~ mtu\ ([0-9]+) ]]
	reaches "$1" "$(address_of "$2" 4)" -M 'do' -s $((BASH_REMATCH[1] - 28))
}

test_vxlan_goes_round_a_filtered_path()
{
	machines a b c
	underlay_of a b c >ring.addresses
	compile ring a-b b-c c-a
	ip_on c 'link set eth0 mtu 1400'
	load_tunnels ring a b c
	wait_for ports_up a b c
	assert_contains "$(ip -n a link show "$(tunnel_to a b)")" 'mtu 1450'
	shows c 'narrow MTU: the link carries 1350 bytes, not 1450'
	carries_full_packets a b

	ip_on router 'rule add from 10.0.1.2 to 10.0.2.2 blackhole' \
		'rule add from 10.0.2.2 to 10.0.1.2 blackhole'
	wait_for shows a 'UDP port 4789 is filtered, or 10.0.2.2 is down'
	wait_for path_is a b a c b
	reaches a "$(address_of b 6)"
	ip_on a 'route delete default'
	shows a 'the underlay has no route to 10.0.2.2'

	ip_on a 'link add ftr-vx0 type dummy'
	on a ftroute unload
	assert_eq "$(ip -n a -brief link | cut -d' ' -f1 | cut -d@ -f1 | xargs)" 'lo eth0 ftr-vx0'
}

test_wireguard_follows_the_generations()
{
	local kept first

	machines a b c
	UNDERLAY=([a]=2001:db8:1::2 [b]=2001:db8:2::2 [c]=2001:db8:3::2)
	new_keys a b c
	underlay_of a b c >old.addresses
	compile old a-b b-c
	load_tunnels old a b c
	wait_for ports_up a b c
	carries_full_packets a c
	kept=$(ip -n b link show "$(tunnel_to b a)") first=$(tunnels b)
	assert_contains "$kept" 'mtu 1420'

	# The next generation has a link from a to c, and a new key for c.
	new_keys c
	underlay_of a b c >new.addresses
	compile new a-b b-c a-c --previous old.net
	load_tunnels new a b c --stage
	wait_for ports_up a b c
	assert_eq "$(tunnels b | wc -w)" 3
	path_is a c a b c
	ip_on a "link delete $(tunnels a | xargs -n 1 | grep -v "$(tunnel_to a b)")"
	shows a 'load the node again to make this tunnel'
	for node in a b c; do
		on "$node" ftroute activate
	done
	wait_for path_is a c a c

	# Going back needs neither the old file nor the old key.
	rm old.net
	for node in a b c; do
		on "$node" ftroute rollback
	done
	wait_for path_is a c a b c
	on b ftroute unload --inactive
	assert_eq "$(tunnels b)" "$first"
	assert_eq "$(ip -n b link show "$(tunnel_to b a)")" "$kept"
}

test_a_wrong_key_is_named()
{
	local before

	machines a b
	new_keys a b stranger
	underlay_of a b >pair.addresses
	compile pair a-b
	before=$(snapshot)
	assert_refused 2 'wrong key: the private key in' on a ftroute load pair.net a \
		--private-key stranger.key
	assert_eq "$(snapshot)" "$before"

	load_tunnels pair a
	on a wg set "$(tunnels a)" private-key stranger.key
	load_tunnels pair b
	shows a 'has a wrong key, not that of the NET file'
	shows b 'the likely cause is a wrong key, unless 10.0.1.2 is not loaded'
	install "$(command -v ftroute)" /run
	assert_contains "$(on b setpriv --reuid 65534 /run/ftroute show --json)" 'cause is a wrong key'
	load_tunnels pair a
	wait_for ports_up a b
	assert_lacks "$(on a ftroute show && on a ftroute show --json)" "$(<a.key)"

	# A route that comes later cannot be refused, but nothing circles.
	ip_on a "route add 10.0.2.2 via $(address_of b 4) dev ftr0 onlink"
	wait_for shows a 'the tunnel loops'
	assert_le 1 "$(counter a drop_loop)"
	# Hellos keep coming, so the count that is read later may be the larger.
	assert_le "$(counter a sent)" "$(counter a drop_loop)" 'packets into ftr0'
}

test_a_load_that_fails_leaves_no_tunnel()
{
	local before

	machines a b c
	new_keys a b c
	underlay_of a b >old.addresses
	underlay_of a c >clash.addresses
	underlay_of a b c >new.addresses
	compile old a-b --wireguard-ports 61000
	compile clash a-c --wireguard-ports 61000
	compile new a-b a-c --wireguard-ports 61000-61001 --previous old.net
	load_tunnels old a
	ip_on a 'link add rival up type vxlan id 1 dstport 61001'
	before=$(snapshot)
	assert_refused 2 'compile with --previous' load_tunnels clash a --stage
	assert_refused 3 "to 'c': UDP port 61001 is in use" load_tunnels new a --stage
	assert_eq "$(snapshot)" "$before"
}

test_a_tunnel_into_ftr0_is_refused()
{
	local before

	machines a b
	underlay_of a b | tee {good,exit}.addresses >bad.addresses
	echo 'b 10.0.2.0/24' >>bad.addresses
	echo 'b 0.0.0.0/0' >>exit.addresses
	compile good a-b
	compile bad a-b
	compile exit a-b
	before=$(snapshot)
	assert_refused 2 'far end, 10.0.2.2, leads into ftr0 as part of 10.0.2.0/24' load_tunnels bad a
	assert_eq "$(snapshot)" "$before"

	# A default route is harmless until it wins, by its metric or by a rule.
	load_tunnels exit a
	ip_on a 'rule add lookup 7'
	before=$(snapshot)
	assert_refused 2 'as part of 0.0.0.0/0' load_tunnels exit a --metric 50
	assert_refused 2 'leads into ftr0' load_tunnels exit a --table 7
	assert_eq "$(snapshot)" "$before"

	# The routes may change between staging and activating.
	ip_on a 'route add 10.0.2.2 via 10.0.1.1'
	load_tunnels bad a --stage
	ip_on a 'route delete 10.0.2.2'
	assert_refused 2 'leads into ftr0' on a ftroute activate
	shows a 'the tunnel loops, since the route to 10.0.2.2 leads into ftr0'
	on a ftroute unload

	# At boot the underlay may have no route yet.
	ip_on a 'route delete default'
	printf '%s\n' 'version = 1' 'net = exit.net' 'node = a' >a.conf
	assert_refused 0 'the underlay has no route to 10.0.2.2 yet' on a ftroute load --config a.conf
}

test_the_user_s_tunnel_into_ftr0_is_refused()
{
	local name

	machines a
	new_keys peer
	echo 'b 10.0.2.0/24 2001:db8:2::/48' >bad.addresses
	compile bad a-b
	ip_on a 'link add vx type vxlan id 1 remote 10.0.2.2 dstport 4789' \
		'link add gre type ip6gre remote 2001:db8:2::2' 'link add wg up type wireguard'
	ip_on router 'link add moved type wireguard' 'link set moved netns a'
	ip_on a 'link set moved up'
	for name in wg moved; do
		on a wg set $name peer "$(wg pubkey <peer.key)" endpoint 10.0.2.2:51820
	done
	for name in vx gre wg; do
		assert_refused 2 "the tunnel $name loops" on a ftroute load bad.net a --on $name
	done
	# This one sends from the namespace in which it was made.
	on a ftroute load bad.net a --on moved
	shows a 'no neighbour is heard on moved; no WireGuard handshake has succeeded'
}

run_tests
