#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Underlay addresses and keys: how they are read, and the tunnels that `compile` makes of them.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# Alice's keys and Bob's public key, from RFC 7748, section 6.1.
PRIVATE_A=dwdtCnMYpX08FsFyUbJmRd9ML4frwJkqsXf7pR25LCo=
KEY_A=hSDwCYkwp1R0i33ctD73Wg2/Og0mOBr066SpjqqbTmo=
KEY_B=3p7bfXt9wbTTW2HC7OQ1Nz+DQ8hbeGdNrfx+FG+IK08=
KEYED=("a underlay=192.0.2.1 public-key=$KEY_A" "b underlay=192.0.2.2 public-key=$KEY_B")

# compiles LINE... [-- FLAG...]: a.net, from these lines of addresses and links.txt or else "a b".
compiles()
{
	[[ -e links.txt ]] || echo 'a b' >links.txt
	while [[ ${1---} != -- ]]; do
		printf '%s\n' "$1"
		shift
	done >addresses.txt
	ftroute compile links.txt --addresses addresses.txt -o a.net "${@:2}"
}

# tunnels NODE [NET]
tunnels()
{
	ftroute load --check "${2:-a.net}" "$1" | grep '^on ' | sort
}

link_mtu()
{
	ftroute info --json a.net | jq .mtu
}

test_every_spelling_gives_the_same_file()
{
	compiles "${KEYED[@]}"
	mv a.net first.net
	compiles "a Underlay 192.0.2.1" "b public_key = $KEY_B underlay= 192.0.2.2" "a pubkey $KEY_A"
	cmp a.net first.net
	compiles 'Public Key;Name;Zone;Underlay IP' "$KEY_A;a;west;192.0.2.1" "$KEY_B;b;east;192.0.2.2"
	cmp a.net first.net
	cat >net.gml <<-END
	graph [ node [ id 0 label "a" underlay "192.0.2.1" public_key "$KEY_A" ]
		node [ id 1 label "b" underlay "192.0.2.2" public_key "$KEY_B" ]
		edge [ source 0 target 1 ] ]
	END
	ftroute compile net.gml -o a.net
	cmp a.net first.net
	# These are meant for other programs.
	echo 'graph { a [underlay=ospf public_key="ssh-rsa AAAA" private_key="a.pem"]; a -- b }' >net.dot
	ftroute compile net.dot -o a.net
	assert_eq "$(link_mtu)" 1500
}

test_the_mtu_follows_the_tunnel()
{
	compiles 'a underlay=192.0.2.1' 'b underlay=192.0.2.2'
	assert_eq "$(link_mtu)" 1450
	compiles 'a underlay=2001:db8::1' 'b underlay=2001:db8::2' -- --underlay-mtu 9000
	assert_eq "$(link_mtu)" 8930
	compiles "${KEYED[@]}"
	assert_eq "$(link_mtu)" 1440
	compiles "${KEYED[@]}" -- --mtu 1400
	assert_eq "$(link_mtu)" 1400
	echo 'b c' >>links.txt
	assert_refused 0 "'c' has no underlay address" compiles "${KEYED[@]}" -- --underlay-mtu 9000
	assert_eq "$(link_mtu)" 1500
	assert_refused 2 'leaves a tunnel 1240 bytes' compiles "${KEYED[@]}" -- --underlay-mtu 1300
}

test_mistakes_are_named()
{
	local a='a underlay=192.0.2.1'

	assert_refused 2 "'b' has no public key" compiles "${KEYED[0]}" 'b underlay=192.0.2.2'
	assert_refused 0 '1 VXLAN tunnel, not encrypted' compiles "${KEYED[0]}" \
		'b underlay=192.0.2.2' -- --allow-plain
	assert_refused 2 'is a tunnel' ftroute load --check a.net a --on eth1=b
	compiles "${KEYED[@]}"
	assert_refused 2 'nothing would be encrypted' compiles "${KEYED[@]% *}" -- --previous a.net
	assert_refused 2 "needs 'public-key='" compiles name,underlay,wg "a,192.0.2.1,$KEY_A"
	assert_refused 2 'same underlay address' compiles "$a" 'b underlay=192.0.2.1'
	assert_refused 2 'same public key' compiles "${KEYED[0]}" "${KEYED[1]/$KEY_B/$KEY_A}"
	assert_refused 2 'IPv4 and the other IPv6' compiles "$a" 'b underlay=2001:db8::2'
	assert_refused 2 'but no underlay address' compiles "a public-key=$KEY_A"
	assert_refused 2 "also the address of 'b'" compiles "$a" 'b 192.0.2.1'
	assert_refused 2 'addresses.txt:2: 192.0.2.9 is this' compiles "$a" 'a underlay=192.0.2.9'
	assert_refused 2 'has no length' compiles "$a/24"
	assert_refused 2 "no value follows 'underlay'" compiles 'a underlay'
	assert_refused 2 '44 characters' compiles "$a public-key=${KEY_A:1}"
	assert_refused 2 '--net-version 1 cannot' compiles "${KEYED[@]}" -- --net-version 1
	assert_refused 2 'the last of --wireguard-ports' compiles "$a" -- --wireguard-ports 9-8
}

