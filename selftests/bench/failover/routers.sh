# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Starts each contender on a node: start_ROUTER NODE. PEERS holds Debian's packages, unpacked.

HELLO_MS=100
MULTIPLIER=3

# neighbours_of NODE: lines of an interface and its link's weight.
neighbours_of()
{
	awk -v node="$1" '$1 == node { print "to-" $2, $3 } $2 == node { print "to-" $1, $3 }' \
		network.txt
}

# daemon NODE PROGRAM ARGUMENT...
daemon()
{
	local libraries=$PEERS/usr/lib/x86_64-linux-gnu

	spawn nsenter --net="/run/netns/$1" env LD_LIBRARY_PATH="$libraries:$libraries/frr" \
		"$PEERS/$2" "${@:3}"
}

start_ftroute()
{
	load network "$1" --hello-interval $HELLO_MS --hello-multiplier $MULTIPLIER
}

# frr_daemon NODE NAME: its configuration is NODE.NAME.
frr_daemon()
{
	touch "$1.$2"
	daemon "$1" "usr/lib/frr/$2" --pathspace "$1" --config_file "$PWD/$1.$2" --vty_port 0 \
		--user root --group root --log-level warnings --log stdout
}

# start_frr NODE INTERFACE_LINES ROUTER_LINES
start_frr()
{
	local interface weight

	grep -q ^frrvty: /etc/group || echo 'frrvty:x:990:root' >>/etc/group
	rm -rf "/run/frr/$1"
	mkdir -p "/run/frr/$1"
	{
		printf '%s\n' 'interface lo' 'ipv6 ospf6 area 0' 'ipv6 ospf6 passive'
		while read -r interface weight; do
			printf '%s\n' "interface $interface" 'ipv6 ospf6 area 0' \
				'ipv6 ospf6 network point-to-point' "ipv6 ospf6 cost $weight" "$2"
		done < <(neighbours_of "$1")
		printf '%s\n' 'router ospf6' "ospf6 router-id 192.0.2.$(printf %d "'$1")" "$3"
	} >"$1.ospf6d"
	frr_daemon "$1" zebra
	wait_for test -S "/run/frr/$1/zserv.api"
	[[ ! -e $1.bfdd ]] || frr_daemon "$1" bfdd
	frr_daemon "$1" ospf6d
}

start_ospf_default()
{
	start_frr "$1" '' ''
}

start_ospf_tuned()
{
	printf '%s\n' bfd 'profile fast' "transmit-interval $HELLO_MS" "receive-interval $HELLO_MS" \
		"detect-multiplier $MULTIPLIER" >"$1.bfdd"
	start_frr "$1" $'ipv6 ospf6 hello-interval 1\nipv6 ospf6 dead-interval 3
		ipv6 ospf6 retransmit-interval 1\nipv6 ospf6 bfd\nipv6 ospf6 bfd profile fast' \
		$'timers throttle spf 0 1 50\ntimers lsa min-arrival 0'
}

start_babeld()
{
	local interface weight

	{
		printf '%s\n' 'link-detect true' 'smoothing-half-life 0'
		while read -r interface weight; do
			echo "interface $interface type wired hello-interval 0.$HELLO_MS" \
				"rxcost $((96 * weight))"
		done < <(neighbours_of "$1")
	} >"$1.babeld"
	daemon "$1" usr/sbin/babeld -c "$1.babeld" -I '' -S "$1.state" -r
}
