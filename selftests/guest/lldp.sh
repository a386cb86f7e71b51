#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A folder of the outputs of a real lldpd gives the network as it is wired.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# The runner unpacks lldpd into the cache, so that no daemon starts on the host.
install_lldpd()
{
	cp -r "$CACHE/lldpd/usr/." /usr
	id _lldpd &>/dev/null || useradd --system --user-group _lldpd
	mkdir -p /run/lldpd
}

# start NODE: lldpd in the node's namespace, under a host name with a domain.
start()
{
	printf 'configure system hostname %s.example.org\nconfigure lldp tx-interval 1\n' "$1" \
		>"$1.conf"
	spawn ip netns exec "$1" lldpd -d -k -u "$PWD/$1.socket" -p "$PWD/$1.pid" \
		-O "$PWD/$1.conf" 2>"$1.log"
}

# sees NODE COUNT: saves the node's neighbours, and succeeds if there are that many.
sees()
{
	lldpctl -u "$PWD/$1.socket" -f json >"wired/$1.json" 2>/dev/null &&
		(($(grep -c '\.example\.org' "wired/$1.json") == $2))
}

# Two cables join a and b. c has one neighbour, and lldpctl then writes an object for the list.
# An alias changes what lldpd sends as the port's id and description. d has no neighbour.
test_cables_are_found_with_their_interfaces()
{
	local node

	install_lldpd
	chmod 755 . ..
	mkdir wired
	for node in a b c d; do
		ip netns add "$node"
		defer ip netns delete "$node"
	done
	ip -n a link add e1 type veth peer name e2 netns b
	ip -n a link add e2 type veth peer name e1 netns b
	ip -n b link add e3 type veth peer name e7 netns c
	printf 'link set %s up\n' e1 e2 | ip -n a -batch -
	printf 'link set %s up\n' e1 e2 e3 | ip -n b -batch -
	ip -n c link set e7 up alias 'uplink to b'
	for node in a b c d; do
		start "$node"
	done
	wait_for sees a 2
	wait_for sees b 3
	wait_for sees c 1
	wait_for sees d 0

	ftroute compile wired -o net 2>said
	grep -q 'read as lldp: 4 nodes, 3 links' said || fail "$(<said)"
	assert_eq "$(read-topology wired --rate none 2>/dev/null)" \
		'a:e1~b:e2, a:e2~b:e1, b:e3~c:e7; d'
	assert_eq "$(read-topology wired 2>/dev/null | grep -o 10gbit | wc -l)" 3
}

run_tests
