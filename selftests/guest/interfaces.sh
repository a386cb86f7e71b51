#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Each kind of interface is loaded, used, renamed, moved to another namespace and deleted. It must
# forward, or the user must be told why it does not. docs/interfaces.md has the resulting table.
#
# The tests share the nodes a and b. Their IP tunnels cross the router r.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"

# The first are made on a cable of their own, and the others across the router.
CABLED=(veth vlan qinq macvlan bridge bond macsec)
ROUTED=(vxlan geneve gretap erspan ip6gretap gre ip6gre sit ip6tnl wireguard)
declare -A ADDRESS4=([a]=198.51.100.1 [b]=203.0.113.1)
declare -A ADDRESS6=([a]=2001:db8:a::1 [b]=2001:db8:b::1)
declare -A MAC=([a]=02:00:00:00:00:0a [b]=02:00:00:00:00:0b)

prepare()
{
	local node names=("${CABLED[@]}" "${ROUTED[@]}" other)

	cd "$SCRATCH" || return
	printf '%s\n' 'a 192.0.2.1 2001:db8::1' 'b 192.0.2.2 2001:db8::2' >pair.addresses
	compile pair a-b --mtu 1400 && nodes_add a b r elsewhere || return
	for node in a b; do
		wire $node r under to-$node
		ip_on $node "address add ${ADDRESS4[$node]}/24 dev under" \
			"address add ${ADDRESS6[$node]}/64 dev under nodad" \
			"route add default via ${ADDRESS4[$node]%1}2" \
			"route add default via ${ADDRESS6[$node]%1}2"
		ip_on r "address add ${ADDRESS4[$node]%1}2/24 dev to-$node" \
			"address add ${ADDRESS6[$node]%1}2/64 dev to-$node nodad"
		(umask 077 && wg genkey >$node.key)
	done
	on r sysctl -q net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
	# b takes each interface as it appears, and a is loaded anew with each.
	load_on b "${names[@]/#/if-}" &>/dev/null
}

# load_on NODE INTERFACE...
load_on()
{
	local IFS=,

	on "$1" ftroute load "$SCRATCH/pair.net" "$1" --on "${*:2}" --allow-missing "${HELLO_FLAGS[@]}"
}

# add_kind KIND NODE OTHER_NODE: makes the interface if-KIND, and brings it up.
add_kind()
{
	local add="link add if-$1 up" key='key 01 81818181818181818181818181818181'
	local ends4="local ${ADDRESS4[$2]} remote ${ADDRESS4[$3]}"
	local ends6="local ${ADDRESS6[$2]} remote ${ADDRESS6[$3]}"

	case $1 in
	veth) ip_on "$2" 'link set cable down' 'link set cable name if-veth up' ;;
	vlan) ip_on "$2" "$add link cable type vlan id 7" ;;
	qinq)
		ip_on "$2" 'link add outer up link cable type vlan protocol 802.1ad id 7' \
			"$add link outer type vlan id 8" ;;
	macvlan) ip_on "$2" "$add link cable type macvlan" ;;
	bridge) ip_on "$2" "$add type bridge" 'link set cable master if-bridge' ;;
	bond)
		ip_on "$2" "$add type bond mode active-backup" 'link set cable down' \
			'link set cable master if-bond' ;;
	macsec)
		ip_on "$2" "link set cable address ${MAC[$2]}" "$add link cable type macsec" \
			"macsec add if-macsec tx sa 0 pn 1 on $key" \
			"macsec add if-macsec rx port 1 address ${MAC[$3]}" \
			"macsec add if-macsec rx port 1 address ${MAC[$3]} sa 0 pn 1 on $key" ;;
	vxlan) ip_on "$2" "$add type vxlan id 7 dstport 4789 $ends4" ;;
	geneve) ip_on "$2" "$add type geneve id 7 remote ${ADDRESS4[$3]}" ;;
	erspan) ip_on "$2" "$add type erspan seq key 7 erspan_ver 1 erspan 7 $ends4" ;;
	gre | gretap | sit) ip_on "$2" "$add type $1 $ends4 ttl inherit" ;;
	ip6gre | ip6gretap | ip6tnl) ip_on "$2" "$add type $1 $ends6" ;;
	wireguard)
		ip_on "$2" "$add type wireguard"
		on "$2" wg set if-wireguard listen-port 51820 private-key "$SCRATCH/$2.key" \
			peer "$(wg pubkey <"$SCRATCH/$3.key")" endpoint "${ADDRESS4[$3]}:51820" \
			allowed-ips ::/0 ;;
	esac
}

