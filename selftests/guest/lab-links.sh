#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Links with delay, rate and loss, and the ways in which links and nodes fail.
# Time is counted in instructions, so that the bounds on loss hold on a busy host.
#
# vm.sh: --icount

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

# The shortest path from a to c is by b.
SQUARE=$SCRATCH/square.txt
printf '%s\n' 'a b 1' 'b c 1' 'c d 2' 'd a 2' >"$SQUARE"

run_flags=()

# play LINE...: runs these lines as a scenario, and leaves the report in run.json.
play()
{
	printf '%s\n' "$@" | ftroute lab run - --json "${run_flags[@]}" | tee run.json
	return "${PIPESTATUS[1]}"
}

# assert_between PATH LEAST MOST [N]: the Nth number at PATH in run.json, by default the first.
assert_between()
{
	local values

	mapfile -t values < <(pluck "$1" <run.json)
	assert_le "$2" "${values[${4:-1} - 1]}" "$1"
	assert_le "${values[${4:-1} - 1]}" "$3" "$1"
}

# ports NODE KEY...: those values of each of the node's ports, on one line.
ports()
{
	ftroute lab show --json | pluck "nodes.$1.ports.*" "${@:2}" | cut -f2- | xargs
}

test_shapes_come_from_the_topology_the_flags_and_commands()
{
	printf '%s\n' source,target,delay,slow a,b,5ms,1mbit b,c,7ms,2mbit >links.csv
	lab_up links.csv --weight none --rate slow --loss 0.5%
	assert_eq "$(ports b delay_us rate_bps loss_ppm)" "5000 1000000 5000 7000 2000000 5000"
	assert_contains "$(at a tc qdisc show dev p0)" "delay 5ms loss 0.5% rate 1Mbit"
	assert_contains "$(ftroute lab show)" "delay 7ms, rate 2mbit, loss 0.5%"
	ftroute lab link b a rate 50gbit --one-way
	ftroute lab link b c loss 0
	assert_eq "$(ports a rate_bps) $(ports b rate_bps loss_ppm)" \
		"1000000 50000000000 5000 2000000 0"
	# A reload changes what the new file changes, and keeps the rest.
	sed -i 's/5ms/6ms/; $a c,a,1ms,3mbit' links.csv
	ftroute lab reload links.csv --weight none --rate slow
	assert_eq "$(ports b delay_us rate_bps loss_ppm)" "6000 50000000000 5000 7000 2000000 0"
	assert_eq "$(ports a delay_us loss_ppm)" "6000 5000 1000 5000"
	ftroute lab link a c loss 100%
	assert_eq "$(ports a state)" "up muted"
	assert_refused 2 "has no unit" ftroute lab link a b delay 10
	assert_refused 2 "takes one value" ftroute lab link a b delay
	assert_refused 2 "--delay" ftroute lab reload links.csv --delay 10parsecs
	assert_refused 2 "needs the topology" ftroute lab reload "$LAB_NET" --delay distance
}

test_a_users_qdiscs_are_kept()
{
	lab_up "$SQUARE"
	at a tc qdisc add dev p0 root netem limit 77 delay 3ms 1ms duplicate 1%
	at a tc qdisc add dev p0 ingress
	at a tc qdisc add dev p1 root tbf rate 1mbit burst 4k latency 1s
	ftroute lab link a b mute
	assert_eq "$(ports a state) $(ports b state)" "muted up muted up"
	ftroute lab link a b unmute
	ftroute lab link a b loss 2%
	assert_contains "$(at a tc qdisc show dev p0 | xargs)" \
		"limit 77 delay 3ms 1ms loss 2% duplicate 1%"
	assert_eq "$(ports a state)" "up up"
	assert_refused 3 "has a tbf qdisc" ftroute lab link a d delay 1ms
	assert_refused 3 "has an ingress qdisc" ftroute lab link a b cut
}

# Ten packets are on the wire at any time.
test_a_cut_loses_what_is_on_the_wire_and_a_shutdown_does_not()
{
	lab_up "$SQUARE" --delay 10ms
	play 'stream a c' 'at 100ms link c b down' 'end 300ms'
	assert_between 'streams.*.lost' 0 0
	ftroute lab link b c up
	wait_for lab_path_is a c '["a","b","c"]'
	play 'stream a c' 'at 100ms link b c cut' 'end 300ms'
	assert_between 'events.*.lost' 9 12
	assert_eq "$(ports b state) $(ports c state)" "up down down up"
	lab_ip_link b c up
	lab_ip_link c b up
	wait_for lab_path_is a c '["a","b","c"]'
}

test_a_muted_node_keeps_its_carriers_and_its_links_own_mutes()
{
	lab_up "$SQUARE"
	ftroute lab link a b mute --one-way
	ftroute lab node b mute
	assert_eq "$(ftroute lab show --json | pluck nodes.b.state) $(ports b state)" \
		"muted muted muted"
	assert_contains "$(at c ip link show p0)" LOWER_UP
	assert_eq "$(ftroute lab check --json | pluck delivered)" 6 "pairs"
	{ cat "$SQUARE" && echo 'b d 9'; } >more.txt
	ftroute lab reload more.txt
	assert_eq "$(ports d state)" "up up muted"
	ftroute lab node b unmute
	assert_eq "$(ports a state) $(ports b state)" "muted up up up up"
	assert_eq "$(ftroute lab check --json | pluck delivered)" 12 "pairs"
}

