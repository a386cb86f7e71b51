#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: check-layers.sh [TOP]
#
# Fails if includes form a cycle among files or among folders, or if one in the module points up
# its layers. A source file and its header count as one file.

set -euo pipefail

# The folders of kmod/, from the top down. Files directly in kmod/ are above them all.
LAYERS='genl control datapath link node core compat'

cd "${1:-$(dirname "${BASH_SOURCE[0]}")/..}"
status=0

# Prints "FILE HEADER" for each quoted include of a header in the tree.
list_includes()
{
	local file name roots root

	while IFS=: read -r file name; do
		roots=(userspace kmod netlink selftests)
		[[ $file != kmod/* ]] || roots=(kmod netlink)
		for root in "${file%/*}" "${roots[@]}"; do
			[[ -f $root/$name ]] || continue
			name=$root/$name
			[[ $name != *./* ]] || name=$(realpath -s --relative-to=. "$name")
			echo "$file $name"
			break
		done
	done < <(grep -rsoP --include='*.[ch]' '^\s*#\s*include\s*"\K[^"]+' \
		 kmod userspace selftests)
}

# Besides the two folders themselves, an include joins their ancestors where the paths part.
folder_edges()
{
	awk '{
		sub("[^/]*$", "", $1); sub("[^/]*$", "", $2)
		print
		n = split($1, from, "/"); m = split($2, to, "/"); common = ""
		for (i = 1; i < n && i < m && from[i] == to[i]; i++)
			common = common from[i] "/"
		if (i < n && i < m)
			print common from[i] "/", common to[i] "/"
	}'
}

# check_cycles WHAT: among the pairs on standard input.
check_cycles()
{
	local loops

	loops=$(sort -u | LC_ALL=C tsort 2>&1 >/dev/null) && return
	sed "s/.*contains a loop.*/These $1 include each other in a cycle:/; s/^tsort: /    /" \
		<<<"$loops"
	return 1
}

check_layers()
{
	awk -v layers="$LAYERS" '
	function depth(path, parts) {
		if (path ~ /^netlink\//)
			return count + 1
		if (path !~ /^kmod\//)
			return -1
		if (split(path, parts, "/") == 2)
			return 0
		if (!(parts[2] in rank) && !reported[parts[2]]++)
			complain("kmod/" parts[2] " is not among the LAYERS of check-layers.sh")
		return parts[2] in rank ? rank[parts[2]] : 0
	}
	function complain(text) { print text; failed = 1 }
	BEGIN { count = split(layers, names); for (i in names) rank[names[i]] = i + 0 }
	/^kmod\// && depth($2) < depth($1) { complain($1 " includes " $2 " from a higher layer") }
	END { exit failed }'
}

includes=$(list_includes)
[[ -n $includes ]] || { echo "There are no includes under $PWD." && exit 1; }
sed -E 's/\.[ch]( |$)/\1/g' <<<"$includes" | check_cycles files || status=1
folder_edges <<<"$includes" | check_cycles folders || status=1
check_layers <<<"$includes" || status=1
exit "$status"