# remove NODE INTERFACE...: those of them that exist.
remove()
{
	printf 'link delete %s\n' "${@:2}" | ip -n "$1" -force -batch - 2>/dev/null || true
}

add_cable()
{
	defer remove a cable
	wire a b cable cable
}

is_missing()
{
	shows a "$1 does not exist"
}

# Full-size packets of both families, and TCP with segmentation offload.
carries_traffic()
{
	wait_for reaches a 2001:db8::2 -M 'do' -s $((INNER_MTU - 48))
	reaches b 192.0.2.1 -M 'do' -s $((INNER_MTU - 28))
	traffic tcp 192.0.2.2 --from a --to b --count 100000 --timeout "$WAIT_SECONDS"
}

forwards()
{
	local name=if-$1

	defer remove b "$name"
	defer remove a "$name" renamed
	[[ " ${CABLED[*]} " != *" $1 "* ]] || add_cable
	add_kind "$1" b a
	add_kind "$1" a b
	load_on a "$name"
	wait_for port_is a b up
	carries_traffic

	ip_on a "link set $name down" "link set $name name renamed"
	is_missing "$name"
	if [[ $1 == bridge || $1 == bond ]]; then
		assert_status 2 ip -n a link set renamed netns elsewhere
		ip_on a "link set renamed name $name up"
	else
		ip_on a "link set renamed name $name up" "link set $name netns elsewhere"
		is_missing "$name"
		ip_on elsewhere "link set $name netns a up"
	fi
	wait_for port_is a b up
	wait_for reaches a 192.0.2.2
	ip_on a "link delete $name"
	port_is a b interface-missing
}

# rename_move_and_delete INTERFACE...: all of a's, in that order. Some kinds cannot be moved.
rename_move_and_delete()
{
	local name

	for name; do
		printf '%s\n' "link set $name down" "link set $name name renamed" \
			"link set renamed name $name" "link set $name netns elsewhere"
	done | ip -n a -force -batch - || true
	remove a "$@"
	remove elsewhere "$@"
	assert_eq "$(on a ftroute show --json | pluck 'interfaces.*.state' | sort -u)" \
		interface-missing 'the states of the interfaces'
}

# These lead to no neighbour unless a program, a policy or a filter takes their packets further.
kinds_that_lead_nowhere_are_reported()
{
	local names=(if-{dummy,ifb,team,tun,tap,xfrm,vti,vti6}) name shown

	modprobe tun
	ip_on a 'link add if-dummy up type dummy' 'link add if-ifb up type ifb' \
		'link add if-team up type team' 'tuntap add if-tun mode tun' 'link set if-tun up' \
		'tuntap add if-tap mode tap' 'link set if-tap up' \
		'link add if-xfrm up type xfrm dev under if_id 7' \
		"link add if-vti up type vti local ${ADDRESS4[a]} remote ${ADDRESS4[b]} key 7" \
		"link add if-vti6 up type vti6 local ${ADDRESS6[a]} remote ${ADDRESS6[b]} key 7"
	load_on a "${names[@]}"
	shown=$(on a ftroute show)$'\n'
	for name in "${names[@]}"; do
		[[ $shown == *"no neighbour is heard on $name"$'\n'* ]] ||
			assert_contains "$shown" "! $name has no carrier"
	done
	rename_move_and_delete "${names[@]}"
}

