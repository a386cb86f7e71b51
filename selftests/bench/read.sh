#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The processor time to read one power-law graph of 100,000 links and one of a million, in each
# format: the best of three runs. Linear growth is a ratio of 10 and quadratic growth one of 100;
# caches that the larger graph outgrows add to it. Fails above MOST_RATIO.

set -euo pipefail

MOST_RATIO=20
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# write FORMAT NODES HEAD NODE MIDDLE LINK TAIL: the parts are formats for printf.
write()
{
	ftroute generate power-law "$2" --max-weight 100 |
		awk -v nodes="$2" -v head="$3" -v node="$4" -v middle="$5" -v link="$6" -v tail="$7" '
			BEGIN {
				printf head, nodes, 2 * nodes - 3
				for (i = 1; i <= nodes; i++)
					printf node, i
				printf middle
			}
			{ printf link, $1 + 1, $2 + 1, $3 }
			END { printf tail }' >"$scratch/graph.$1"
}

seconds()
{
	write "$@"
	for _ in 1 2 3; do
		read-topology "$scratch/graph.$1" --time
	done | sort -k2n | awk 'NR == 1 { print $2 }'
	rm "$scratch/graph.$1"
}

measure()
{
	local small large

	small=$(seconds "$1" 50000 "${@:2}")
	large=$(seconds "$1" 500000 "${@:2}")
	awk -v name="$1" -v small="$small" -v large="$large" -v most=$MOST_RATIO 'BEGIN {
		printf "%-8s %10.2f %10.2f %6.1f\n", name, small, large, large / small
		exit large > most * small
	}' || status=1
}

status=0
printf '%-8s %10s %10s %6s\n' format '100,000, s' 'million, s' ratio
measure txt '' '' '' '%d %d %d\n' ''
measure csv 'source,target,weight\n' '' '' '%d,%d,%d\n' ''
measure gr 'p sp %d %d\n' '' '' 'a %d %d %d\n' ''
measure gml 'graph [\n' 'node [ id %d ]\n' '' 'edge [ source %d target %d weight %d ]\n' ']\n'
measure graphml '<graphml><graph>\n' '<node id="%d"/>\n' '' \
	'<edge source="%d" target="%d"><data key="weight">%d</data></edge>\n' '</graph></graphml>\n'
measure json '{"nodes": [\n' '{"id": %d},\n' '0], "links": [\n' \
	'{"source": %d, "target": %d, "weight": %d},\n' '[0, 1, 1]]}\n'
measure dot 'graph {\n' '' '' '%d -- %d [weight=%d]\n' '}\n'
measure yml 'topology:\n nodes:\n' '  %d:\n' ' links:\n' ' - {endpoints: [%d, %d], cost: %d}\n' ''
exit $status
