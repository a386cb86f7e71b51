# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Reads captures with tshark and our dissector. Source tap.sh first.

# Installed plugins and the user's preferences stay out of it.
run_tshark()
{
	HOME=$PWD XDG_CONFIG_HOME=$PWD WIRESHARK_PLUGIN_DIR=$PWD \
		tshark -n -X "lua_script:$TOP/packaging/wireshark/ftroute.lua" "$@"
}

# dissect FILE FILTER FIELD...: a line for each packet that matches, with these fields of ours.
# A field that starts with _ is Wireshark's own.
dissect()
{
	local field fields=() lines

	for field in "${@:3}"; do
		[[ $field == _* ]] || field=ftroute.$field
		fields+=(-e "$field")
	done
	lines=$(run_tshark -r "$1" -Y "$2" -T fields "${fields[@]}") || return
	# Newer versions print a flag as a word, and would escape spaces if they were the separator.
	printf '%s' "${lines:+$lines$'\n'}" | sed 's/\t/ /g; s/\bTrue\b/1/g; s/\bFalse\b/0/g'
}

# assert_shows_the_cut FILE: a capture that capture.sh made. Nodes a to d are numbers 0 to 3.
assert_shows_the_cut()
{
	local summaries expected

	summaries=$(run_tshark -r "$1" -Y ftroute -o gui.column.format:Info,%i)
	for expected in 'hello from a' 'hello from b' '[ftroute data]' \
			'[ftroute data, back from dead link 1]' 'report, back from dead link 1' \
			'probe, back from the destination' 'trace, back from the destination'; do
		assert_contains "$summaries" "$expected"
	done
	assert_lacks "$summaries" malformed
	assert_lacks "$summaries" unknown
	assert_eq "$(dissect "$1" 'icmp && ftroute.flags.back == 1' dead.near dead.far \
		     flags.label_follows | sort -u)" "1 2 1" "the turned ping"
	assert_eq "$(dissect "$1" 'ftroute.flags.arrived == 1 && !(ftroute.trace.limit > 0)' \
		     trace.node probe.length | LC_ALL=C sort -u)" $' 2\n0,1,2 ' "the way from a to c"
}
