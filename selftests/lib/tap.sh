# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The framework of the shell tests. A script defines functions and ends with
#
#	run_tests			all functions named test_*, in the order written
# or	run_test FUNCTION [ARGUMENT]... as often as it likes, and then `finish`.
#
# A test runs in a subshell, in an empty directory of its own. It ends at the first command that
# fails, as under `set -e`, and only then is its output shown (always with FTROUTE_VERBOSE=1).
# TOP is the checkout, DATA its fixtures, and SCRATCH a directory that lasts as long as the script.
# A bash function sees its callers' local variables, so the framework's all begin with tap_.

# shellcheck source=make/lib/source.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../make/lib/source.sh"
# shellcheck source=/dev/null
source "$(kernel_tools)/tools/testing/selftests/kselftest/ktap_helpers.sh" || exit

# shellcheck disable=SC2034 # for the tests
DATA=$TOP/selftests/data
SCRATCH=$(mktemp -d -t ftroute-test.XXXXXX) || exit
PATH=${FTROUTE_BUILD:-$BUILD_DIR}:${FTROUTE_BUILD:-$BUILD_DIR}/tools:$PATH
WAIT_SECONDS=60

# A sanitizer's finding must not be mistaken for the tool's own exit status 1.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

exec {tap_output}>&1
tap_deferred=()

# note TEXT: prints a line that is shown even if the test passes.
note()
{
	printf '%s\n' "$*" | sed 's/^/# /' >&"$tap_output"
}

# Prints FILE:LINE of the innermost caller outside this file.
tap_place()
{
	local i=1

	while [[ ${BASH_SOURCE[i]-} == "${BASH_SOURCE[0]}" ]]; do
		i=$((i + 1))
	done
	echo "${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}"
}

# fail TEXT: ends the test.
fail()
{
	printf '%s: %s\n' "$(tap_place)" "$*" >&2
	exit 1
}

# defer COMMAND...: runs it when the test ends, or if there is none, when the script ends.
# Deferred commands run in reverse order.
defer()
{
	tap_deferred=("${*@Q}" "${tap_deferred[@]}")
}

tap_run_deferred()
{
	local tap_status=$? tap_command

	set +e
	trap - ERR
	for tap_command in "${tap_deferred[@]}"; do
		eval "$tap_command"
	done
	exit "$tap_status"
}

# spawn COMMAND...: starts it in the background, sets $!, and ends it with the test.
spawn()
{
	"$@" &
	defer tap_end_child $!
}

tap_end_child()
{
	if [[ " $(jobs -p | xargs) " == *" $1 "* ]]; then
		kill "$1" && wait "$1"
	fi 2>/dev/null
}

# assert_eq ACTUAL EXPECTED [WHAT]
assert_eq()
{
	[[ $1 == "$2" ]] || fail "${3:-value}: expected '$2', got '$1'"
}

# assert_le SMALLER LARGER [WHAT]: compares whole numbers.
assert_le()
{
	if [[ ! "$1 $2" =~ ^-?[0-9]+\ -?[0-9]+$ ]] || (($1 > $2)); then
		fail "${3:-value}: expected '$1' to be at most '$2'"
	fi
}

# assert_contains TEXT PART
assert_contains()
{
	[[ $1 == *"$2"* ]] || fail "expected '$2' in: $1"
}

# assert_lacks TEXT PART
assert_lacks()
{
	[[ $1 != *"$2"* ]] || fail "did not expect '$2' in: $1"
}

# assert_status STATUS COMMAND...: leaves the command's output in $stdout and $stderr.
assert_status()
{
	local tap_status=0 tap_errors=$SCRATCH/.stderr.$BASHPID

	stdout=$("${@:2}" 2>"$tap_errors") || tap_status=$?
	stderr=$(<"$tap_errors")
	((tap_status == $1)) ||
		fail "'${*:2}' exited with $tap_status, not $1"$'\n'"$stdout"$'\n'"$stderr"
}

# assert_refused STATUS MESSAGE COMMAND...: it exits with STATUS, and its stderr contains MESSAGE.
assert_refused()
{
	assert_status "$1" "${@:3}"
	assert_contains "$stderr" "$2"
}

# wait_for COMMAND...: repeats it until it succeeds, for at most WAIT_SECONDS.
wait_for()
{
	local tap_deadline=$((SECONDS + WAIT_SECONDS))

	until "$@"; do
		((SECONDS < tap_deadline)) || fail "waited $WAIT_SECONDS s in vain for: $*"
		sleep 0.1
	done
}

# Since version 1.7, jq prints a number as its input spelled it, so 3.0 no longer becomes 3. This
# wrapper makes it convert every number first, so that tests see the same text under each version.
tap_jq()
{
	local tap_flags=()

	while [[ $1 == -* ]]; do
		case $1 in
		--arg | --argjson | --slurpfile | --rawfile) tap_flags+=("${@:1:3}") && shift 3 ;;
		*) tap_flags+=("$1") && shift ;;
		esac
	done
	command jq "${tap_flags[@]}" "walk(if type == \"number\" then . + 0 end) | ($1)" "${@:2}"
}

# Debian 12 has jq 1.6. Asking jq for its version would take a guest most of a second.
if [[ ! -e /etc/debian_version || $(</etc/debian_version) != 12* ]]; then
	jq() { tap_jq "$@"; }
fi

tap_test_body()
{
	tap_deferred=()
	trap tap_run_deferred EXIT
	trap '((BASH_SUBSHELL > 1)) || echo "$(tap_place): failed: $BASH_COMMAND" >&2' ERR
	set -eE
	mkdir "$SCRATCH/test$KTAP_TESTNO"
	cd "$SCRATCH/test$KTAP_TESTNO" || exit
	"$@"
}

# run_test FUNCTION [ARGUMENT]...: never call it in a condition, where bash ignores `set -e`.
run_test()
{
	local tap_name="${*#test_}" tap_log=$SCRATCH/.log$KTAP_TESTNO tap_status

	(tap_test_body "$@") &>"$tap_log" </dev/null
	tap_status=$?
	if ((tap_status)) || [[ -n ${FTROUTE_VERBOSE-} ]]; then
		awk '{ print "# " $0 }' "$tap_log"
	fi
	if ((tap_status)); then
		ktap_test_fail "$tap_name"
	else
		ktap_test_pass "$tap_name"
	fi
}

finish()
{
	ktap_set_plan $((KTAP_TESTNO - 1))
	ktap_finished
}

# With FTROUTE_ONLY=REGEX, only the functions that match are run.
run_tests()
{
	local tap_name tap_names

	mapfile -t tap_names < <(
		shopt -s extdebug
		for tap_name in $(compgen -A function test_); do
			declare -F "$tap_name"
		done | sort -k2n | cut -d' ' -f1
	)
	for tap_name in "${tap_names[@]}"; do
		[[ $tap_name =~ ${FTROUTE_ONLY-} ]] || continue
		run_test "$tap_name"
	done
	finish
}

trap tap_run_deferred EXIT
defer rm -rf "$SCRATCH"
ktap_print_header