unusable_kinds_are_refused_with_their_cause()
{
	local name shown
	local -A causes=(
		[if-vrf]='a VRF takes no receive handler'
		[if-ipvlan]='ipvlan takes no receive handler'
		[if-nlmon]='only Ethernet and point-to-point tunnels'
		[if-ipip]='cannot carry IPv6'
		[if-multipoint]='no remote address'
		[if-alb]='rewrite the source address'
		[if-tlb]='rewrite the source address'
		[on-alb]='rewrite the source address'
		[in-bridge]='taken by a bridge'
		[in-bond]='taken by a bond'
		[has-macvtap]='taken by macvlan'
		[has-ipvlan]='taken by a driver such as ipvlan'
		[if-macvtap]='taken by a driver such as ipvlan or macvtap'
	)

	defer remove a switch
	ip_on a 'link add in-bridge type veth peer name in-bond' \
		'link add has-macvtap type dummy' 'link add has-ipvlan type dummy' \
		'link add if-vrf up type vrf table 5' 'link add if-nlmon type nlmon' \
		'link add if-ipvlan up link has-ipvlan type ipvlan' \
		'link add if-macvtap up link has-macvtap type macvtap' \
		"link add if-ipip up type ipip remote ${ADDRESS4[b]}" \
		"link add if-multipoint up type gre local ${ADDRESS4[a]} key 9" \
		'link add if-alb type bond mode balance-alb' \
		'link add if-tlb type bond mode balance-tlb' 'link set in-bond master if-tlb' \
		'link add on-alb link if-alb type macvlan' \
		'link add switch type bridge' 'link set in-bridge master switch'
	for name in "${!causes[@]}"; do
		assert_refused 2 "${causes[$name]}" load_on a "$name"
		# Linux 6.1 cannot put a name into the message.
		[[ $FTROUTE_KERNEL == 6.1 ]] || assert_contains "$stderr" "$name: "
	done

	# A device that gets its name after the load cannot be refused, so `show` gives the cause.
	ip_on a 'link set if-vrf down' 'link set if-vrf name red'
	load_on a if-vrf
	ip_on a 'link set red name if-vrf up'
	wait_for shows a "if-vrf is unusable: ${causes[if-vrf]}"
	rename_move_and_delete "${!causes[@]}"
}

a_bond_that_changes_its_mode_is_checked_again()
{
	defer remove a if-bond
	ip_on a 'link add if-bond type bond mode active-backup'
	load_on a if-bond
	ip_on a 'link set if-bond type bond mode balance-tlb' 'link set if-bond up'
	wait_for shows a 'if-bond is unusable: balance-alb and balance-tlb'
	ip_on a 'link set if-bond down' 'link set if-bond type bond mode balance-xor' \
		'link set if-bond up'
	wait_for shows a 'if-bond has no carrier'
}

an_interface_goes_by_any_of_its_names()
{
	defer remove a cable
	wire a b cable if-other
	load_on a uplink
	ip_on a 'link property add dev cable altname uplink'
	wait_for port_is a b up

	load_on a cable
	assert_eq "$(on a ftroute show --json | pluck 'ports.*' interface state flaps | xargs)" \
		'0 cable up 0' 'the port after a load by the other name'
	assert_refused 2 'under another of its names' load_on a cable uplink
	reaches a 192.0.2.2

	load_on a uplink
	ip_on a 'link property del dev cable altname uplink'
	wait_for is_missing uplink
}

prepare || exit
INNER_MTU=$(on b ftroute show --json | pluck 'generations.*.mtu')
for kind in "${CABLED[@]}" "${ROUTED[@]}"; do
	[[ ! $kind =~ ${FTROUTE_ONLY-} ]] || run_test forwards "$kind"
done
for case in kinds_that_lead_nowhere_are_reported unusable_kinds_are_refused_with_their_cause \
	a_bond_that_changes_its_mode_is_checked_again an_interface_goes_by_any_of_its_names; do
	[[ ! $case =~ ${FTROUTE_ONLY-} ]] || run_test "$case"
done
finish
