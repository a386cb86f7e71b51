#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: generate.sh FTROUTE
# This prints the manual page. The text for each command comes from the tool's own --help.

set -euo pipefail

tool=$1
here=$(dirname "$0")

# `ftroute --help` prints a title for each group, then each command's name and summary on a line.
describe_commands()
{
	local line name

	"$tool" --help | while IFS= read -r line; do
		if [[ $line =~ ^([A-Z].*):$ ]]; then
			echo ".SH COMMANDS: ${BASH_REMATCH[1]^^}"
		elif [[ $line =~ ^\ \ ([a-z-]+( [a-z-]+)?)\  ]]; then
			name=${BASH_REMATCH[1]}
			# shellcheck disable=SC2086 # A command's name may be two words.
			"$tool" $name --help | awk -v name="$name" -f "$here/help-to-roff.awk"
		fi
	done
}

describe_commands | sed -e "s/@VERSION@/$("$tool" --version)/" \
	-e '/^@COMMANDS@$/ { r /dev/stdin' -e 'd }' "$here/ftroute.8.in"
