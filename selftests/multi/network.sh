#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Four machines in a ring, set up as docs/guide.md says. TCP and UDP flow between hosts behind
# a and c, first by way of b, through cuts, a reboot, an update and a pause.
#
# These guests share the real clock, so the number of lost packets depends on the host's load. It
# is only reported here, and `make bench-machines` checks it against the bounds below.
#
#	a eth0 --- eth0 b eth1 --- eth0 c
#	a eth1 --- eth0 d eth1 --- eth1 c

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/guests.sh
source "$TOP/selftests/lib/guests.sh"

NODES=(a b c d)
CONFIG=/etc/ftroute/ftroute.conf
RATE=100
# Emulated guests that share a busy host can each be stopped for longer than the default 300 ms.
HELLO_MS=250
MULTIPLIER=8
# The loss during one hello timeout, tripled to allow for the time that the host stops the guests.
SILENT_LOSS=$((3 * RATE * HELLO_MS * MULTIPLIER / 1000))

compile_generations()
{
	cd "$GUEST_SHARE" || return
	printf '%s\n' 'a 10.1.0.0/24 2001:db8:1::/64' 'c 10.3.0.0/24 2001:db8:3::/64' >addresses.txt
	printf '%s\n' 'a b 1' 'b c 1' 'a d 2' 'd c 2' >first.txt
	printf '%s\n' 'd c 2' 'a d 2' 'a b 5' 'b c 5' >second.txt
	ftroute compile first.txt --addresses addresses.txt -o first.net &&
		ftroute compile second.txt --addresses addresses.txt -o second.net
}

# unit_line NAME: prints that command of the systemd unit.
unit_line()
{
	sed -n "s/^$1=//p" "$TOP/packaging/systemd/ftroute.service"
}

# install_node NODE NET: writes the files that a real machine has, and runs the unit's command.
install_node()
{
	guest_run "$1" sh -ec "
		install -D -m 644 $2 /etc/ftroute/network.net
		printf '%s\n' 'version = 1' 'net = network.net' 'node = $1' 'on = eth0, eth1' \
			'hello-interval = $HELLO_MS' 'hello-multiplier = $MULTIPLIER' >$CONFIG
		$(unit_line ExecStart)"
}

# add_host NODE N: the namespace `host`, at 10.N.0.2 and 2001:db8:N::2.
add_host()
{
	guest_run "$1" sh -ec "
		sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
		ip netns add host
		ip link add lan up type veth peer name lan netns host
		ip address add 10.$2.0.1/24 dev lan
		ip address add 2001:db8:$2::1/64 dev lan nodad
		printf '%s\n' 'link set lan up' 'address add 10.$2.0.2/24 dev lan' \
			'address add 2001:db8:$2::2/64 dev lan nodad' 'route add default via 10.$2.0.1' \
			'route add default via 2001:db8:$2::1' | ip -n host -batch -"
}

ports_up()
{
	local node

	for node; do
		[[ $(guest_run "$node" ftroute show --json) != *'"up": false'* ]] || return
	done
}

goes_by()
{
	[[ $(guest_run a ftroute traceroute --json c) == *"\"path\": [\"a\", \"$1\", \"c\"]"* ]]
}

# start_traffic NAME udp|tcp ADDRESS FLAG...: prints the receiver's job.
start_traffic()
{
	local name=$GUEST_SHARE/$1

	rm -f "$name".*
	guest_start c traffic "$2" "$3" --only receive --to host --ready "$name.ready"
	wait_for test -e "$name.ready"
	# shellcheck disable=SC2016 # for the guest's shell
	guest_start a sh -c 'echo $$ >"$0.pid" && exec traffic "$@"' "$name" "$2" "$3" --only send \
		--from host --ready "$name.sending" "${@:4}" >/dev/null
	wait_for test -e "$name.sending"
}

# stop_traffic NAME JOB: leaves the receiver's totals in NAME.json.
stop_traffic()
{
	guest_run a kill "$(<"$GUEST_SHARE/$1.pid")"
	guest_wait "$2" >"$1.json" || fail "$1: $(<"$1.json")"
	note "$1: $(<"$1.json")"
}

