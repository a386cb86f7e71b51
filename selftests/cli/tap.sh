#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A test that goes wrong in any way is counted as failed.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# tally STATUS: of the output on standard input.
tally()
{
	awk -v status="$1" -f "$TOP/selftests/lib/tally.awk"
}

test_each_assertion_can_fail()
{
	local body

	for body in false 'assert_eq 1 2' 'assert_le 2 1' 'assert_le "" 1' 'assert_contains ab c' \
		    'assert_lacks ab b' 'assert_status 1 true' 'assert_refused 1 why false' \
		    'WAIT_SECONDS=0 wait_for false'; do
		assert_status 1 bash -c "source '$TOP/selftests/lib/tap.sh'
					 test_it() { defer touch '$PWD/deferred'; $body; true; }
					 run_tests"
		assert_eq "$(tally 0 <<<"$stdout")" "0 1" "$body"
		rm deferred
	done
}

test_a_test_sees_the_variables_of_its_script()
{
	assert_status 0 bash -c "source '$TOP/selftests/lib/tap.sh'
				 name=1 names=2 log=3 status=4
				 test_it() { assert_eq \$name\$names\$log\$status 1234; }
				 run_tests"
}

test_a_deferred_command_sees_the_variables_of_its_script()
{
	assert_status 0 bash -c "source '$TOP/selftests/lib/tap.sh'
				 status=1 command=2
				 record() { echo \$status\$command >'$PWD/seen'; }
				 test_it() { defer record; }
				 run_tests"
	assert_eq "$(<seen)" 12
}

test_only_a_whole_clean_run_passes()
{
	assert_eq "$(printf '1..2\nok 1 a\nok 2 b\n' | tally 0)" "2 0"
	assert_eq "$(printf '1..2\nok 1 a\nok 2 b\n' | tally 125)" "2 1" "a bad status"
	assert_eq "$(printf '1..2\nok 1 a\n' | tally 0)" "1 1" "an early end"
	assert_eq "$(printf '1..2\nok 1 a\nok 2 b # SKIP why\n' | tally 0)" "1 1" "a skip"
	assert_eq "$(printf '1..0\n' | tally 0)" "0 1" "no test"
}

test_the_runner_gives_each_guest_test_its_kernels()
{
	local test

	assert_status 0 "$TOP/selftests/run.sh" --list
	for test in "$TOP"/selftests/guest/*.sh; do
		assert_contains "$stdout" "${test#"$TOP"/selftests/} 6.12"
	done
	assert_contains "$stdout" 'guest/vm.sh 6.1 '
	assert_lacks "$stdout" ' debug '
	assert_contains "$("$TOP/selftests/run.sh" --list --kasan)" 'debug/soak.sh debug'
	while read -r test _; do
		[[ -e $TOP/selftests/$test ]] || fail "vm/kernels.txt lists the missing $test"
	done < <(grep '^[a-z]' "$TOP/selftests/vm/kernels.txt")
}

run_tests
