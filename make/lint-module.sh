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

# Takes the include paths from the command line that kbuild has recorded; clang does not know most
# of the other flags. It uses Linux 6.1, because later headers need extensions of gcc.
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

# Kbuild checks a source again without compiling it when C is 2.
lint_module()
{
	local headers=$CACHE/kernel-$1/headers module

	need_kernel "$1"
	module=$(build_module "$headers")
	# Its headers use __typeof_unqual__, which Debian's sparse does not know.
	[[ $1 != newest ]] || return 0
	locked "${module%/*}.lock" kbuild "$(realpath "$headers")" "${module%/*}" \
		C=2 CF=-Wsparse-error
}

export FTROUTE_STRICT=1
if [[ $1 == --flags ]]; then
	print_flags
else
	lint_module "$1"
fi
