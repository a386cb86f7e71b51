#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The lab's commands: names, states, reloads, and what is left after a failure.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

SQUARE=$SCRATCH/square.txt
LARGE=$SCRATCH/large.txt
printf '%s\n' 'a b 1' 'b c 1' 'c d 2' 'd a 2' >"$SQUARE"
ftroute generate torus 6 6 >"$LARGE"

assert_nothing_left()
{
	assert_eq "$(ip netns list)" "" "namespaces"
	assert_status 1 test -e /run/ftroute-labs
}

# assert_ports NODE "INTERFACE:NEIGHBOUR:STATE..."
assert_ports()
{
	local node interface neighbor state ports=()

	while read -r node _ interface neighbor state; do
		[[ $node != "$1" ]] || ports+=("$interface:$neighbor:$state")
	done < <(ftroute lab show --json | pluck 'nodes.*.ports.*' interface neighbor state)
	assert_eq "${ports[*]}" "$2" "ports of $1"
}

# assert_values JSON PATH "VALUE..."
assert_values()
{
	local values

	mapfile -t values < <(pluck "$2" <<<"$1")
	assert_eq "${values[*]}" "$3" "$2"
}

# assert_connected PAIRS: the check passes, and so many ordered pairs reach each other.
assert_connected()
{
	assert_status 0 ftroute lab check --json
	assert_values "$stdout" delivered "$1"
}

