#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Checks ftroute.yaml against the kernel's schema and prints the uapi header that it describes:
#
#	netlink/uapi.sh >netlink/ftroute.h
set -euo pipefail

# shellcheck source=make/lib/source.sh
source "$(dirname "$0")/../make/lib/source.sh"

tools=$(kernel_tools)
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT

# The generator finds the top of a tree by MAINTAINERS, and the schema above the spec.
mkdir "$tree/netlink"
touch "$tree/MAINTAINERS"
cp "$tools/Documentation/netlink/genetlink.yaml" "$tree"
cp "$TOP/netlink/ftroute.yaml" "$tree/netlink"
python3 -B "$tools/tools/net/ynl/ynl-gen-c.py" --mode uapi --header \
	--spec "$tree/netlink/ftroute.yaml"
