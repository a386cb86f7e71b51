#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# load, activate, rollback, unload and avoid, and the addresses and routes that follow them.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"

# From old to new, d joins, b loses a prefix and gives one to c, and d takes a part of c's.
prepare()
{
	cd "$SCRATCH" || return
	cat >old.addresses <<-END
	a 192.0.2.1 2001:db8::1 10.1.0.0/16 2001:db8:1::/48
	b 192.0.2.2 2001:db8::2 10.2.0.0/16 10.20.0.0/16 2001:db8:2::/48
	c 10.3.0.0/16
	END
	cat >new.addresses <<-END
	a 192.0.2.1 2001:db8::1 10.1.0.0/16 2001:db8:1::/48
	b 192.0.2.2 2001:db8::2
	c 10.3.0.0/16 10.20.0.0/16 2001:db8:2::/48
	d 192.0.2.4 10.4.0.0/16 10.3.4.0/24
	END
	compile old a-b b-c a-c && compile new c-d a-c b-c a-b
}

# A node with nothing behind its one interface.
lone_node()
{
	cp "$SCRATCH"/*.net .
	nodes_add a
	ip_on a 'link set lo up' 'link add to-b up type veth peer name lan' 'link set lan up'
}

triangle()
{
	cp "$SCRATCH"/*.net .
	nodes_add a b c
	wire a b && wire b c && wire a c
	load old a b c 2>/dev/null
	wait_for ports_up a b c
}

# Ours, as DESTINATION or DESTINATION>GATEWAY. The gateways from the pools are just "pool".
routes()
{
	{ ip -n "$1" -4 route list proto 126 && ip -n "$1" -6 route list proto 126; } |
		awk '{ sub(/^(100|fd66).*/, "pool", $3); print $1 ($2 == "via" ? ">" $3 : "") }' |
		xargs
}

# All that a load may touch.
snapshot()
{
	ip_on a 'route list table all proto 126' 'address show dev ftr0'
	ip -n a -6 route list proto 126
	on a ftroute show --json | sed -E 's/"age_ms": [0-9]+//g'
}

OLD4='10.2.0.0/16>192.0.2.2 10.3.0.0/16>pool 10.20.0.0/16>192.0.2.2 100.64.0.0/10 192.0.2.2'
OLD6='2001:db8::2 2001:db8:2::/48>2001:db8::2 fd66:7472:6f75::/64'
STAGED4='10.2.0.0/16>192.0.2.2 10.3.0.0/16>pool 10.4.0.0/16>192.0.2.4 10.20.0.0/16>192.0.2.2'
STAGED4+=' 100.64.0.0/10 192.0.2.2 192.0.2.4'
NEW4='10.3.0.0/16>pool 10.3.4.0/24>192.0.2.4 10.4.0.0/16>192.0.2.4 10.20.0.0/16>pool'
NEW4+=' 100.64.0.0/10 192.0.2.2 192.0.2.4'
NEW6='2001:db8::2 2001:db8:2::/48>pool fd66:7472:6f75::/64'