# interrupt SIGNAL COMMAND...: once the command has made some namespaces.
interrupt()
{
	local status=0 made=()

	env --default-signal "${@:2}" &
	# This does not sleep, because a fast machine would finish the command meanwhile.
	while ((${#made[@]} < 8)) && kill -0 $!; do
		made=(/run/netns/*)
	done
	kill "-$1" $!
	wait $! || status=$?
	assert_eq "$status" $((128 + $(kill -l "$1"))) "the status after SIG$1"
}

test_up_forwards_at_once_and_down_leaves_nothing()
{
	ftroute compile "$SQUARE" -o square.net
	lab_up square.net --hello-interval 50 --hello-multiplier 8
	rm square.net
	at a ping -c 1 "${LAB_ADDRESS4[c]}"
	assert_contains "$(ip -n "${LAB_NETNS[a]}" address show ftr0)" "${LAB_ADDRESS6[a]}/"
	assert_contains "$(at a ftroute show)" "every 50 ms, dead after 8"
	assert_ports a "p0:b:up p1:d:up"
	assert_contains "$(ftroute lab show)" "4 nodes and 4 links, 0 of them dead"
	assert_refused 2 "up already" ftroute lab up "$SQUARE"
	assert_status 0 ftroute lab check --shortest
	assert_contains "$stdout" "12 of 12 pairs"
	ftroute lab down
	assert_nothing_left
	ftroute lab down
	assert_refused 2 "no lab" ftroute lab show
}

test_any_name_works()
{
	local names=('New York' 'Zürich' '../a/b' "it's \$(id)" 3 Paris paris localhost -x) name

	printf '"New York" "%s"\n' "${names[@]:1}" >names.txt
	lab_up names.txt
	for name in "${names[@]}"; do
		assert_status 0 ftroute lab exec -- "$name" ping -4 -c 1 -- "$name"
		assert_contains "$stdout" "(${LAB_ADDRESS4[$name]})"
	done
	assert_values "$LAB_JSON" 'nodes.*.host' \
		"New-York Zurich a-b it-s-id n3 Paris paris-2 localhost-2 x"
	assert_contains "$(ftroute lab exec Zurich ping -6 -c 3 -i 0.01 3)" "3 received"
	assert_contains "$(ftroute lab exec 3 sh -c 'getent hosts Zürich')" \
		"${LAB_ADDRESS6[Zürich]}"
	assert_eq "$(ftroute lab exec 3 echo 'New York' --help)" "New York --help"
	assert_eq "$(ftroute lab exec 3 sh -c 'uname -n; ls /sys/class/net' | xargs)" \
		"n3 ftr0 lo p0"
	assert_lacks "$(cat /etc/hosts)" Zurich
	assert_status 42 ftroute lab exec Paris sh -c 'exit 42'
	assert_refused 127 "cannot run" ftroute lab exec Paris no-such-program
	assert_refused 2 "did you mean 'New York'" ftroute lab exec 'New Yorc' true
	ftroute lab link ../a/b 'New York' down
	assert_connected 56
}

test_interfaces_take_the_topologys_names()
{
	cat >cables.dot <<-'END'
	graph {
		a:eth1 -- b:"Ethernet1/1"; a:eth2 -- b:p2 [weight = 5]; b:lo -- c
	}
	END
	lab_up cables.dot 2>warnings
	assert_contains "$(<warnings)" "cannot have an interface 'lo'"
	assert_ports b "Ethernet1-1:a:up p2:a:up p3:c:up"
	ftroute lab link a:eth2 b down
	assert_ports a "eth1:b:up eth2:b:down"
	ftroute lab link b:p2 a up
	ftroute lab link 'b#1' a mute --one-way
	assert_ports a "eth1:b:up eth2:b:up"
	assert_ports b "Ethernet1-1:a:muted p2:a:up p3:c:up"
	assert_connected 6
	ftroute lab link a b down
	assert_connected 2
}

test_a_node_comes_back_without_the_links_that_were_cut()
{
	lab_up "$SQUARE"
	ftroute lab link a b down
	ftroute lab node a down
	ftroute lab node b down
	assert_values "$(ftroute lab show --json)" 'nodes.*.state' "down down up up"
	assert_connected 2
	ftroute lab node a up
	ftroute lab node b up
	assert_ports a "p0:b:down p1:d:up"
	ftroute lab node a down
	ftroute lab link a b up
	assert_ports a "p0:b:down p1:d:down"
	ftroute lab node a up
	assert_ports a "p0:b:up p1:d:up"
	assert_refused 2 "one-way" ftroute lab link a b down --one-way
	assert_refused 2 "not 'sideways'" ftroute lab link a b sideways
	assert_status 2 ftroute lab link a c down
}

test_check_finds_what_is_wrong()
{
	lab_up "$SQUARE"
	lab_ip_link a b down
	ftroute lab link a d mute
	assert_connected 6
	at b ip route add blackhole "${LAB_ADDRESS4[d]}"
	assert_status 1 ftroute lab check --patience 1 --json
	assert_values "$stdout" failures \
		'[{"from":"b","to":"d","family":"ipv4","problem":"lost"}]'
	at c ftroute unload
	assert_status 1 ftroute lab check --patience 0
	assert_contains "$stdout" "IPv6 from b to c does not arrive"
	assert_contains "$stdout" "c:p0 looks alive, but its port is not loaded"
}

has_a_port_down()
{
	[[ $(at "$1" ftroute show --json | pluck 'ports.*.up') == *false* ]]
}

# A queue of length 0 drops everything. The lab does not know that, but the module notices.
test_check_finds_a_longer_path()
{
	lab_up "$SQUARE"
	at a tc qdisc add dev p0 root pfifo limit 0
	wait_for has_a_port_down a
	wait_for has_a_port_down b
	assert_status 1 ftroute lab check --patience 2 --shortest --json
	assert_values "$stdout" stretch.max 5.0
	assert_values "$stdout" delivered 12
	assert_values "$stdout" 'odd_ports.*.node' "a b"
}

test_labs_run_side_by_side()
{
	lab_up "$SQUARE"
	FTROUTE_LAB=other lab_up "$SQUARE"
	ftroute lab node --lab other a down
	assert_values "$(ftroute lab list --json)" 'labs.*.lab' "other $FTROUTE_LAB"
	ftroute lab down --lab other
	assert_connected 12
}

test_down_takes_the_network_from_what_still_runs()
{
	local process

	lab_up "$SQUARE"
	spawn ftroute lab exec a sh -c 'touch started; exec sleep 600'
	process=$!
	wait_for test -e started
	# A link would go by itself with the namespace at its other end.
	spawn ftroute lab exec b sh -c 'touch neighbor; exec sleep 600'
	wait_for test -e neighbor
	assert_refused 0 "1 running process" ftroute lab down
	assert_nothing_left
	assert_values "$(nsenter -t "$process" -n ip -j link)" '*.ifname' lo
}

test_an_interrupted_up_leaves_nothing()
{
	interrupt INT ftroute lab up "$LARGE"
	assert_nothing_left
	interrupt KILL ftroute lab up "$LARGE"
	assert_refused 2 "cut short" ftroute lab check
	ftroute lab down
	assert_nothing_left
	interrupt KILL ftroute lab up "$LARGE"
	lab_up "$SQUARE"
	assert_eq "$(ip netns list | wc -l)" 4 "namespaces"
}

test_a_failed_up_leaves_nothing()
{
	local limit=/proc/sys/user/max_net_namespaces

	echo 'a b -1' >bad.txt
	assert_refused 2 "bad.txt:1" ftroute lab up bad.txt
	assert_refused 3 root setpriv --reuid 65534 --clear-groups ftroute lab up "$SQUARE"
	defer sysctl -qw user.max_net_namespaces="$(<$limit)"
	echo 3 >$limit
	assert_refused 3 "cannot create the network namespace" ftroute lab up "$SQUARE"
	assert_nothing_left
}

test_a_namespace_of_somebody_elses_is_left_alone()
{
	ip netns add "ftr.$FTROUTE_LAB.mine"
	defer ip netns delete "ftr.$FTROUTE_LAB.mine"
	assert_refused 3 "no lab made them" ftroute lab up "$SQUARE"
	ftroute lab down
	assert_eq "$(ip netns list)" "ftr.$FTROUTE_LAB.mine"
}

test_an_unfinished_reload_is_taken_back()
{
	cat "$SQUARE" "$LARGE" >both.txt
	echo 'a b -1' >bad.txt
	lab_up "$SQUARE"
	traffic_start stream udp a c --rate "$RATE"
	assert_status 2 ftroute lab reload bad.txt
	interrupt TERM ftroute lab reload both.txt
	assert_eq "$(ip netns list | wc -l)" 4 "namespaces"
	interrupt KILL ftroute lab reload both.txt
	ftroute lab reload "$SQUARE"
	assert_eq "$(ip netns list | wc -l)" 4 "namespaces"
	traffic_stop stream
	assert_stream stream 0
	assert_connected 12
}

test_a_reload_rewires_and_keeps_faults()
{
	echo 'graph { a:e1 -- b:e1; b:e2 -- c:e1; c:e2 -- a:e2; c -- d; d -- a }' >old.dot
	echo 'graph { a:e1 -- e:e1; e -- b; b:e2 -- c:e1; c:e2 -- a:e2; c -- d; d -- e }' >new.dot
	lab_up old.dot
	ftroute lab node d down
	ftroute lab reload new.dot --mtu 2000
	assert_ports a "e1:e:up e2:c:up"
	assert_ports d "p0:c:down p2:e:down"
	assert_values "$(at a ip -j link show type veth)" '*.mtu' "2000 2000"
	assert_connected 12
	ftroute lab node d up
	assert_connected 20
}

test_a_scenario_reports_each_stream()
{
	lab_up "$SQUARE"
	cat >scenario <<-END
	stream a c rate $((RATE * 2))
	stream "c" d ipv4 rate $((RATE / 2 + 3)) size 1000	# not touched
	at 300ms flap b c 2 0.2s
	at 0.1 avoid a d
	at 0.2 avoid a d clear
	end 1s
	expect lost 0
	END
	assert_status 0 ftroute lab run scenario --json
	assert_values "$stdout" 'events.*.line' "4 5 3 3 3 3"
	assert_values "$stdout" 'streams.*.family' "ipv6 ipv4"
	assert_le 4 "$(lab_counter delivered d)" "packets of the second stream"
	printf '%s\n' 'stream a c' 'at 0 node c down' 'end 0.5' 'expect gap 100ms' >scenario
	assert_status 1 ftroute lab run - <scenario
	assert_contains "$stdout" "breaks 'expect gap'"
	printf '%s\n' 'stream a c' 'at 0 node c up' 'at 1 node z up' >scenario
	assert_refused 2 "scenario:3:" ftroute lab run scenario
	assert_ports c "p0:b:down p1:d:down"
}

test_without_the_module_only_up_is_refused()
{
	lab_up "$SQUARE"
	rmmod ftroute
	mv /run/modprobe.d/ftroute.conf .
	defer mv ftroute.conf /run/modprobe.d
	assert_refused 3 module ftroute lab up "$SQUARE" --lab other
	assert_ports a "p0:b:up p1:d:up"
	insmod "$FTROUTE_KO"
	ftroute lab reload "$SQUARE"
	assert_connected 12
	ftroute lab down
	assert_nothing_left
}

run_tests
