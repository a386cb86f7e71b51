#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: lint-module.sh 6.1|6.12   compiles the module with -Wextra -Werror, and runs sparse
#        lint-module.sh tidy       runs clang-tidy on it, with the flags that kbuild uses

set -euo pipefail

# shellcheck source=selftests/vm/guest.sh
source "$(dirname "${BASH_SOURCE[0]}")/../selftests/vm/guest.sh"

# Kbuild calls this with gcc's flags, most of which clang does not know, and then the file.
tidy_file()
{
	local flags=()

	while (($# > 1)); do
		case $1 in
		-include) flags+=("$1" "$2") && shift ;;
		-I* | -D* | -std=* | -nostdinc | -O2) flags+=("$1") ;;
		esac
		shift
	done
	# The core is checked as part of the tool.
	[[ $1 == */kmod/core/* || $1 == *mod.c || $1 == */module-common.c ]] ||
		clang-tidy --quiet --config-file="$TOP/.clang-tidy" "$1" -- \
			-w -fno-caret-diagnostics "${flags[@]}"
}

# check KERNEL TREE MAKE_ARGUMENT...
check()
{
	need_kernel "$1"
	run_kbuild "$CACHE/kernel-$1/headers" "$(module_tree "$2")" C=2 "${@:3}"
}

case $1 in
--tidy-file) tidy_file "${@:2}" ;;
tidy) check 6.1 lint-tidy CHECK="'$TOP/make/lint-module.sh' --tidy-file" CHECKFLAGS= ;;
*) check "$1" "lint-$1" W=1 KCFLAGS=-Werror CF=-Wsparse-error ;;
esac
