#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: module.sh [KDIR]   builds ftroute.ko in the top directory

set -euo pipefail

# shellcheck source=make/lib/kbuild.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib/kbuild.sh"
# shellcheck source=make/lib/kernel.sh
source "$TOP/make/lib/kernel.sh"

headers=${1:-/lib/modules/$(uname -r)/build}
if [[ ! -e $headers/Makefile ]]; then
	[[ -z ${1-} ]] || die "KDIR=$1 holds no kernel headers"
	say "The running kernel has no headers here (package linux-headers-$(uname -r))."
	say "Building for the test guest's Linux $DEFAULT_KERNEL instead;" \
	    "KDIR=DIR names other headers."
	need_kernel "$DEFAULT_KERNEL"
	headers=$CACHE/kernel-$DEFAULT_KERNEL/headers
fi
module=$(build_module "$headers")
cp "$module" "$TOP/ftroute.ko"
say "Built ftroute.ko for Linux $(headers_release "$headers")."
