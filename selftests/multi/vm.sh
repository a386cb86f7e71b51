#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# vm.sh passes arguments, streams and the exit status on, and fails when the kernel does.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

VM=$TOP/selftests/vm.sh

test_passes_arguments_streams_and_status_and_keeps_only_the_share()
{
	echo seen >host-file
	cat >job.sh <<-'END'
	printf '[%s]' "$@" "$(cat)" "$(cat host-file)" "$PWD"
	echo complaint >/dev/stderr
	echo changed >host-file
	echo kept >'a, b/file'
	sleep 1000 &
	exit 7
	END
	assert_status 7 "$VM" --share 'a, b' -- sh job.sh 'two words' '' "it's \"\$x\"" <<<input
	assert_eq "$stdout" "[two words][][it's \"\$x\"][input][seen][$(pwd -P)]"
	assert_contains "$stderr" complaint
	assert_eq "$(cat host-file 'a, b/file')" $'seen\nkept'
}

test_kernel_report_fails_a_command_that_succeeds()
{
	assert_refused 125 "BUG: made up" "$VM" sh -c 'echo "BUG: made up" >/dev/kmsg'
}

test_crash_fails()
{
	assert_refused 125 "Kernel panic" "$VM" --kernel 6.1 sh -c 'echo c >/proc/sysrq-trigger'
}

test_endless_command_fails()
{
	assert_refused 125 "still busy" "$VM" --timeout 1 sleep infinity
}

test_bad_usage_is_refused()
{
	assert_refused 2 "6.1, 6.12, newest or debug" "$VM" --kernel 5.4 true
	assert_refused 2 "no command" "$VM" --icount
}

run_tests
