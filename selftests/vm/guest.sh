# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The host's side of one guest; agent.sh is the guest's side. A guest is a directory on the host,
# which most of these functions take as their first argument.

# shellcheck source=selftests/vm/debug-kernel.sh
source "$(dirname "${BASH_SOURCE[0]}")/debug-kernel.sh"
# shellcheck source=make/lib/kbuild.sh
source "$TOP/make/lib/kbuild.sh"
# shellcheck source=selftests/vm/initramfs.sh
source "$TOP/selftests/vm/initramfs.sh"
# shellcheck source=selftests/vm/qemu.sh
source "$TOP/selftests/vm/qemu.sh"

KERNEL_REPORT='WARNING:|BUG:|Oops|Kernel panic|Call Trace:|UBSAN:|INFO: (task|rcu|possible|trying)'
KERNEL_REPORT+='|unregister_netdevice: waiting|suspected memory leak'
# shellcheck disable=SC2034 # for the scripts that source this one
GUEST_FAILED=125
PING_SECONDS=20
SILENCE_SECONDS=120

# Resets the settings from which vm_prepare makes a guest. Each NIC is "MAC SOCKET PEER_SOCKET".
vm_defaults()
{
	vm_kernel=$DEFAULT_KERNEL vm_cpus=auto vm_memory=3000 vm_module=yes vm_terminal=no
	vm_shares=() vm_nics=()
}

# This also fetches the kernel's test helpers, because the guest has no network.
vm_build_userspace()
{
	"$TOP/make/packages.sh" build module guest && kernel_tools >/dev/null &&
		locked "$BUILD_DIR/lock" make -s -j"$(nproc)" -C "$TOP" all tools >&2
}

# vm_settings NAME MODULE: prints the variables that agent.sh and its jobs start with.
vm_settings()
{
	local name path=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:$PATH clock=real

	[[ $vm_cpus != icount ]] || clock=instructions
	for name in "${!FTROUTE_@}"; do
		printf 'export %s=%q\n' "$name" "${!name}"
	done
	printf 'export %s=%q\n' PATH "$BUILD_DIR:$BUILD_DIR/tools:$path" HOME /root USER root \
		LANG C.UTF-8 XDG_CACHE_HOME "${CACHE%/*}" FTROUTE_BUILD "$BUILD_DIR" \
		FTROUTE_KERNEL "$vm_kernel" FTROUTE_CLOCK "$clock" FTROUTE_KO "$2"
	printf '%s=%q\n' NAME "$1" TOP "$TOP" KERNEL "$CACHE/kernel-$vm_kernel" \
		NICS "${#vm_nics[@]}" MODULE_NEEDS "${2:+$(modinfo -F depends "$2")}"
	echo "SHARES=(${vm_shares[*]@Q})"
}

vm_command_line()
{
	local i

	qemu_machine "$vm_memory"
	[[ $vm_kernel/$vm_cpus != debug/auto ]] || vm_cpus=2
	qemu_processor "$vm_cpus"
	[[ $vm_terminal == no ]] || qemu_terminal
	for i in "${!vm_shares[@]}"; do
		qemu_share "share$i" "${vm_shares[i]}"
	done
	for i in "${!vm_nics[@]}"; do
		# shellcheck disable=SC2086 # three words
		qemu_nic "$i" ${vm_nics[i]}
	done
	echo "exec ${QEMU[*]@Q}"
}

# Builds what is missing, and creates the guest's directory.
vm_prepare()
{
	local kernel=$CACHE/kernel-$vm_kernel module=

	need_guest_kernel "$vm_kernel"
	if [[ $vm_module == yes ]]; then
		module=$(build_module "$kernel/headers") || die "cannot build the module"
	fi
	mkdir "$1" && mkfifo "$1"/{monitor,requests}.in && ln -s "$kernel/vmlinux" "$1" &&
		cp "$TOP/selftests/vm/agent.sh" "$1" && make_initramfs "$kernel" "$1/initramfs" &&
		vm_settings "${1##*/}" "$module" >"$1/settings" && vm_command_line >"$1/launch"
}

# vm_send FIFO LINE: the FIFO is opened for reading too, so this cannot block if QEMU has exited.
vm_send()
{
	printf '%s\n' "$2" 1<>"$1"
}

