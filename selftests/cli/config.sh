#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# How `load` understands its flags and its configuration file. --check needs no module.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

NET=$SCRATCH/network.net
HEAD=('version = 1' "net = $NET" 'node = Paris')

prepare()
{
	cat >"$SCRATCH/network.txt" <<-END
	Paris Berlin
	Paris Berlin
	Paris "Frankfurt, Main"
	Berlin Frankfurt
	Berlin Main
	Berlin "São Paulo #2"
	END
	ftroute compile "$SCRATCH/network.txt" -o "$NET" >/dev/null
}

# understands EXPECTED ARGUMENT...: all but the node and the generation, joined by |.
understands()
{
	assert_status 0 ftroute load --check "${@:2}"
	assert_eq "$(tail -n +3 <<<"$stdout" | paste -sd '|')" "$1"
}

# refuses MESSAGE LINE...
refuses()
{
	printf '%s\n' "${@:2}" >node.conf
	assert_refused 2 "node.conf$1" ftroute load --check --config node.conf
}

test_peers_may_hold_commas_and_spaces()
{
	local node=("$NET" Paris --on eth1)

	understands 'on eth1|peer Berlin|peer Frankfurt, Main' "${node[@]}" \
		--peers 'Frankfurt, Main,Berlin'
	understands 'on eth1|peer Frankfurt|peer Main' "${node[@]}" --peers '"Frankfurt", Main'
	understands 'on eth1|peer Main|peer São Paulo #2' "${node[@]}" --peers 'São Paulo #2' \
		--peers Main,Main
	understands 'on eth1|peer São Paulo #2' "${node[@]}" --peers $'Sa\xcc\x83o Paulo #2'
	assert_refused 2 "did you mean 'Berlin'" ftroute load "${node[@]}" --peers Main,Berln
	assert_refused 2 --peers ftroute load "${node[@]}" --peers ''
}

test_interfaces_may_be_pinned()
{
	understands 'on a to Berlin|on b to Frankfurt, Main|on c' "$NET" Paris \
		--on 'a=Berlin#2,"b=Frankfurt, Main",c,c'
	assert_refused 2 'pick one, as in a=Berlin#1' ftroute load "$NET" Paris --on a=Berlin
	assert_refused 2 --on ftroute load "$NET" Paris --on a=Main
	assert_refused 2 'cannot be the name' ftroute load "$NET" Paris --on 'eth1 eth2'
	assert_refused 2 'cannot be the name' ftroute load "$NET" Paris --on sixteen-letters-
	assert_refused 2 'with --on' ftroute load "$NET" Paris
}

test_the_topology_may_name_the_interfaces()
{
	echo 'graph { a:eth1 -- b:eth7; c:eth8 -- a:eth2 }' >named.dot
	ftroute compile named.dot -o named.net
	understands 'on eth1 to b|on eth2 to c' named.net a
	understands 'on eth3' named.net a --on eth3
}

test_the_example_file_is_good()
{
	mkdir etc
	cp "$NET" etc
	sed -E 's/^#([a-z])/\1/' "$TOP/packaging/systemd/ftroute.conf" >etc/ftroute.conf
	understands "on eth1|on eth2|peer Berlin|peer Frankfurt, Main|$(printf %s \
		'hello-interval 100|hello-multiplier 3|polls on|table 100|vrf blue|metric 4096')" \
		--config etc/ftroute.conf
	understands 'on eth1|table 254' "$NET" Paris --on eth1 --table main
}

test_a_file_may_be_untidy()
{
	printf '%s\r\n' $'\xef\xbb\xbf# title' '' 'Version=1' $'\tnet\t=\t'"\"$NET\"" \
		'node = Paris   # here' 'on = a=Berlin#1,' 'on = b' 'peers = "São Paulo #2" # far' >node.conf
	understands 'on a to Berlin|on b|peer São Paulo #2' --config node.conf
	printf '%s\n' "${HEAD[@]}" 'on = "a, b"' 'peers = "Main, Berlin"' >node.conf
	understands 'on a|on b|peer Berlin|peer Main' --config node.conf
}

test_mistakes_are_given_their_line()
{
	refuses ":4: unknown setting 'peer'; did you mean 'peers'" "${HEAD[@]}" 'peer = Main'
	refuses ":4: expected 'setting = value'" "${HEAD[@]}" 'on eth1'
	refuses ":4: 'on' has no value" "${HEAD[@]}" 'on ='
	refuses ":4: 'node' is already set on line 3" "${HEAD[@]}" 'node = Main'
	refuses ':4: the quote in "eth1 is not closed' "${HEAD[@]}" 'on = "eth1'
	refuses ":4: unexpected 'x' after" "${HEAD[@]}" 'on = "eth1" x'
	refuses ':4: the value must be a whole number from 10' "${HEAD[@]}" 'hello-interval = 1s'
	refuses ":4: 'nowhere' is not a number, nor a name" "${HEAD[@]}" 'table = nowhere'
	refuses ':4: the local table' "${HEAD[@]}" 'table = 255'
	refuses ':4: the value must be a whole number from 1' "${HEAD[@]}" 'metric = 0'
	refuses ":4: 'a-name-that-is-too-long' cannot be" "${HEAD[@]}" 'vrf = a-name-that-is-too-long'
	refuses ':5: ' "${HEAD[@]}" 'on = eth1' 'peers = Rome'
	refuses ':3: ' "${HEAD[@]::2}" 'node = Pari'
	refuses ':2: ' 'version = 1' 'net = absent.net' 'node = Paris'
	refuses ":1: this ftroute reads version 1, not '2'" 'version = 2' 'future = yes'
	refuses ": the line 'version = 1' is missing" "${HEAD[@]:1}"
	assert_refused 2 'absent.conf: No such file' ftroute load --config absent.conf
	assert_refused 2 'belong in the file' ftroute load --config node.conf --on eth1
}

test_systemd_accepts_the_unit()
{
	sed "s|=ftroute load|=$(command -v ftroute) load|; s|=ftroute unload|=$(command -v ftroute) unload|" \
		"$TOP/packaging/systemd/ftroute.service" >ftroute.service
	assert_status 0 systemd-analyze verify --man=no ./ftroute.service
	assert_lacks "$stdout$stderr" ftroute.service
}

prepare || exit
run_tests
