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

# play LINE...: runs these lines as a scenario, and leaves the report in run.json.
play()
{
	printf '%s\n' "$@" | ftroute lab run - --json >run.json
	cat run.json
}

# assert_between PATH LEAST MOST: the whole part of a number in run.json.
assert_between()
{
	local value

	value=$(pluck "$1" <run.json)
	assert_le "$2" "${value%.*}" "$1"
	assert_le "${value%.*}" "$3" "$1"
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

run_tests