test_routes_follow_the_generations()
{
	lone_node
	load old a
	assert_eq "$(routes a)" "$OLD4 $OLD6"
	load new a --stage
	assert_eq "$(routes a)" "$STAGED4 $OLD6"
	rm ./*.net
	on a ftroute activate
	assert_eq "$(routes a)" "$NEW4 $NEW6"
	assert_refused 2 staged on a ftroute activate
	on a ftroute rollback
	assert_eq "$(routes a)" "$STAGED4 $OLD6"
	on a ftroute unload --inactive
	assert_eq "$(routes a)" "$OLD4 $OLD6"
	assert_refused 2 previous on a ftroute rollback
	on a ftroute unload
	assert_eq "$(routes a)" ''
	on a ftroute unload
	assert_status 0 on a ftroute show --json
	assert_contains "$stdout" '"node": null'
	assert_status 3 on a ftroute stats
}

test_loading_twice_changes_nothing()
{
	local before

	lone_node
	load old a
	load new a --stage
	before=$(snapshot)
	spawn nsenter --net=/run/netns/a ip -oneline monitor route >changes
	wait_for sees_a_change
	load old a
	load new a --stage
	assert_eq "$(snapshot)" "$before"
	assert_lacks "$(<changes)" 'proto 126'
}

sees_a_change()
{
	ip_on a 'route add blackhole 203.0.113.0/24' 'route delete blackhole 203.0.113.0/24'
	[[ -s changes ]]
}

test_loading_again_mends_what_was_removed()
{
	lone_node
	load old a
	ip_on a 'link set ftr0 down'
	load old a
	assert_eq "$(routes a)" "$OLD4 $OLD6"
	reaches a 2001:db8::1
}

test_only_a_large_network_gets_a_link_local_gateway()
{
	lone_node
	echo '2 2001:db8:2::/48' >prefixes
	ftroute generate star 1024 | ftroute compile - -o small.net --addresses prefixes \
		--direct none
	ftroute generate star 1025 | ftroute compile - -o large.net --addresses prefixes \
		--direct none
	on a ftroute load small.net 1 --on to-b
	assert_eq "$(routes a)" '100.64.0.0/10 2001:db8:2::/48>pool fd66:7472:6f75::/64'
	on a ftroute load large.net 1 --on to-b
	assert_eq "$(routes a)" '100.64.0.0/10 2001:db8:2::/48>pool fd66:7472:6f75::/64>fe80::1'
	on a ftroute rollback
	assert_eq "$(routes a)" '100.64.0.0/10 2001:db8:2::/48>pool fd66:7472:6f75::/64'
}

# The holder of the lock is listed once, and so is each command that waits for it.
lock_has_users()
{
	(($(grep -c ' FLOCK ' /proc/locks) == $1))
}

waits_its_turn()
{
	local before holder waiter

	before=$(snapshot)
	spawn nsenter --net=/run/netns/a hold-lock
	holder=$!
	wait_for lock_has_users 1
	"$@" &
	waiter=$!
	wait_for lock_has_users 2
	assert_eq "$(snapshot)" "$before"
	kill $holder
	wait $waiter
}

test_changes_take_turns()
{
	lone_node
	load old a
	waits_its_turn load new a
	assert_eq "$(routes a)" "$NEW4 $NEW6"
	waits_its_turn on a ftroute rollback
	assert_eq "$(routes a)" "$STAGED4 $OLD6"
	waits_its_turn on a ftroute activate
	waits_its_turn on a ftroute avoid new.net a b
	waits_its_turn on a ftroute unload
	assert_eq "$(routes a)" ''
}

test_a_failed_load_changes_nothing()
{
	local before

	lone_node
	# The stack refuses a gateway that is an address of its own.
	ip_on a 'address add 2001:db8::2/128 dev lo'
	assert_refused 3 'cannot add the route to 2001:db8:2::/48' load old a
	assert_status 1 ip -n a link show ftr0
	compile other a-b
	load other a
	load new a
	before=$(snapshot)
	assert_refused 3 'cannot add the route to 2001:db8:2::/48' load old a
	assert_refused 2 "no interface 'eth9'" on a ftroute load old.net a --on to-b,eth9
	assert_refused 2 "this is node 'a'" on a ftroute load old.net b --on to-b
	assert_refused 3 'run this as root' on a setpriv --bounding-set -net_admin \
		ftroute load old.net a --on to-b
	head -c -9 old.net >cut.net
	assert_refused 2 cut.net load cut a
	assert_eq "$(snapshot)" "$before"
}

test_others_routes_and_addresses_stay()
{
	lone_node
	ip_on a 'route add 10.2.0.0/16 dev lan metric 9000' 'route add 2001:db8:2::/48 dev lan' \
		'route add 100.100.0.0/16 dev lan'
	assert_refused 0 '10.2.0.0/16 already has a route' load old a
	assert_contains "$stderr" '2001:db8:2::/48 already has a route'
	assert_contains "$(ip -n a route get 10.2.0.1)" 'dev lan'
	assert_contains "$(ip -n a route get 2001:db8:2::1)" 'dev lan'
	assert_lacks "$(routes a)" 100.64.0.0/10
	assert_contains "$(routes a)" ' 100.'
	ip_on a 'route add 10.9.0.0/16 via 192.0.2.2 dev ftr0 onlink' 'route add 10.20.0.0/16 dev lan' \
		'address add 198.51.100.1/32 dev ftr0'
	load new a
	assert_contains "$(ip -n a route list 10.9.0.0/16)" 'via 192.0.2.2'
	assert_contains "$(ip -n a route get 10.20.0.1)" 'dev lan'
	assert_contains "$(ip -n a address show dev ftr0)" 198.51.100.1
	on a ftroute unload
	assert_contains "$(ip -n a route list 10.2.0.0/16)" 'dev lan'
}

test_a_changed_address_is_replaced()
{
	lone_node
	echo 'a 192.0.2.9 2001:db8::9' >moved.addresses
	compile moved a-b
	load old a
	load moved a --stage
	assert_contains "$(ip -n a route get fd66:7472:6f75::1)" 'src 2001:db8::1 '
	on a ftroute activate
	assert_eq "$(ip -n a -brief address show dev ftr0 scope global | xargs | cut -d' ' -f3-)" \
		'192.0.2.9/32 2001:db8::9/128'
	assert_eq "$(routes a)" '100.64.0.0/10 fd66:7472:6f75::/64'
}

test_settings_that_drop_traffic_are_named()
{
	lone_node
	on a sysctl -qw net.ipv4.conf.all.rp_filter=1
	assert_refused 0 'sysctl -w net.ipv4.ip_forward=1' load old a
	assert_contains "$stderr" 'sysctl -w net.ipv6.conf.all.forwarding=1'
	assert_contains "$stderr" 'sysctl -w net.ipv4.conf.ftr0.rp_filter=2'
	on a sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1 \
		net.ipv4.conf.ftr0.rp_filter=2
	assert_status 0 load old a
	assert_eq "$stderr" ''
	on a sysctl -qw net.ipv6.conf.ftr0.disable_ipv6=1
	assert_refused 0 'IPv6 is disabled' load old a
	assert_eq "$(routes a)" "$OLD4"
}

test_the_file_says_all()
{
	lone_node
	printf '%s\n' 'version = 1' 'net = old.net' 'node = a' 'on = to-b, later' >a.conf
	cat a.conf - >slow.conf <<<'hello-interval = 700'
	assert_refused 0 "no interface 'later' yet" on a ftroute load --config slow.conf
	shows a 'a hello every 700 ms'
	on a ftroute load --config a.conf
	shows a 'a hello every 100 ms'
}

test_a_rolling_update_loses_nothing()
{
	local node

	triangle
	nodes_add d
	wire c d
	ip_on a 'address add 10.1.0.1/32 dev lo'
	ip_on c 'address add 10.3.0.1/32 dev lo' 'address add 10.20.0.1/32 dev lo'
	ip_on d 'address add 10.4.0.1/32 dev lo'
	stream_start node a b 2001:db8::2 --rate $((RATE / 2))
	stream_start prefix a c 10.3.0.1 --rate $((RATE / 2))
	load new a b c d --stage
	wait_for ports_up a b c d
	on d ftroute activate
	reaches d 10.1.0.1 -I 10.4.0.1
	for node in a c b; do
		on "$node" ftroute activate
	done
	reaches a 10.20.0.1
	for node in b a c; do
		on "$node" ftroute rollback
	done
	reaches d 10.1.0.1 -I 10.4.0.1
	traffic_stop node && assert_stream node 0
	traffic_stop prefix && assert_stream prefix 0
}

test_peers_limit_the_directory_but_not_the_names()
{
	triangle
	on a ftroute load old.net a --on to-b,to-c --peers b
	assert_eq "$(routes a)" \
		'10.2.0.0/16>192.0.2.2 10.20.0.0/16>192.0.2.2 192.0.2.2 2001:db8::2 2001:db8:2::/48>2001:db8::2'
	assert_refused 2 "no node 'c' is among" on a ftroute traceroute c
	assert_refused 2 "did you mean 'b'" on a ftroute traceroute B
	nodes_add d
	wire c d
	load new a b c
	load new d --peers b
	ip_on b 'link set to-c down'
	wait_for path_is d b d c a b
	rm new.net
	assert_contains "$(on d ftroute traceroute b)" '  #'
}

test_avoided_links_outlive_their_generation()
{
	triangle
	assert_refused 2 'is not loaded' on a ftroute avoid new.net a b
	assert_status 0 on a ftroute avoid old.net a b
	assert_eq "$stderr" ''
	path_is a b a c b
	shows a 'a -- b: avoided for'
	assert_refused 0 'cut off 1 node (b)' on a ftroute avoid old.net b c
	assert_status 1 on a ftroute traceroute b
	on a ftroute avoid old.net c b --clear
	load new b c --stage
	assert_status 0 load new a
	assert_lacks "$stderr" 'in use'
	wait_for path_is a b a c b
	on a ftroute avoid new.net a b --clear
	path_is a b a b
	on a ftroute avoid new.net a c
	assert_refused 0 'a -- c is no longer avoided' on a ftroute rollback
	assert_refused 0 'a -- b is still in use' on a ftroute avoid new.net a b
	path_is a b a b
	assert_contains "$(on a ftroute stats --json)" '"turned": 0'
}

test_without_the_module()
{
	rmmod ftroute
	defer modprobe ftroute
	assert_refused 3 'modprobe ftroute' ftroute show
	assert_refused 3 'modprobe ftroute' ftroute load "$SCRATCH/old.net" a --on lo
}

prepare || exit
run_tests