delivered()
{
	guest_run c cat /sys/class/net/ftr0/statistics/rx_packets
}

has_delivered()
{
	(($(delivered) >= $1))
}

flows()
{
	wait_for has_delivered $(($(delivered) + RATE))
}

# survives MOST_LOST FUNCTION: a UDP stream over IPv6 flows before and after the function, and no
# packet of it arrives twice.
survives()
{
	local job lost duplicated

	job=$(start_traffic udp udp 2001:db8:3::2 --rate $RATE)
	flows
	"$2"
	flows
	stop_traffic udp "$job"
	read -r lost duplicated < <(pluck . lost duplicated <udp.json)
	[[ -z ${FTROUTE_LOSS_BOUNDS-} ]] || assert_le "$lost" "$1" 'packets lost'
	assert_eq "$duplicated" 0 'packets duplicated'
}

test_the_network_comes_up()
{
	local node

	compile_generations
	add_host a 1
	add_host c 3
	for node in "${NODES[@]}"; do
		install_node "$node" first.net
	done
	wait_for ports_up "${NODES[@]}"
	assert_contains "$(guest_run b uname -r)" 6.1.
	wait_for guest_run a ip netns exec host ping -c 1 -W 1 2001:db8:3::2
	goes_by b
	start_traffic tcp tcp 10.3.0.2 --rate 50 >"$SCRATCH/tcp.job"
}

cut_the_carrier()
{
	guest_carrier b eth1 off
	wait_for goes_by d
	guest_carrier b eth1 on
	wait_for goes_by b
}

# Only b's end loses its carrier. Since b is the sender, only the packets in its queue are lost.
test_a_carrier_cut_and_its_repair()
{
	survives 10 cut_the_carrier
}

cut_in_silence()
{
	guest_mute b eth1
	wait_for goes_by d
	guest_carrier b eth1 on
	wait_for goes_by b
}

test_a_silent_cut_and_its_repair()
{
	survives $SILENT_LOSS cut_in_silence
}

reboot_b()
{
	guest_power_off b
	wait_for goes_by d
	guest_power_on b
	install_node b first.net
	wait_for goes_by b
}

test_a_reboot()
{
	survives $SILENT_LOSS reboot_b
}

roll_out()
{
	local node

	for node in "${NODES[@]}"; do
		guest_run "$node" sh -ec "install -m 644 second.net /etc/ftroute/network.net
			ftroute load --config $CONFIG --stage"
	done
	wait_for ports_up "${NODES[@]}"
	for node in "${NODES[@]}"; do
		guest_run "$node" sh -ec "$(unit_line ExecReload)"
	done
	goes_by d
}

test_a_rolling_update()
{
	survives 0 roll_out
}

pause_d_briefly()
{
	guest_monitor d stop
	sleep 0.1
	guest_monitor d cont
}

# Its neighbours suspect d and go round it. What they have already sent it arrives late.
test_a_pause_of_100_ms()
{
	survives 0 pause_d_briefly
	wait_for goes_by d
}

pause_d()
{
	guest_monitor d stop
	wait_for goes_by b
	guest_monitor d cont
	wait_for goes_by d
}

# The neighbours of d rightly time it out. When d resumes, it must not time them out in turn.
test_a_pause_raises_no_false_alarm()
{
	local monitor

	monitor=$(guest_start d ftroute monitor --json)
	wait_for guest_run d grep -qE '^\S+ 16 +[0-9]+ +0*[1-9a-f]' /proc/net/netlink
	survives $SILENT_LOSS pause_d
	wait_for ports_up "${NODES[@]}"
	note "$(jq -c '[.event, .neighbor, .state]' "$monitor/stdout" | xargs)"
	assert_lacks "$(<"$monitor/stdout")" '"state": "silent"'
}

test_tcp_came_through_it_all()
{
	stop_traffic tcp "$(<"$SCRATCH/tcp.job")"
	jq -e '.intact and .received > 1000000' tcp.json
	guests_check
}

guest_define a
guest_define b 6.1
guest_define c
guest_define d
guest_wire a b
guest_wire b c
guest_wire a d
guest_wire d c
guests_boot || exit
run_tests
