#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The large limits on topologies, each at its edge. They take minutes, and 4 GB.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# bytes COUNT: one link, and a comment that fills the file up.
bytes()
{
	printf 'a b\n#'
	head -c $(($1 - 5)) /dev/zero | tr '\0' x
}

# links COUNT: parallel ones among few nodes.
links()
{
	awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) print i % 1000, 1000 + i % 1001 }'
}

# product SIDE: DOT for SIDE * SIDE edges.
product()
{
	echo "graph { {$(seq -f 'a%g' "$1")} -- {$(seq -f 'b%g' "$1")} }"
}

test_bytes()
{
	assert_status 0 read-topology <(bytes $((1 << 30))) --format edges
	assert_refused 2 'limit of 1024 MiB' read-topology <(bytes $(((1 << 30) + 1)))
}

test_bytes_unpacked()
{
	assert_status 0 read-topology <(bytes $((1 << 30)) | gzip -1) --format edges
	assert_refused 2 'limit of 1024 MiB' read-topology <(bytes $(((1 << 30) + 1)) | gzip -1)
}

test_nodes()
{
	seq $((1 << 21)) | paste - - >most
	assert_status 0 read-topology most --time
	printf '1\t0\n' >>most
	assert_refused 2 'most:1048577: there are more nodes' read-topology most
}

test_links()
{
	assert_status 0 read-topology <(links $((1 << 24))) --time
	assert_refused 2 'the limit is 16777216' read-topology <(links $(((1 << 24) + 1)))
}

test_edges_from_subgraphs()
{
	assert_status 0 read-topology <(product 1024) --time
	assert_refused 2 'subgraphs expand' read-topology <(product 1030)
}

test_links_from_segments()
{
	assert_status 0 read-topology <(seq -f 'n%g[0]=A' 1448) --time
	assert_refused 2 'segments expand' read-topology <(seq -f 'n%g[0]=A' 1449)
}

test_nodes_in_a_picture()
{
	ftroute compile - -o most <<<'p sp 100000 0'
	ftroute draw most -o most.svg
	ftroute compile - -o more <<<'p sp 100001 0'
	assert_refused 2 'the limit for a picture is 100000' ftroute draw more -o more.svg
}

run_tests
