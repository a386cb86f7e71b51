#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs the commands of docs/cloud.md, as they stand there, on three guests behind a fourth that is a
# plain IP router. The host is the workstation. There are stand-ins for ssh, scp, apt and systemctl;
# slow/deb.sh and guest/systemd.sh test the packages and the unit.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/guests.sh
source "$TOP/selftests/lib/guests.sh"

VMS=(a b c)
SUBNETS=(192.0.2 198.51.100 203.0.113)
METRICS=/var/lib/prometheus/node-exporter/ftroute.prom
WAIT_SECONDS=120

# ssh VM WORD...: runs the words in that guest's shell, with the standard input.
ssh()
{
	cat >"$GUEST_SHARE/input"
	guest_run "$1" sh -c "PATH=$GUEST_SHARE/bin:\$PATH; { ${*:2}; } <input"
}

# scp FILE... VM:PATH
scp()
{
	local target=${!#}

	guest_run "${target%%:*}" cp "${@:1:$#-1}" "${target#*:}"
}

# The guide waits for ever between attempts, and a test must not.
sleep()
{
	((SECONDS < ${deadline:-SECONDS + 1})) || fail 'the guide waits in vain'
	command sleep "$@"
}

write_stand_ins()
{
	mkdir bin
	printf '%s\n' '#!/bin/sh' "mkdir -p ${METRICS%/*} /etc/cron.d" >bin/apt
	printf '%s\n' '#!/bin/sh' '[ "$*" = "enable --now ftroute" ] &&' \
		"$(sed -n 's/^ExecStart=//p' "$TOP/packaging/systemd/ftroute.service")" >bin/systemctl
	chmod +x bin/*
	touch ftroute.deb
}

prepare()
{
	local i

	guest_define router "$DEFAULT_KERNEL" --no-module
	guest_define a
	guest_define b 6.1
	guest_define c
	for i in "${!VMS[@]}"; do
		guest_wire router "${VMS[i]}"
	done
	guests_boot && cd "$GUEST_SHARE" && write_stand_ins || return
	for i in "${!VMS[@]}"; do
		guest_run router ip address add "${SUBNETS[i]}.1/24" dev "eth$i" &&
			guest_run "${VMS[i]}" sh -ec "ip address add ${SUBNETS[i]}.10/24 dev eth0
				ip route add default via ${SUBNETS[i]}.1" || return
	done
	# This is the provider's firewall, as the guide asks for it.
	guest_run router sh -ec 'sysctl -q net.ipv4.ip_forward=1
		nft "table ip cloud { chain blocked {}; chain filter { type filter hook forward priority 0;
			policy drop; jump blocked; udp dport 61000-61999 accept; }; }"'
}

# follow NUMBER: runs the shell blocks of that step of the guide.
follow()
{
	local commands deadline=$((SECONDS + 5 * WAIT_SECONDS))

	commands=$(awk -v step="$1." '/^## / { inside = $2 == step } /^```$/ { block = 0 }
		inside && block; /^```sh$/ { block = 1 }' "$TOP/docs/cloud.md")
	[[ $commands ]] || fail "step $1 has no commands"
	cd "$GUEST_SHARE"
	eval "$commands"
}

# path_is NODE...: of a live packet from a to c.
path_is()
{
	[[ $(guest_run a ftroute traceroute --json c | jq -r '.path | join(" ")') == "$*" ]]
}

# says VM TEXT COMMAND...
says()
{
	[[ $(guest_run "$1" "${@:3}") == *"$2"* ]]
}

test_blank_machines_become_a_network()
{
	local step

	for step in 1 2 3 4 5; do
		follow "$step"
	done
	wait_for path_is a c
	guest_run a ping -c 1 -w 60 -M 'do' -s 1252 172.31.255.3
}

test_the_router_sees_no_plain_text()
{
	local capture secret=5365637265745465787421

	capture=$(guest_start router tcpdump -Z root -n -i eth0 -c 3 -w seen.pcap 'greater 1000')
	wait_for grep -qs listening "$capture/stderr"
	guest_run a ping -c 3 -w 60 -s 1000 -p "$secret" 172.31.255.3
	guest_wait "$capture"
	assert_le 3000 "$(stat -c %s "$GUEST_SHARE/seen.pcap")" 'captured bytes'
	assert_status 1 grep -q SecretText "$GUEST_SHARE/seen.pcap"
}

test_traffic_goes_round_a_filtered_path()
{
	guest_run router nft 'add rule ip cloud blocked iifname { eth0, eth2 } oifname { eth0, eth2 } drop'
	wait_for says a 'is filtered, or 203.0.113.10 is down' ftroute health
	wait_for path_is a b c
	guest_run a ping -c 1 -w 60 172.31.255.3
	guest_run router nft flush chain ip cloud blocked
	wait_for path_is a c
}

test_the_metrics_reach_the_collector()
{
	follow 6
	guest_run a sh -ec 'cut -d" " -f7- /etc/cron.d/ftroute | sh'
	says a 'neighbor="c"' cat "$METRICS"
}

test_a_change_is_rolled_out()
{
	local before

	before=$(guest_run a ip link show group 126)
	follow 7
	wait_for path_is a b c
	assert_eq "$(guest_run a ip link show group 126)" "$before" tunnels
	wait_for guest_run a ftroute health --all
}

test_a_wrong_key_is_named_at_both_ends()
{
	guest_run c sh -ec 'ftroute unload; wg genkey >/etc/ftroute/private.key'
	assert_refused 2 'wrong key' ssh c systemctl enable --now ftroute
	assert_eq "$(guest_run c ip link show group 126)" '' 'tunnels left'
	guest_run a ftroute unload
	ssh a systemctl enable --now ftroute
	says a 'the likely cause is a wrong key, unless 203.0.113.10' ftroute show
	wait_for guest_run a ping -c 1 172.31.255.2
}

test_no_kernel_warned()
{
	guests_check
}

prepare || exit
run_tests