# Runs in a subshell that ends when the calling script does, even by SIGKILL. QEMU dies with it.
vm_supervise()
{
	setpriv --pdeathsig KILL bash launch &
	echo $! >pid
	setpriv --pdeathsig KILL tail -f -s 0.2 --pid=$$ /dev/null &
	wait -n
}

vm_boot()
{
	truncate -s 0 "$1"/{console,monitor.out,requests.out,pongs} || return
	(cd "$1" && vm_supervise) </dev/null &>"$1/qemu.log" &
	disown $!
	until [[ -s $1/pid ]]; do
		sleep 0.01
	done
	until [[ -s $1/monitor.out ]]; do
		vm_runs "$1" || vm_fail "$1" "did not start" || return
		sleep 0.02
	done
	vm_send "$1/monitor.in" '{"execute": "qmp_capabilities"}'
}

vm_runs()
{
	[[ -e $1/pid ]] && kill -0 "$(<"$1/pid")" 2>/dev/null
}

# Kills QEMU, without shutting the guest down.
vm_halt()
{
	! vm_runs "$1" || kill -KILL "$(<"$1/pid")"
	while vm_runs "$1"; do
		sleep 0.02
	done
	rm -f "$1/pid"
}

# vm_fail GUEST WHAT: prints the end of the console and the reason, and fails.
vm_fail()
{
	cat "$1/qemu.log" "$1/console" | tr -d '\r' | tail -n 200 >&2
	say "${0##*/}: ${1##*/} $2"
	return 1
}

vm_check_console()
{
	grep -qE "$KERNEL_REPORT" "$1/console" || return 0
	# Give the kernel time to print the rest of its report.
	sleep 2
	vm_fail "$1" "has a report from its kernel"
}

# vm_submit GUEST COMMAND...: starts COMMAND in the current directory; prints the job's directory.
vm_submit()
{
	local job command=("${@:2}")

	job=$(mktemp -d "$1/job.XXXXXX") && touch "$job"/{stdout,stderr} &&
		printf 'cd %q && %s\n' "$(pwd -P)" "${command[*]@Q}" >"$job/command" &&
		vm_send "$1/requests.in" "run ${job##*/}" && echo "$job"
}

vm_cpu_seconds()
{
	local stat

	read -ra stat <"/proc/$(<"$1/pid")/stat"
	echo $(((stat[13] + stat[14]) / 100))
}

# vm_await GUEST JOB SECONDS: fails, saying why, unless the job ends in a healthy guest.
# A guest counts as hung if it answers no ping in SILENCE_SECONDS of its own processor time, or in
# four times as much real time.
vm_await()
{
	local start=$SECONDS checked=$SECONDS pinged=$SECONDS heard=$SECONDS worked pongs=none

	until [[ -s $2/status ]]; do
		sleep 0.05
		((SECONDS > checked)) || continue
		checked=$SECONDS
		vm_check_console "$1" || return
		vm_runs "$1" || vm_fail "$1" "stopped before its command ended" || return
		if [[ $(<"$1/pongs") != "$pongs" ]]; then
			pongs=$(<"$1/pongs") heard=$SECONDS worked=$(vm_cpu_seconds "$1")
		fi
		if ((SECONDS - pinged >= PING_SECONDS)); then
			vm_send "$1/requests.in" ping
			pinged=$SECONDS
		fi
		((SECONDS - heard < SILENCE_SECONDS ||
		  ($(vm_cpu_seconds "$1") - worked < SILENCE_SECONDS &&
		   SECONDS - heard < 4 * SILENCE_SECONDS))) || vm_fail "$1" "hangs" || return
		((SECONDS - start < $3)) || vm_fail "$1" "is still busy after $3 s" || return
	done
	vm_check_console "$1"
}

# Checks the console before a guest is halted, and on the debug kernel also looks for leaks.
vm_final_check()
{
	local job

	[[ $(readlink "$1/vmlinux") == */kernel-debug/* ]] || { vm_check_console "$1"; return; }
	job=$(vm_submit "$1" check_for_leaks) || return
	vm_await "$1" "$job" 600 && (($(<"$job/status") == 0)) && return
	cat "$job"/{stdout,stderr} >&2
	say "${0##*/}: ${1##*/} failed the check for leaks"
	return 1
}
