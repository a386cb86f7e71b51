#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The experiment of docs/experiment.md, and labs that FRR or babeld routes. The script fetches
# the daemons on the host, and then runs itself in a guest. If FTROUTE_PICTURE names a file in
# an empty directory, the experiment's plot is kept there.

# shellcheck source=selftests/lib/rivals.sh
source "$(dirname "$0")/../lib/rivals.sh"

if [[ -z ${RIVALS-} ]]; then
	rivals_fetch
	exec "$TOP/selftests/vm.sh" --icount \
		${FTROUTE_PICTURE:+--share "${FTROUTE_PICTURE%/*}"} -- \
		env RIVALS="$RIVALS" bash "$0"
fi

# shellcheck source=selftests/lib/tap.sh
source "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/lib/lab.sh
source "$TOP/selftests/lib/lab.sh"

TRIANGLE=$SCRATCH/triangle.txt
printf '%s\n' 'a b 1' 'b c 1' 'a c 5' >"$TRIANGLE"

daemons()
{
	cat /proc/[0-9]*/stat 2>/dev/null | grep -E '\((zebra|bfdd|ospf6?d|babeld)\) [^Z]' |
		cut -d' ' -f1 | xargs
}

routes_by()
{
	[[ $(at "$1" ip route get "${LAB_ADDRESS6[$2]}" 2>&1) == *" dev $3 "* ]]
}

test_a_missing_or_failing_daemon_is_named()
{
	# Where the machine has the package, the guest has it too.
	rm -f /usr/sbin/babeld
	assert_refused 3 "needs babeld; install the package babeld" \
		ftroute lab up "$TRIANGLE" --router babel
	printf '%s\n' '#!/bin/sh' 'echo it is broken' >babeld
	chmod +x babeld
	PATH=$PWD:$PATH assert_refused 3 "babeld has exited, and its log ends: it is broken" \
		ftroute lab up "$TRIANGLE" --router babel
	assert_status 1 test -e /run/ftroute-labs
	assert_refused 2 "default timers" \
		ftroute lab up "$TRIANGLE" --router ospf --hello-interval 50
}

test_the_experiment_runs_as_the_manual_has_it()
{
	local router lost

	rivals_install
	defer ftroute lab down
	# shellcheck disable=SC2016 # these are Markdown's backquotes
	sed -n '/^```sh$/,/^```$/{/^```/!p}' "$TOP/docs/experiment.md" >experiment.sh
	bash -e experiment.sh >report
	note "$(<report)"
	[[ -z ${FTROUTE_PICTURE-} ]] || cp failures.svg "$FTROUTE_PICTURE"
	for router in ftroute ospf-bfd; do
		lost=$(($(tail -n +2 $router.csv | cut -d, -f7 | paste -sd+)))
		assert_contains "$(<failures.svg)" ">$router: $lost lost<"
		# Each router gets round the muted node long before the run ends.
		assert_le 6 $lost "packets that $router loses"
		assert_le $lost 600 "packets that $router loses"
	done
	assert_contains "$(<failures.svg)" "8 s: node Paris mute"
	assert_eq "$(daemons)" "" "daemons left running"
}

# routes_and_reboots ROUTER
routes_and_reboots()
{
	local before

	rivals_install
	lab_up "$TRIANGLE" --router "$1"
	assert_eq "$(pluck router <<<"$LAB_JSON")" "$1"
	routes_by a c p0
	assert_eq "$(ftroute lab check --json | pluck . delivered resent | xargs)" "6 0" "the check"
	before=$(daemons)
	ftroute lab node b cut
	wait_for routes_by a c p1
	ftroute lab node b reboot
	wait_for routes_by a c p0
	[[ $(daemons) != "$before" ]] || fail "no daemon was restarted"
	assert_eq "$(daemons | wc -w)" "$(wc -w <<<"$before")" "daemons"
	assert_refused 2 "works only with ftroute" ftroute lab reload "$TRIANGLE"
	assert_refused 2 "works only with ftroute" ftroute lab stats
	ftroute lab down
	assert_eq "$(daemons)" "" "daemons left running"
}

test_babel_routes_and_reboots()
{
	routes_and_reboots babel
}

test_ospf_routes_and_reboots()
{
	routes_and_reboots ospf
}

run_tests
