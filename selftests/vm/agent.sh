# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Process 1 of the guest once it has its root: finishes the set-up, then serves the host.
#
# Requests arrive as lines on a virtio port. Everything else passes through files in /run/guest,
# which is the guest's directory on the host. Writes there are synchronous, so no output is lost
# when the guest is killed. A job is a directory there with a file `command`, and it has ended when
# it has a file `status`.

(($$ == 1)) || exit 2

HOST=/run/guest
# shellcheck source=/dev/null
source "$HOST/settings"

offer_modules()
{
	local release

	read -r release </proc/sys/kernel/osrelease
	mkdir -p "/lib/modules/$release" && mount --bind "$KERNEL/modules" "/lib/modules/$release"
}

# Afterwards both `modprobe ftroute` and `insmod ftroute.ko` load it again.
load_ftroute()
{
	local load="${MODULE_NEEDS:+modprobe -a ${MODULE_NEEDS//,/ } && }insmod $FTROUTE_KO"

	printf '%s\n' "install ftroute $load \$CMDLINE_OPTS" "remove ftroute rmmod ftroute" \
		>/run/modprobe.d/ftroute.conf
	ln -sf "$FTROUTE_KO" "$TOP/ftroute.ko" && eval "$load"
}

mount_shares()
{
	local i

	for i in "${!SHARES[@]}"; do
		mkdir -p "${SHARES[i]}" &&
			mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,noxattr \
				"share$i" "${SHARES[i]}" || return
	done
}

# A NIC that is down takes no frames, and QEMU then stalls the guest at the other end.
raise_nics()
{
	local i

	((NICS == 0)) || modprobe virtio_net || return
	for ((i = 0; i < NICS; i++)); do
		ip link set "eth$i" up || return
	done
}

# The command runs in a cgroup, so that the processes that it leaves behind can be killed, which
# closes its output. That output goes to pipes, because opening /dev/stderr would truncate a file.
run_to_the_end()
{
	local group=/sys/fs/cgroup/command status

	mkdir "$group" && mkfifo /run/guest-{input,stdout,stderr} || return
	cat /run/guest-stdout &
	cat /run/guest-stderr >&2 &
	(
		exec >/run/guest-stdout 2>/run/guest-stderr
		((!MERGE_OUTPUT)) || exec 2>&1
		echo 0 >"$group/cgroup.procs"
		[[ ! -e $HOST/input ]] ||
			exec < <(read -r </run/guest-input && exec cat "$HOST/input")
		exec -- "$@"
	)
	status=$?
	echo 1 >"$group/cgroup.kill"
	wait
	return "$status"
}

# The host has written all of the command's input.
release_input()
{
	until [[ -p /run/guest-input ]]; do
		sleep 0.1
	done
	echo >/run/guest-input
}

# An object is reported once it is five seconds old and two scans have found it unchanged.
# The module is removed first, so that leaks on unloading are found too. If there is a leak, it is
# loaded again, usually at the same address, so that the report can name its functions.
check_for_leaks()
{
	local kmemleak=/sys/kernel/debug/kmemleak

	[[ ! -d /sys/module/ftroute ]] || rmmod ftroute || return
	sleep 5
	echo scan >"$kmemleak" && echo scan >"$kmemleak" || return
	[[ -n $(<"$kmemleak") ]] || return 0
	[[ -z $FTROUTE_KO ]] || insmod "$FTROUTE_KO"
	cat "$kmemleak"
	return 1
}

run_job()
{
	# shellcheck source=/dev/null
	(source "$1/command") >>"$1/stdout" 2>>"$1/stderr" </dev/null
	echo $? >"$1/status"
}

# Job control is on, because otherwise bash makes background commands ignore SIGINT.
serve()
{
	local request job

	while read -r request job; do
		set -m
		case $request in
		run) run_job "$HOST/$job" & ;;
		input) release_input & ;;
		ping) printf . >>"$HOST/pongs" ;;
		esac
	done
}

echo "$NAME" >/proc/sys/kernel/hostname
offer_modules && mount_shares && raise_nics || exit
[[ -z $FTROUTE_KO ]] || load_ftroute || exit
until [[ -e $(echo /dev/vport*) ]]; do
	sleep 0.1
done
serve <"$(echo /dev/vport*)"
