#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: lint-module.sh KERNEL     compiles the module with -Wextra -Werror, and runs sparse
#        lint-module.sh --flags    prints what clang needs to read its sources, a flag a line

set -euo pipefail

# shellcheck source=make/lib/kbuild.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib/kbuild.sh"
# shellcheck source=make/lib/kernel.sh
source "$TOP/make/lib/kernel.sh"

# Kbuild records gcc's command line, most of which clang would not know. The headers of 6.12
# use extensions of gcc.
print_flags()
{
	local headers=$CACHE/kernel-6.1/headers module

	need_kernel 6.1
	module=$(build_module "$headers")
	printf '%s\n' -w -nostdinc -std=gnu11 -O2 -D__KERNEL__ -DMODULE -DCC_USING_FENTRY \
		-D{KBUILD_MODNAME,KBUILD_BASENAME}='"ftroute"'
	head -n 1 "${module%/*}/kmod/.main.o.cmd" | grep -oE -- ' (-I|-include )[^ ]+' |
		sed "s|^ ||; s|^-I\\./|-I$headers/|; s|^-I$CACHE/kernel|-isystem $CACHE/kernel|"
}

if [[ $1 == --flags ]]; then
	print_flags
else
	need_kernel "$1"
	run_kbuild "$CACHE/kernel-$1/headers" "$(module_tree "lint-$1")" \
		W=1 KCFLAGS='-Werror -g0' C=2 CF=-Wsparse-error
fi
