# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# For the tests of the module itself. Source tap.sh first.

# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"
# shellcheck source=selftests/lib/nodes.sh
source "$TOP/selftests/lib/nodes.sh"

# network LINK... [FLAG]...: as for `compile`. The nodes of loaded.net are wired, loaded and
# forward. NODES lists them, and the one at index i is fd00::i+1 and 100.64.0.i+1.
network()
{
	local link ends i

	NODES=()
	for link; do
		[[ $link != -* ]] || break
		IFS=- read -ra ends <<<"$link"
		for i in 0 1; do
			[[ " ${NODES[*]} " == *" ${ends[i]} "* ]] || NODES+=("${ends[i]}")
		done
	done
	for i in "${!NODES[@]}"; do
		echo "${NODES[i]} fd00::$((i + 1)) 100.64.0.$((i + 1))"
	done >loaded.addresses
	compile loaded "$@" --pool6 fd00::/64
	nodes_add "${NODES[@]}"
	while read -ra ends; do
		wire "${ends[0]}" "${ends[1]}"
	done <loaded.txt
	load loaded "${NODES[@]}"
	wait_for ports_up "${NODES[@]}"
}

# counter NODE NAME
counter()
{
	[[ $(on "$1" ftroute stats --json) =~ \"$2\":\ ([0-9]+) ]] && echo "${BASH_REMATCH[1]}"
}

# counted NODE NAME [LEAST]
counted()
{
	(($(counter "$1" "$2") >= ${3:-1}))
}

# drops NODE: the causes that it has counted, as "drop_loop=2 drop_budget=1".
drops()
{
	on "$1" ftroute stats --json | grep -o '"drop_[a-z_]*": [1-9][0-9]*' | tr -d '" ' | tr : = |
		xargs
}

# record FILE NODE INTERFACE FILTER [FLAG]...: what arrives there from now on; sets $!.
record()
{
	spawn nsenter --net="/run/netns/$2" tcpdump -Z root -n -U --immediate-mode -Q in -w "$1" \
		-i "$3" "${@:5}" "$4" 2>"$1.log"
	wait_for grep -qs listening "$1.log"
}

# record_ping FILE FROM TO ADDRESS [FLAG]...: an echo request, as it comes over the link to TO.
record_ping()
{
	record "$1" "$3" "to-$2" 'ip6[42] == 0x7e and ip6[45] == 0' -c 1
	reaches "$2" "${@:4}"
	wait $!
}

# discard NODE INTERFACE KIND: packets of that kind, before the module sees them.
discard()
{
	on "$1" nft -f - <<-EOF
		table netdev test {
			chain discard {
				type filter hook ingress device $2 priority 0
				ether type ip6 @nh,360,8 $3 drop
			}
		}
	EOF
}

# flows NODE: some more packets are delivered there.
flows()
{
	wait_for counted "$1" delivered $(($(counter "$1" delivered) + 5 + RATE / 10))
}