test_a_rebooted_node_forgets_and_comes_back()
{
	lab_up "$SQUARE"
	at a ftroute avoid "$LAB_NET" a b
	assert_eq "$(lab_path a c)" '["a","d","c"]'
	ftroute lab node a cut
	assert_eq "$(ports a state)" "down down"
	ftroute lab node a reboot
	wait_for lab_path_is a c '["a","b","c"]'
	ftroute lab check --shortest
}

test_each_event_is_charged_with_what_it_costs()
{
	local run_flags=(--csv run.csv --plot run.svg --packets packets.csv) lost

	# A repaired stream would still be on its longer way when the duct is cut.
	lab_up "$SQUARE" --delay 25ms --repair none
	play 'stream a c flows 2 rate 500' 'group duct a d b c' 'at 100ms link a b delay 45ms' \
		'at 300ms link b c mute' 'at 900ms group duct cut' 'end 1s'
	assert_between 'streams.*.latency_min_us' 50000 51000
	assert_between 'events.*.lost' 0 0
	assert_between 'events.*.added_latency_us' 19000 21000
	assert_between 'events.*.gap_ms' 20 23
	assert_between 'events.*.lost' 10 400 2
	assert_between 'events.*.lost' 120 155 3
	lost=$(($(pluck 'streams.*.lost' <run.json | paste -sd+)))
	assert_eq $(($(pluck 'events.*.lost' <run.json | paste -sd+))) $lost "lost in all events"
	assert_eq $(($(tail -n +2 run.csv | cut -d, -f7 | paste -sd+))) $lost "lost in the series"
	assert_eq "$(grep -c ,, packets.csv)" $lost "packets with no latency"
	assert_contains "$(grep ,0.3, run.csv)" '"link b c mute"'
	assert_contains "$(<run.svg)" "ftroute: $lost lost"
}

test_the_first_packets_latency_is_no_gap()
{
	lab_up "$SQUARE" --delay 25ms
	assert_status 0 play 'stream a b' 'end 50ms' 'expect gap 10' 'expect latency 26ms'
	assert_contains "$stderr" "standard input:3: 'expect gap 10' means 10 seconds"
	assert_between 'streams.*.longest_gap_ms' 1 2
	assert_status 1 play 'stream a b' 'end 50ms' 'expect latency 24ms'
	assert_refused 2 nowhere/ ftroute lab run - --csv nowhere/run.csv <<<'stream a b'
}

test_tcp_flows_share_a_links_rate()
{
	local total

	lab_up "$SQUARE" --rate 5mbit --delay 1ms
	play 'stream a b tcp flows 3' 'stream c d tcp ipv4' 'end 3s'
	total=$(($(pluck 'streams.*.goodput_bps' <run.json | head -3 | paste -sd+)))
	assert_le 3000000 $total "bits a second"
	assert_le $total 5000000 "bits a second"
	assert_between 'streams.*.goodput_bps' 3000000 5000000 4
	ftroute lab node b cut
	assert_refused 3 "from a to b: cannot connect" play 'stream a b tcp'
}

# A false alarm would send packets by d, which takes longer.
test_hellos_raise_no_false_alarm_on_a_long_link()
{
	lab_up "$SQUARE" --delay 200ms
	play 'stream a b rate 200' 'at 500ms link a b delay 450ms' 'end 2s' 'expect lost 0' \
		'expect latency 455ms'
	assert_between 'streams.*.latency_max_us' 450000 455000
	assert_eq "$(lab_counter delivered d) $(lab_counter forwarded d)" "0 0" "packets at d"
}

test_hellos_raise_no_false_alarm_on_a_saturated_link()
{
	lab_up "$SQUARE" --rate 2mbit --delay 5ms
	play 'stream a b rate 1000 size 1100' 'end 3s'
	assert_between 'streams.*.received' 550 700
	assert_eq "$(lab_counter forwarded d)" 0 "packets sent round the link"
}

drawn()
{
	pluck 'events.*' at_ms event <run.json && pluck 'streams.*' from to <run.json
}

test_a_random_run_saves_a_scenario_that_repeats_it()
{
	local run_flags=(--seed 3 --save saved) first

	lab_up "$SQUARE"
	play 'streams random 5 rate 50' 'random links mttf 1s mttr 200ms' \
		'random node d mttf 300ms mttr 100ms reboot' 'end 1s' 'expect duplicated 0'
	first=$(drawn)
	assert_contains "$first" "node d reboot"
	assert_contains "$(ftroute lab show)" "0 of them dead"
	ftroute lab run saved --json >run.json
	assert_eq "$(drawn)" "$first" "the events and pairs"
}

run_tests