# hides STATUS MESSAGE COMMAND...: it says that, and nothing of the private key.
hides()
{
	assert_refused "$@"
	assert_lacks "$stdout$stderr" "${PRIVATE_A:5:20}"
}

test_a_private_key_is_never_printed()
{
	local load=(ftroute load --check a.net a --private-key)

	hides 2 'must stay on its machine' compiles "a private-key=$PRIVATE_A"
	hides 2 'must stay on its machine' compiles name,private_key "a,$PRIVATE_A"
	hides 2 "needs 'public-key='" compiles "a underlay=192.0.2.1 $PRIVATE_A"
	hides 2 "needs 'public-key='" compiles "$PRIVATE_A"
	hides 2 'a key stands where' compiles "a underlay=$PRIVATE_A"
	(umask 077 && printf '\xef\xbb\xbf%s\r\n' "$PRIVATE_A" >a.key)
	compiles "${KEYED[@]/$KEY_A/$PRIVATE_A}"
	hides 2 'no longer secret' "${load[@]}" a.key

	compiles "${KEYED[@]}"
	hides 0 '' "${load[@]}" a.key
	assert_contains "$stdout" '(WireGuard, 192.0.2.2, UDP port 61'
	assert_eq "$stderr" ''
	hides 2 'wrong key' ftroute load --check a.net b --private-key a.key
	hides 2 'this is a key' "${load[@]}" "$PRIVATE_A"
	hides 2 'a.key:1: this is a key' ftroute load --check --config a.key
	hides 2 'cannot read the private key from' "${load[@]}" absent.key
	chmod 644 a.key
	mkdir etc
	printf '%s\n' 'version = 1' 'net = ../a.net' 'node = a' 'private-key = ../a.key' >etc/a.conf
	hides 0 'every user can read' ftroute load --check --config etc/a.conf
	echo "PrivateKey = $PRIVATE_A" >a.key
	hides 2 'and nothing else' "${load[@]}" a.key
}

test_a_tunnel_keeps_its_name_when_others_change()
{
	local nodes=({a,b}' underlay=192.0.2.' 'c underlay=192.0.2.3') before

	nodes[0]+=1 nodes[1]+=2
	printf '%s\n' 'a b' 'a b' 'b c' >links.txt
	compiles "${nodes[@]}"
	before=$(tunnels a)
	assert_eq "$(cut -d' ' -f2 <<<"$before" | uniq | wc -l)" 2 'tunnels of parallel links'
	printf '%s\n' 'c a' 'b a 7' 'b a' >links.txt
	compiles "${nodes[@]}"
	assert_eq "$(tunnels a | grep 'to b')" "$before"
	mv a.net old.net
	compiles "${nodes[@]/%.3/.4}"
	assert_contains "$(ftroute diff old.net a.net)" 'underlay address of c: 192.0.2.3'
}

# A hub has a tunnel on each of 20 ports, and the next generation replaces half of them.
test_two_generations_share_no_port()
{
	local nodes=("${KEYED[0]}") i old new

	(umask 077 && echo "$PRIVATE_A" >a.key)
	for i in {10..39}; do
		nodes+=("n$i underlay=192.0.2.$i public-key=$i${KEY_B:2}")
	done
	printf 'a n%s\n' {10..29} >links.txt
	assert_refused 2 'widen --wireguard-ports' compiles "${nodes[@]::21}" -- --wireguard-ports 1-19
	compiles "${nodes[@]::21}" -- --wireguard-ports 1-30
	mv a.net old.net
	printf 'a n%s\n' {20..39} >links.txt
	compiles "${nodes[0]}" "${nodes[@]:11}" -- --wireguard-ports 1-30 --previous old.net
	old=$(ftroute load --check old.net a --private-key a.key | grep '^on ')
	new=$(ftroute load --check a.net a --private-key a.key | grep '^on ')
	assert_eq "$(grep 'to n2' <<<"$new")" "$(grep 'to n2' <<<"$old")"
	assert_eq "$(cut -d' ' -f2 <<<"$old"$'\n'"$new" | sort -u | wc -l)" 30 ports
}

run_tests
