#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# These tests check that every command has help, and that the manual page and the completion
# agree with it.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=packaging/completion.sh
source "$TOP/packaging/completion.sh"

mapfile -t COMMANDS < <(ftroute --help | sed -n 's/^  \([a-z -]*[a-z]\)  *[A-Z].*/\1/p')

# shellcheck disable=SC2086 # A command's name may be two words.
help_of()
{
	ftroute $1 --help
}

flags_of()
{
	help_of "$1" | sed -n '/^Flags:/,/^$/p' | grep -oE '^  (-., )?-[a-z0-9-]+' |
		grep -oE -- '-[a-z0-9-]+'
}

# offers WORD... prints the completions of the last word.
offers()
{
	local COMP_WORDS=(ftroute "$@") COMP_CWORD=$# COMPREPLY

	_ftroute ftroute "${*: -1}" || true
	printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd' '
}

test_overview_lists_every_registered_command()
{
	assert_eq "${#COMMANDS[@]}" "$(cat "$TOP"/userspace/cmd/*.c | grep -c ^REGISTER_COMMAND)"
}

test_every_command_has_help_with_an_example_of_itself()
{
	local name

	for name in "${COMMANDS[@]}"; do
		assert_status 0 help_of "$name"
		assert_contains "$stdout" "Usage: ftroute $name"
		assert_contains "$stdout" $'\nExample:\n'
		assert_contains "${stdout##*Example:}" "ftroute $name"
	done
}

test_manual_page_has_every_word_of_every_help()
{
	local name page help

	"$TOP/packaging/manual/generate.sh" ftroute >ftroute.8
	assert_status 0 env MANWIDTH=400 LC_ALL=C.UTF-8 man --warnings --nh -l ftroute.8
	assert_eq "$stderr" "" "groff's warnings"
	page=$(tr -s ' \n' ' ' <<<"$stdout")
	for name in "${COMMANDS[@]}"; do
		help=$(help_of "$name" | sed 's/^Usage://; /^Flags:$/d' | tr -s ' \n' ' ')
		[[ $page == *"$help"* ]] || fail "the page lacks: $help"
	done
}

test_completion_offers_every_command_and_flag()
{
	local name words

	for name in "${COMMANDS[@]}"; do
		read -ra words <<<"$name"
		assert_contains " $(offers "${words[@]:0:${#words[@]}-1}" '') " " ${words[-1]} "
		assert_eq "$(offers "${words[@]}" -)" \
			  "$({ flags_of "$name" || true; echo --help; } | sort | paste -sd' ')" "$name"
	done
}

test_completion_offers_choices_and_nodes()
{
	# shellcheck disable=SC2016 # This name must not be expanded.
	printf '%s\n' source,target 'Rome,New York' 'New York,$(touch ran)' >links.csv
	ftroute compile links.csv -o net
	assert_eq "$(offers compile links.csv --direct '')" "exact landmarks none"
	assert_eq "$(offers trace net --json N)" 'New\ York'
	assert_eq "$(offers trace net a b --fail Rome '')" \
		  "$(printf '%q\n' "\$(touch ran)" 'New York' Rome | sort | paste -sd' ')"
	assert_eq "$(offers drain lo l | grep -ow lo)" lo
	[[ ! -e ran ]]
}

run_tests
